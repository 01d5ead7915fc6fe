// Files that hold code alone, with no passes or state around it.
#pragma once

#include "language/reading.hpp"

namespace plumbline::detail::language {

ReadShader read_glsl(const FileRequest& request);

/// The one pass of HLSL that names no technique.
ReadShader plain_hlsl_shader(const FileRequest& request, const HlslCode& code);

}  // namespace plumbline::detail::language
