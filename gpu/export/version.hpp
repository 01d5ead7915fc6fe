#pragma once

#include <plumbline/scene.hpp>

namespace plumbline::detail::ports {

/// 1 if a harness that knows only version 1 of the format can draw the scene, else 2. A version is
/// added when a harness must do something new, not when a key is.
int export_version(const Scene& scene);

}  // namespace plumbline::detail::ports
