// Which of a draw's data each of a port's inputs gets.
#pragma once

#include <optional>
#include <vector>

#include "gpu/spirv/reflect.hpp"

namespace plumbline::detail::ports {

struct PortAttribute {
  AttributeInfo info;
  NumberKind kind = NumberKind::Float;  ///< as the port declares it
};

/// One of a block's members, and the one thing that fills it.
struct BoundUniform {
  UniformMember member;
  std::optional<std::size_t> parameter{};  ///< of the draw's shader
  std::optional<Shader> probe{};           ///< from `builtin_probe`
  int slot = 0;                            ///< else the first of the scene's
};

/// A descriptor.
struct Binding {
  Resource::Kind kind;
  Stage stage;
  std::vector<BoundUniform> uniforms{};
  /// For generated GLSL: the buffer holds this shader's slots; a block only the first few.
  std::optional<Shader> slots_of{};
  std::size_t block_slots = 0;
  /// Among the draw's shader's; else `Draw::texture`.
  std::optional<std::size_t> texture{};
};

/// Gives each input that is read the next location, whatever it was declared with.
std::vector<PortAttribute> link_attributes(const CompiledStage& vertex,
                                           const std::vector<Connector>& inputs,
                                           const Shader& shader, Module& module);

/// Gives each resource the next binding number, whatever it was declared with.
void link_resources(const CompiledStage& compiled, Stage stage,
                    const std::vector<Resource>& resources, const Shader& shader, Module& module,
                    std::vector<Binding>& bindings);

}  // namespace plumbline::detail::ports
