// A vertex stage for a pixel shader that comes with none. It draws the mesh with its transform.
// `origin` is the place in the user's file that its steps point to.
#pragma once

#include "language/pass.hpp"
#include "language/source/sources.hpp"

namespace plumbline::detail::language {

/// Like SpriteBatch's: it passes on COLOR0 and TEXCOORD0.
StageSource sprite_vertex_stage(Sources& sources, const Location& origin);

}  // namespace plumbline::detail::language
