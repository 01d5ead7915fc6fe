// What `gpu --explain` takes from `diff`.
#pragma once

#include <string>
#include <vector>

#include "files/json.hpp"
#include "gpu/port.hpp"

namespace plumbline::detail {

/// Holds the user's port against the shader of the first draw that it replaces. Adds the suspect
/// lines to `findings`, or why there are none, and returns them as `diff --json` has them.
Json name_suspects(const Scene& scene, const ports::PortChoice& choice,
                   std::vector<std::string>& findings);

}  // namespace plumbline::detail
