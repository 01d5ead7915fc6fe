// How GLSL spells a `Program`'s numbers and arithmetic.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "rasterizer/shader/program.hpp"

namespace plumbline::detail::ports {

enum class GlslScalar { Float, Int, Uint, Bool };

inline GlslScalar glsl_scalar(NumberKind kind) { return static_cast<GlslScalar>(kind); }

/// "float", "ivec3" and so on.
std::string glsl_type(GlslScalar scalar, int size = 1);

/// The same 32 bits, or the same truth, as another type.
std::string glsl_as(const std::string& value, GlslScalar from, GlslScalar to);

std::string glsl_literal(float bits, GlslScalar type);

struct GlslOperation {
  std::string_view form;  ///< with {0} and {1} for the operands
  GlslScalar operands = GlslScalar::Float;
  GlslScalar result = operands;
};

/// Nothing for those that need more than their operands' values, or that take any type.
std::optional<GlslOperation> glsl_operation(Op op);

}  // namespace plumbline::detail::ports
