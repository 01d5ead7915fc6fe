// A port that has one stage can be drawn only with the original's other stage.
#pragma once

#include "verdict/diff/search/harness.hpp"

namespace plumbline::detail::diff {

/// Completes the port's draw from the original's, with the original's uniforms as they are in its
/// scene. Throws `Error` if that stage indexes an array of them.
void graft_missing_stage(const Harness& harness, const Scene& original_scene, const Draw& original,
                         Draw& port);

}  // namespace plumbline::detail::diff
