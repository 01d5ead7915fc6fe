// Joins a port's two stages to each other and to a draw's data, by name. docs/gpu.md has the rules.
#pragma once

#include <optional>
#include <plumbline/scene.hpp>
#include <string>
#include <vector>

#include "gpu/spirv/bind.hpp"

namespace plumbline::detail::ports {

struct LinkedPort {
  Module vertex;
  Module fragment;
  std::array<std::string, 2> names;         ///< of the two sources
  std::vector<PortAttribute> attributes{};  ///< by location
  std::vector<Binding> bindings{};          ///< those of set 0, by number
  Connector position{};
  std::optional<Connector> point_size{};
  /// For each of the shader's varyings, the vertex shader's output that stands for it.
  std::vector<std::optional<Connector>> varyings{};
  Word varying_locations = 0;
  Connector color{};  ///< the fragment shader's output
  std::vector<std::string> warnings{};
};

/// Throws `Error` if a stage uses something that there is not, or gives it the wrong type.
LinkedPort link(const CompiledStage& vertex, const CompiledStage& fragment, const Shader& shader);

}  // namespace plumbline::detail::ports
