// Textures that need no file. They use only + - * / and sqrt, so goldens hold on every machine.
#pragma once

#include <plumbline/scene.hpp>

#include "rasterizer/names.hpp"

namespace plumbline::detail {

enum class Pattern { White, Glow, Sprite, Noise, Checker, Ramp, Bumps, Sun };

constexpr auto names(Pattern) {
  return word_list("white", "glow", "sprite", "noise", "checker", "ramp", "bumps", "sun");
}

/// A cube has the pattern on each face, and a volume in each slice; but noise varies in depth too.
Texture pattern_texture(Pattern pattern, TextureShape shape);

}  // namespace plumbline::detail
