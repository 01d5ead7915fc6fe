// How alike two names are.
#pragma once

#include <string>
#include <string_view>

namespace plumbline::detail::diff {

/// In lower case, without underscores and without a prefix such as "u" or "x": "fadenear".
std::string name_stem(std::string_view name);

/// From 0 to 1: the share of the shorter stem's letters that lie in words of the other too.
double name_likeness(std::string_view a, std::string_view b);

}  // namespace plumbline::detail::diff
