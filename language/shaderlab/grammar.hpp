// The parts of ShaderLab's grammar that `read_outline` calls on.
#pragma once

#include "language/shaderlab/outline.hpp"
#include "language/source/token_reader.hpp"

namespace plumbline::detail::language::shaderlab {

Operand read_operand(TokenReader& in);

/// What follows the word "Properties".
void read_properties(TokenReader& in, Outline& outline);

/// Reads one command of render state, or of a fixed-function pass, into `block`.
void read_command(TokenReader& in, Block& block);

}  // namespace plumbline::detail::language::shaderlab
