// Unity's .shader files.
#pragma once

#include "language/reading.hpp"

namespace plumbline::detail::language::shaderlab {

ReadShader read_shaderlab(const FileRequest& request);

}  // namespace plumbline::detail::language::shaderlab
