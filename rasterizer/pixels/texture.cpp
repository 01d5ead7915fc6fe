#include "rasterizer/pixels/texture.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <plumbline/error.hpp>

#include "rasterizer/pixels/color.hpp"

namespace plumbline {
namespace detail {
namespace {

Image next_mip_level(const Image& level, ColorSpace space) {
  Image next(std::max(1, level.width() / 2), std::max(1, level.height() / 2));
  for (int y = 0; y < next.height(); ++y) {
    const int below = std::min(2 * y + 1, level.height() - 1);
    for (int x = 0; x < next.width(); ++x) {
      const int right = std::min(2 * x + 1, level.width() - 1);
      next.at(x, y) = average({level.at(2 * x, 2 * y), level.at(right, 2 * y),
                               level.at(2 * x, below), level.at(right, below)},
                              space);
    }
  }
  return next;
}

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
  if (reads_mipmaps(bound.sampler.filter)) {
    const auto longest = static_cast<unsigned>(std::max({size[0], size[1], size[2]}));
    const std::size_t supplied = given.given_levels().size();
    size[3] = supplied > 1 ? static_cast<int>(supplied) : static_cast<int>(std::bit_width(longest));
  }
  return size;
}

MipChain make_mip_chain(const Image& image, TextureUse use) {
  MipChain chain(1, image);
  if (use.convention != Convention::Xna) {
    for (int y = 0; y < image.height(); ++y) {
      std::copy_n(&image.at(0, y), image.width(), &chain[0].at(0, image.height() - 1 - y));
    }
  }
  while (use.mipmapped && chain.back().pixels().size() > 1) {
    chain.push_back(next_mip_level(chain.back(), use.color_space));
  }
  return chain;
}

const MipChain& PreparedTextures::mip_chain(TextureUse use) const {
  const std::lock_guard lock(mutex_);
  MipChain& chain = mip_chains_[use.key()];
  if (chain.empty()) chain = make_mip_chain(image(), use);
  return chain;
}

const PackedTexture& PreparedTextures::packed(TextureUse use, Wrap wrap) const {
  const bool repeats = wrap == Wrap::Repeat;
  const std::lock_guard lock(mutex_);
  PackedTexture& packed = packed_[{use.key(), repeats}];
  if (packed.words.empty()) {
    packed = pack_texture(make_mip_chain(image(), use), use.color_space, repeats);
  }
  return packed;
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
