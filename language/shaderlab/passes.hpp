// Which of a shader's passes Unity would draw.
#pragma once

#include "language/shaderlab/outline.hpp"

namespace plumbline::detail::language::shaderlab {

/// Each SubShader, with all that it inherits: tags, commands and include blocks. Its passes are as
/// they were written.
std::vector<Block> subshaders_of(Sources& sources, const Block& shader);

/// `inner`, with the tags, commands and include blocks of `outer` before its own.
Block inheriting(Sources& sources, const Block& outer, Block inner);

/// What a pass is for, by its LightMode. A SubShader draws those of the first of these that it has.
enum class PassUse {
  Forward,
  VertexLit,  ///< stands in for ForwardBase, beside passes that have no LightMode
  Flat,       ///< URP's 2D renderer
  Custom,     ///< for a script or a renderer feature
  PerLight,   ///< ForwardAdd
  OtherPath,  ///< deferred shading, and light maps
  NoColor,
};
PassUse use_of(const Block& pass);

/// The pass that a UsePass names, with all that it inherits in its own file.
Block used_pass(Sources& sources, const Block& use, const Block& own_shader);

}  // namespace plumbline::detail::language::shaderlab
