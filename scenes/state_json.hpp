// A draw's state under a scene file's keys, for `shaders`, the page and the export.
#pragma once

#include <plumbline/state.hpp>
#include <string_view>
#include <utility>
#include <vector>

#include "files/json.hpp"

namespace plumbline::detail {

/// Each key, with its value as a scene file would have it. Those after `wrap` are left out where
/// they have their defaults, so that an export which needs none of them is still version 1.
std::vector<std::pair<std::string_view, Json>> state_members(const DrawState& state);

}  // namespace plumbline::detail
