// Effects of XNA, MonoGame and Direct3D 9 to 11.
#pragma once

#include "language/reading.hpp"

namespace plumbline::detail::language::effect {

/// Also reads plain HLSL, which is an effect with no technique.
ReadShader read_effect(const FileRequest& request);

}  // namespace plumbline::detail::language::effect
