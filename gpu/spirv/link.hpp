// Joins a port's two stages to each other and to a draw's data, by name. docs/gpu.md has the rules.
#pragma once

#include <optional>
#include <plumbline/scene.hpp>
#include <string>
#include <vector>

#include "gpu/spirv/reflect.hpp"

namespace plumbline::detail::ports {

/// A descriptor of set 0. Its binding number is its index in `LinkedPort::bindings`.
struct Binding {
  struct Copy {
    Word offset;  ///< bytes into the block
    int slot;     ///< an index into `port_uniforms`
  };

  Resource::Kind kind;
  std::vector<Copy> copies{};
};

struct LinkedPort {
  Module vertex;
  Module fragment;
  std::array<std::string, 2> names;       ///< of the two sources
  std::vector<std::size_t> attributes{};  ///< for each location, an index into `kAttributes`
  std::vector<Binding> bindings{};
  Connector position{};
  /// For each of the functor's varyings, the vertex shader's output that stands for it.
  std::vector<std::optional<Connector>> varyings{};
  Word varying_locations = 0;
  Connector color{};  ///< the fragment shader's output
  std::vector<std::string> warnings{};
};

/// Throws `Error` if a stage uses something that there is not, or gives it the wrong type.
LinkedPort link(const CompiledStage& vertex, const CompiledStage& fragment, const Shader& shader);

}  // namespace plumbline::detail::ports
