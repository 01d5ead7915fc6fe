#include "rasterizer/pixels/texture.hpp"

#include <algorithm>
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

}  // namespace

MipChain make_mip_chain(const Image& image, TextureUse use) {
  MipChain chain(1, image);
  if (use.convention == Convention::Unity) {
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
  if (chain.empty()) chain = make_mip_chain(image_, use);
  return chain;
}

const PackedTexture& PreparedTextures::packed(TextureUse use, Wrap wrap) const {
  const bool repeats = wrap == Wrap::Repeat;
  const std::lock_guard lock(mutex_);
  PackedTexture& packed = packed_[{use.key(), repeats}];
  if (packed.words.empty()) {
    packed = pack_texture(make_mip_chain(image_, use), use.color_space, repeats);
  }
  return packed;
}

}  // namespace detail

Texture::Texture() {
  static const Texture kWhite(Image(1, 1, {255, 255, 255, 255}));
  prepared_ = kWhite.prepared_;
}

Texture::Texture(Image image) {
  if (image.pixels().empty()) throw Error("a texture needs an image of at least one pixel");
  prepared_ = std::make_shared<const detail::PreparedTextures>(std::move(image));
}

const Image& Texture::image() const { return prepared_->image(); }

}  // namespace plumbline
