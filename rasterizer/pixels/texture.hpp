#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <plumbline/scene.hpp>
#include <tuple>
#include <utility>
#include <vector>

#include "rasterizer/pixels/texture_levels.hpp"
#include "rasterizer/shader/bindings.hpp"

namespace plumbline::detail {

struct PackedTexture;

inline constexpr int kMaxVolumeSlices = 2048;
/// In all the layers of level 0.
inline constexpr std::size_t kMaxTexels = std::size_t{kMaxImageSide} * kMaxImageSide;

inline bool reads_mipmaps(Filter filter) { return filter >= Filter::Trilinear; }

/// Within one level.
inline bool reads_one_texel(Filter filter) {
  return filter == Filter::Nearest || filter >= Filter::NearestMipNearest;
}

inline bool blends_levels(Filter filter) {
  return filter == Filter::Trilinear || filter == Filter::NearestMipLinear;
}

inline TextureUse texture_use(const Scene& scene, Filter filter) {
  return {scene.convention, scene.image.color_space, reads_mipmaps(filter)};
}

inline TextureUse texture_use(const Scene& scene, const Draw& draw) {
  return texture_use(scene, draw.state.filter);
}

/// The border as a texel. A depth buffer's is the first number, clamped but not rounded.
Rgba8 border_texel(const ResolvedSampler& sampler);

/// What a `Texture` holds: the images, and the forms of them that have been asked for. Thread-safe.
class PreparedTextures {
 public:
  static const PreparedTextures& of(const Texture& texture) { return *texture.prepared_; }
  /// A depth buffer, with its top row first, as a texture. Its `image` means nothing.
  static Texture of_depths(int width, std::vector<float> depths);

  PreparedTextures(TextureShape shape, std::vector<std::vector<Image>> levels)
      : shape_(shape), given_(std::move(levels)) {}

  TextureShape shape() const { return shape_; }
  /// As they were given: `[level][layer]`, each with its top row first.
  const std::vector<std::vector<Image>>& given_levels() const { return given_; }
  const Image& image() const { return given_[0][0]; }
  const TextureLevels& levels(TextureUse use) const;
  const MipChain& mip_chain(TextureUse use) const { return levels(use).layers[0]; }
  const PackedTexture& packed(TextureUse use, const ResolvedSampler& sampler) const;

 private:
  using Key = std::tuple<Convention, ColorSpace, bool>;
  /// What lies past the edges: the wrap modes, and the bits of the border.
  using Surround = std::pair<std::array<Wrap, 3>, std::array<std::uint32_t, 4>>;

  TextureLevels make(TextureUse use) const;

  TextureShape shape_;
  std::vector<std::vector<Image>> given_;
  int depth_width_ = 0;
  std::vector<float> depths_;
  mutable std::mutex mutex_;
  mutable std::map<Key, TextureLevels> levels_;
  mutable std::map<std::pair<Key, Surround>, std::shared_ptr<const PackedTexture>> packed_;
};

/// Whether this is the white texel that a draw starts with.
bool is_default_texture(const Texture& texture);

/// The width, height and depth of level 0, and how many levels there are.
std::array<int, 4> texture_size(const Scene& scene, const BoundTexture& bound);

/// The levels that lookups read. They live as long as `bound.texture`, which for the frame and for
/// other scenes comes from `FrameInputs::textures_of`.
inline const TextureLevels& texture_levels(const Scene& scene, const BoundTexture& bound) {
  return PreparedTextures::of(bound.texture).levels(texture_use(scene, bound.sampler.filter));
}

/// The levels of `Draw::texture` under the draw's own filter. They live as long as that texture.
inline const MipChain& mip_chain(const Scene& scene, const Draw& draw) {
  return PreparedTextures::of(draw.texture).mip_chain(texture_use(scene, draw));
}

}  // namespace plumbline::detail
