// Runs code that may crash or hang in a process of its own. This is all that `gpu` asks of the
// operating system's processes.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace plumbline::detail::ports {

using SendMessage = std::function<void(std::string_view)>;

struct ChildEnding {
  bool timed_out = false;
  std::string cause{};  ///< "Segmentation fault" or "exit status 1"; empty if it is not known
};

/// Runs `work`, which must not throw, in a copy of this process that has the calling thread alone.
/// Each message that it sends goes to `receive`, here. The child is killed once it has been silent
/// for `seconds`, unless that is 0.
ChildEnding run_in_child(const std::function<void(const SendMessage&)>& work,
                         const std::function<void(std::string_view)>& receive, double seconds);

}  // namespace plumbline::detail::ports
