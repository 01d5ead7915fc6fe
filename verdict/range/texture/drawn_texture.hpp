// Textures that were themselves drawn, so that each texel is a range.
#pragma once

#include <map>
#include <memory>
#include <plumbline/verify.hpp>
#include <vector>

#include "rasterizer/pixels/texture.hpp"

namespace plumbline::detail::oracle {

/// Every filter is monotonic, so a lookup lies between those of the two.
struct DrawnTexture {
  TextureLevels low;
  TextureLevels high;
};

/// Which picture a texture shows, and in what form.
struct DrawnKey {
  /// Of a texture of `reader.draws[draw]` that is not an image.
  DrawnKey(const Scene& reader, std::size_t draw, const BoundTexture& bound);

  TextureUse use() const { return {convention, color_space, mipmapped}; }
  bool operator<(const DrawnKey& other) const {
    const auto parts = [](const DrawnKey& key) {
      return std::tuple(key.moment, key.source, key.scene, key.use().key());
    };
    return parts(*this) < parts(other);
  }

  std::size_t moment = 0;  ///< of the frame's own: how many draws were done
  TextureSource source;
  const Scene* scene = nullptr;
  Convention convention;
  ColorSpace color_space;
  bool mipmapped;
};

using DrawnTextures = std::map<DrawnKey, std::shared_ptr<const DrawnTexture>>;

std::shared_ptr<const DrawnTexture> drawn_colors(const RangeImages& picture, TextureUse use);

/// Both have the top row first.
std::shared_ptr<const DrawnTexture> drawn_depths(int width, const std::vector<float>& nearest,
                                                 const std::vector<float>& farthest,
                                                 Convention convention);

}  // namespace plumbline::detail::oracle
