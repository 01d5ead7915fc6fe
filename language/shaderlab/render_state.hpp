// From ShaderLab's commands to a draw's state.
#pragma once

#include "language/reading.hpp"
#include "language/shaderlab/outline.hpp"

namespace plumbline::detail::language::shaderlab {

/// The values of a shader's properties in one draw.
class Material {
 public:
  /// Notes each name that it is asked for in `description`.
  Material(const FileRequest& request, LoadedShader& description)
      : request_(request), description_(description) {}

  /// The draw's value, or else the property's default.
  float number(const std::string& property, const Location& used_at);
  float number(const Operand& operand);

 private:
  const FileRequest& request_;
  LoadedShader& description_;
};

/// A later command overrides an earlier one.
DrawState render_state(Sources& sources, std::span<const Command> commands, Material& material);

bool is_switched_on(const Operand& operand, Material& material);

/// What an AlphaTest command asks for; nothing if it lets all pass.
std::optional<AlphaTest> alpha_test_of(const Command& command, Material& material);

}  // namespace plumbline::detail::language::shaderlab
