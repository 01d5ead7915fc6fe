#pragma once

#include <optional>
#include <string>

#include "verdict/diff/show/staging.hpp"

namespace plumbline::detail::diff {

/// One HTML page with both sources and both pictures. It has no script, and needs no other file.
std::string diff_page(const Findings& findings, const std::optional<Showing>& showing);

}  // namespace plumbline::detail::diff
