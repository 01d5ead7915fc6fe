#include "verdict/range/texture/drawn_texture.hpp"

namespace plumbline::detail::oracle {
namespace {

/// A GPU makes these mipmaps itself, and may round each level either way.
TextureLevels levels_rounded(const Image& picture, TextureUse use, int direction) {
  TextureLevels levels = make_levels(TextureShape::Flat, {{picture}}, use);
  for (int level = 1; level < levels.level_count; ++level) {
    for (Rgba8& texel : levels.layers[0][level].pixels()) {
      for (std::uint8_t& channel : texel) {
        channel = static_cast<std::uint8_t>(std::clamp(channel + direction * level, 0, 255));
      }
    }
  }
  return levels;
}

}  // namespace

DrawnKey::DrawnKey(const Scene& reader, std::size_t draw, const BoundTexture& bound)
    : source(bound.source),
      convention(reader.convention),
      color_space(reader.image.color_space),
      mipmapped(source != TextureSource::Depth && reads_mipmaps(bound.sampler.filter)) {
  if (source == TextureSource::Scene) {
    scene = bound.scene;
  } else {
    moment = draw - std::min<std::size_t>(draw, bound.draws_earlier);
  }
}

std::shared_ptr<const DrawnTexture> drawn_colors(const RangeImages& picture, TextureUse use) {
  return std::make_shared<const DrawnTexture>(
      DrawnTexture{levels_rounded(picture.low, use, -1), levels_rounded(picture.high, use, 1)});
}

std::shared_ptr<const DrawnTexture> drawn_depths(int width, const std::vector<float>& nearest,
                                                 const std::vector<float>& farthest,
                                                 Convention convention) {
  return std::make_shared<const DrawnTexture>(
      DrawnTexture{make_depth_levels(width, nearest, convention),
                   make_depth_levels(width, farthest, convention)});
}

}  // namespace plumbline::detail::oracle
