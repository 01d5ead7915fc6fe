#pragma once

#include <map>
#include <string>
#include <tuple>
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

/// Compiles each text once.
class StageCache {
 public:
  CompiledStage get(const PortSource& source, Stage stage);

 private:
  /// The stage, the language and the colour space; the name, the entry, the text, then the
  /// keywords.
  using Key = std::tuple<Stage, Language, bool, std::vector<std::string>>;

  std::map<Key, CompiledStage> stages_;
};

}  // namespace plumbline::detail::ports
