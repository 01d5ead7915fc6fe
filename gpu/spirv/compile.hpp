#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "gpu/port.hpp"
#include "gpu/spirv/module.hpp"

namespace plumbline::detail::ports {

/// One stage of a port, as valid SPIR-V with one entry point.
struct CompiledStage {
  PortSource source;
  Module module;
  /// Compilers store an HLSL matrix transposed: its rows are SPIR-V's columns.
  bool from_hlsl = false;
  std::vector<std::string> warnings{};
};

/// Throws `Error` with the compiler's messages, each as "file:line: cause".
CompiledStage compile(const PortSource& source, Stage stage);

/// Compiles each source once.
class StageCache {
 public:
  const CompiledStage& get(const PortSource& source, Stage stage);

 private:
  std::array<std::map<PortSource, CompiledStage>, 2> stages_;
};

}  // namespace plumbline::detail::ports
