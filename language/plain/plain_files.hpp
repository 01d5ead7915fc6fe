// Files that hold code alone, with no passes or state around it.
#pragma once

#include "language/reading.hpp"

namespace plumbline::detail::language {

ReadShader read_glsl(const FileRequest& request);

/// The last of the excerpts holds the #version, if there is one.
StageSource glsl_stage(const FileRequest& request, std::vector<Excerpt> excerpts,
                       std::vector<std::string> definitions, bool is_vertex);

/// The one pass of HLSL that names no technique.
PassSource plain_hlsl_pass(const FileRequest& request, const HlslCode& code);

}  // namespace plumbline::detail::language
