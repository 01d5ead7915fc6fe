// Files that hold code alone, with no passes or state around it.
#pragma once

#include "language/reading.hpp"

namespace plumbline::detail::language {

ReadShader read_glsl(const FileRequest& request);

/// The last of the excerpts holds the #version, if there is one.
StageSource glsl_stage(const FileRequest& request, std::vector<Excerpt> excerpts,
                       std::vector<std::string> definitions, bool is_vertex);

/// A vertex stage like SpriteBatch's, for a pixel shader at `origin` that has none: it draws the
/// mesh with its transform, and passes on COLOR0 and TEXCOORD0.
StageSource sprite_vertex_stage(Sources& sources, const Location& origin);

/// The one pass of HLSL that names no technique.
PassSource plain_hlsl_pass(const FileRequest& request, const HlslCode& code);

}  // namespace plumbline::detail::language
