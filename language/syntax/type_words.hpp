// The names of the types that each dialect has built in.
#pragma once

#include <string_view>
#include <vector>

#include "language/type.hpp"

namespace plumbline::detail::language::syntax {

/// Null if `word` names no type. A type that we know of but cannot run has `unsupported` set.
const Type* builtin_type(std::string_view word, Dialect dialect);

std::vector<std::string_view> builtin_type_names(Dialect dialect);

}  // namespace plumbline::detail::language::syntax
