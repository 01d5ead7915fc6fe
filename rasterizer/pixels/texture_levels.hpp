// A texture's texels as lookups read them.
#pragma once

#include <algorithm>
#include <plumbline/scene.hpp>
#include <tuple>
#include <vector>

namespace plumbline::detail {

/// One layer's levels, the largest first. In each, row 0 is at v = 0, as a GPU wants it uploaded.
using MipChain = std::vector<Image>;

/// What the levels depend on besides the images.
struct TextureUse {
  Convention convention;
  ColorSpace color_space;
  bool mipmapped;  ///< if not, there is one level

  auto key() const { return std::tuple(convention, color_space, mipmapped); }
};

struct TextureLevels {
  TextureShape shape = TextureShape::Flat;
  int width = 0;  ///< of level 0
  int height = 0;
  int level_count = 1;
  /// `layers[layer][level]`. A volume has fewer slices in each level, so its later chains are
  /// shorter. A cube's faces have their top row first in every convention.
  std::vector<MipChain> layers{};
  std::vector<float> depths{};  ///< of a depth buffer, from row v = 0 on; it has no `layers`

  int width_at(int level) const { return std::max(1, width >> level); }
  int height_at(int level) const { return std::max(1, height >> level); }
  int layers_at(int level) const {
    const int count = static_cast<int>(layers.size());
    return std::max(1, shape == TextureShape::Volume ? count >> level : count);
  }
};

/// Each level halves both sides, rounding down but not below 1, and averages 2 x 2 texels.
MipChain make_mip_chain(const Image& image, TextureUse use);

/// `given` is as `Texture` takes it.
TextureLevels make_levels(TextureShape shape, const std::vector<std::vector<Image>>& given,
                          TextureUse use);

/// `depths` has the top row first.
TextureLevels make_depth_levels(int width, const std::vector<float>& depths, Convention convention);

}  // namespace plumbline::detail
