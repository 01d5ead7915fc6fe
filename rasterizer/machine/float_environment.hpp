#pragma once

#include <cstdint>

namespace plumbline::detail {

/// While it lives, this thread rounds to nearest, keeps denormals and traps nothing, whatever the
/// host program has set. Every entry point and every task that computes in floats holds one.
class StandardFloats {
 public:
  StandardFloats();
  ~StandardFloats();
  StandardFloats(const StandardFloats&) = delete;
  StandardFloats& operator=(const StandardFloats&) = delete;

 private:
  std::uint64_t saved_;
};

}  // namespace plumbline::detail
