// Passes with no program. Unity compiles them to shaders, and so does this.
#pragma once

#include "language/shaderlab/render_state.hpp"
#include "language/source/generated_code.hpp"

namespace plumbline::detail::language::shaderlab {

/// HLSL with the functions vert and frag. `pass` holds the commands that it inherits, too.
GeneratedCode fixed_function_code(Sources& sources, const Block& pass, const Outline& outline,
                                  Material& material);

}  // namespace plumbline::detail::language::shaderlab
