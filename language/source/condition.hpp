#pragma once

#include <span>

#include "language/source/token.hpp"

namespace plumbline::detail::language {

/// The value of an #if's expression, whose macros are replaced: 64-bit arithmetic that wraps, in
/// which any name is 0. `at` is blamed if the expression stops short.
std::int64_t evaluate_condition(std::span<const Token> tokens, const Location& at);

}  // namespace plumbline::detail::language
