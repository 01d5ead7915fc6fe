#pragma once

#include <map>
#include <mutex>
#include <plumbline/scene.hpp>
#include <tuple>
#include <utility>
#include <vector>

#include "rasterizer/shader/bindings.hpp"
#include "rasterizer/tuned/packed_texture.hpp"

namespace plumbline::detail {

/// A texture's levels, the largest first. In each, row 0 is at v = 0, as a GPU wants it uploaded.
using MipChain = std::vector<Image>;

/// What the levels depend on besides the image.
struct TextureUse {
  Convention convention;
  ColorSpace color_space;
  bool mipmapped;  ///< if not, there is one level

  auto key() const { return std::tuple(convention, color_space, mipmapped); }
};

inline TextureUse texture_use(const Scene& scene, const Draw& draw) {
  return {scene.convention, scene.image.color_space, draw.state.filter == Filter::Trilinear};
}

/// Each level halves both sides, rounding down but not below 1, and averages 2 x 2 texels.
MipChain make_mip_chain(const Image& image, TextureUse use);

/// What a `Texture` holds: the image, and the forms of it that have been asked for. Thread-safe.
class PreparedTextures {
 public:
  static const PreparedTextures& of(const Texture& texture) { return *texture.prepared_; }

  PreparedTextures(TextureShape shape, std::vector<std::vector<Image>> levels)
      : shape_(shape), levels_(std::move(levels)) {}

  TextureShape shape() const { return shape_; }
  /// As they were given: `[level][layer]`, each with its top row first.
  const std::vector<std::vector<Image>>& given_levels() const { return levels_; }
  const Image& image() const { return levels_[0][0]; }
  const MipChain& mip_chain(TextureUse use) const;
  const PackedTexture& packed(TextureUse use, Wrap wrap) const;

 private:
  using Key = std::tuple<Convention, ColorSpace, bool>;

  TextureShape shape_;
  std::vector<std::vector<Image>> levels_;
  mutable std::mutex mutex_;
  mutable std::map<Key, MipChain> mip_chains_;
  mutable std::map<std::pair<Key, bool>, PackedTexture> packed_;
};

inline bool reads_mipmaps(Filter filter) { return filter >= Filter::Trilinear; }

/// The width, height and depth of level 0, and how many levels there are.
std::array<int, 4> texture_size(const Scene& scene, const BoundTexture& bound);

/// The levels that this draw samples. They live as long as its texture.
inline const MipChain& mip_chain(const Scene& scene, const Draw& draw) {
  return PreparedTextures::of(draw.texture).mip_chain(texture_use(scene, draw));
}

}  // namespace plumbline::detail
