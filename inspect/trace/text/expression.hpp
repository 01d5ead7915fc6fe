// Writes parts of a program as a person would: "abs(normalDir.y) > 0.999".
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "inspect/trace/fields.hpp"

namespace plumbline::detail {

/// "name.y" or "color.g", or only the name if the value has one number.
std::string component_name(std::string_view name, std::size_t component, std::size_t size);

/// "+", "<" and so on. Empty for an operation that is written as a function.
std::string_view infix_symbol(Op op);

/// "a / b", "sqrt(a)" and so on.
std::string operation_text(Op op, std::span<const std::string> operands);

/// A short formula for each node, in terms of steps, inputs, uniforms and constants. Where it
/// would grow long, parts of it are "...".
std::vector<std::string> node_formulas(const Shader& shader, Stage stage);

}  // namespace plumbline::detail
