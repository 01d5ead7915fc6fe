#include "rasterizer/pixels/texture.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <plumbline/error.hpp>

#include "rasterizer/pixels/color.hpp"
#include "rasterizer/tuned/packed_texture.hpp"

namespace plumbline {
namespace detail {
namespace {

void check_levels(TextureShape shape, const std::vector<std::vector<Image>>& levels) {
  if (levels.empty() || levels[0].empty() || levels[0][0].pixels().empty()) {
    throw Error("a texture needs an image of at least one pixel");
  }
  int width = levels[0][0].width();
  int height = levels[0][0].height();
  std::size_t layers = shape == TextureShape::Volume ? levels[0].size()
                       : shape == TextureShape::Cube ? 6
                                                     : 1;
  if (shape == TextureShape::Cube && width != height) {
    throw Error(fmt::format("a cube's faces must be square, not {} x {}", width, height));
  }
  if (layers > kMaxVolumeSlices || layers * width * height > kMaxTexels) {
    throw Error(fmt::format(
        "a texture of {} layers of {} x {}: the most is {} layers, and {} texels in all", layers,
        width, height, kMaxVolumeSlices, kMaxTexels));
  }
  for (std::size_t level = 0; level < levels.size(); ++level) {
    if (levels[level].size() != layers) {
      throw Error(fmt::format("mip level {} has {} images, but should have {}", level,
                              levels[level].size(), layers));
    }
    for (const Image& image : levels[level]) {
      if (image.width() == width && image.height() == height) continue;
      throw Error(fmt::format("an image of mip level {} is {} x {}, but should be {} x {}", level,
                              image.width(), image.height(), width, height));
    }
    const bool is_last =
        width == 1 && height == 1 && (shape != TextureShape::Volume || layers == 1);
    if (is_last && level + 1 < levels.size()) {
      throw Error(fmt::format("mip level {} is one texel, so no level can follow it", level));
    }
    width = std::max(1, width / 2);
    height = std::max(1, height / 2);
    if (shape == TextureShape::Volume) layers = std::max<std::size_t>(1, layers / 2);
  }
}

std::vector<std::vector<Image>> one_level(Image image) {
  std::vector<std::vector<Image>> levels(1);
  levels[0].push_back(std::move(image));
  return levels;
}

}  // namespace

std::array<int, 4> texture_size(const Scene& scene, const BoundTexture& bound) {
  const PreparedTextures& given = PreparedTextures::of(bound.texture);
  std::array<int, 4> size{given.image().width(), given.image().height(), 1, 1};
  if (bound.source != TextureSource::Image) {
    const Target& target = bound.source == TextureSource::Scene ? bound.scene->image : scene.image;
    size = {target.width, target.height, 1, 1};
  } else if (given.shape() == TextureShape::Volume) {
    size[2] = static_cast<int>(given.given_levels()[0].size());
  }
  if (reads_mipmaps(bound.sampler.filter) && bound.source != TextureSource::Depth) {
    const auto longest = static_cast<unsigned>(std::max({size[0], size[1], size[2]}));
    const std::size_t supplied =
        bound.source == TextureSource::Image ? given.given_levels().size() : 1;
    size[3] = supplied > 1 ? static_cast<int>(supplied) : static_cast<int>(std::bit_width(longest));
  }
  return size;
}

Rgba8 border_texel(const ResolvedSampler& sampler) {
  Rgba8 texel{};
  for (int i = 0; i < 4; ++i) {
    texel[i] = static_cast<std::uint8_t>(std::rint(clamp01(sampler.border[i]) * kGammaFull));
  }
  return texel;
}

bool is_default_texture(const Texture& texture) {
  static const Texture kDefault;
  return &PreparedTextures::of(texture) == &PreparedTextures::of(kDefault);
}

Texture PreparedTextures::of_depths(int width, std::vector<float> depths) {
  auto prepared = std::make_shared<PreparedTextures>(TextureShape::Flat, one_level(Image(1, 1)));
  prepared->depth_width_ = width;
  prepared->depths_ = std::move(depths);
  Texture texture;
  texture.prepared_ = std::move(prepared);
  return texture;
}

TextureLevels PreparedTextures::make(TextureUse use) const {
  return depths_.empty() ? make_levels(shape_, given_, use)
                         : make_depth_levels(depth_width_, depths_, use.convention);
}

const TextureLevels& PreparedTextures::levels(TextureUse use) const {
  const std::lock_guard lock(mutex_);
  TextureLevels& levels = levels_[use.key()];
  if (levels.width == 0) levels = make(use);
  return levels;
}

const PackedTexture& PreparedTextures::packed(TextureUse use,
                                              const ResolvedSampler& sampler) const {
  Surround surround{sampler.wrap, {}};
  std::ranges::replace(surround.first, Wrap::Mirror, Wrap::Clamp);
  if (std::ranges::count(sampler.wrap, Wrap::Border) > 0) {
    surround.second = std::bit_cast<std::array<std::uint32_t, 4>>(sampler.border);
  }
  const std::lock_guard lock(mutex_);
  std::shared_ptr<const PackedTexture>& packed = packed_[{use.key(), surround}];
  if (!packed) {
    packed = std::make_shared<PackedTexture>(pack_texture(make(use), use.color_space, sampler));
  }
  return *packed;
}

}  // namespace detail

Texture::Texture() {
  static const Texture kWhite(Image(1, 1, {255, 255, 255, 255}));
  prepared_ = kWhite.prepared_;
}

Texture::Texture(Image image) : Texture(TextureShape::Flat, detail::one_level(std::move(image))) {}

Texture::Texture(TextureShape shape, std::vector<std::vector<Image>> levels) {
  detail::check_levels(shape, levels);
  prepared_ = std::make_shared<const detail::PreparedTextures>(shape, std::move(levels));
}

const Image& Texture::image() const { return prepared_->image(); }

}  // namespace plumbline
