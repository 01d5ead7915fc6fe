// Vertex stages for fragment shaders that come with none. Each draws the mesh with its transform.
// `origin` is the place in the user's file that their steps point to.
#pragma once

#include "language/pass.hpp"
#include "language/source/sources.hpp"

namespace plumbline::detail::language {

/// Like SpriteBatch's: it passes on COLOR0 and TEXCOORD0.
StageSource sprite_vertex_stage(Sources& sources, const Location& origin);

/// For HLSL, that one. For GLSL, one that gives each input what its name suggests: the mesh's uv,
/// colour or normal.
StageSource vertex_stage_for(Sources& sources, const StageSource& fragment, const Location& origin);

}  // namespace plumbline::detail::language
