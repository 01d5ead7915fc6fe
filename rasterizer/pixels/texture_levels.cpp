#include "rasterizer/pixels/texture_levels.hpp"

#include "rasterizer/pixels/color.hpp"

namespace plumbline::detail {
namespace {

std::array<Rgba8, 4> texels_under(const Image& level, int x, int y) {
  const int right = std::min(2 * x + 1, level.width() - 1);
  const int below = std::min(2 * y + 1, level.height() - 1);
  return {level.at(2 * x, 2 * y), level.at(right, 2 * y), level.at(2 * x, below),
          level.at(right, below)};
}

Image halved(const Image& level, auto texel_at) {
  Image next(std::max(1, level.width() / 2), std::max(1, level.height() / 2));
  for (int y = 0; y < next.height(); ++y) {
    for (int x = 0; x < next.width(); ++x) next.at(x, y) = texel_at(x, y);
  }
  return next;
}

Image next_mip_level(const Image& level, ColorSpace space) {
  return halved(level, [&](int x, int y) { return average(texels_under(level, x, y), space); });
}

Image next_mip_slice(const Image& first, const Image& second, ColorSpace space) {
  return halved(first, [&](int x, int y) {
    std::array<Rgba8, 8> texels{};
    std::ranges::copy(texels_under(first, x, y), texels.begin());
    std::ranges::copy(texels_under(second, x, y), texels.begin() + 4);
    return mean_of(texels, space);
  });
}

Image from_v_zero(const Image& image, Convention convention) {
  Image turned = image;
  for (int y = 0; convention != Convention::Xna && y < image.height(); ++y) {
    std::copy_n(&image.at(0, y), image.width(), &turned.at(0, image.height() - 1 - y));
  }
  return turned;
}

void add_volume_levels(TextureLevels& volume, ColorSpace space) {
  std::vector<MipChain>& slices = volume.layers;
  for (int level = 0; volume.layers_at(level) > 1 || slices[0][level].pixels().size() > 1;
       ++level) {
    for (int slice = 0; slice < volume.layers_at(level + 1); ++slice) {
      const int second = std::min(2 * slice + 1, volume.layers_at(level) - 1);
      slices[slice].push_back(
          next_mip_slice(slices[2 * slice][level], slices[second][level], space));
    }
  }
}

}  // namespace

MipChain make_mip_chain(const Image& image, TextureUse use) {
  MipChain chain;
  chain.push_back(from_v_zero(image, use.convention));
  while (use.mipmapped && chain.back().pixels().size() > 1) {
    chain.push_back(next_mip_level(chain.back(), use.color_space));
  }
  return chain;
}

TextureLevels make_levels(TextureShape shape, const std::vector<std::vector<Image>>& given,
                          TextureUse use) {
  if (shape == TextureShape::Cube) use.convention = Convention::Xna;
  const bool generates = use.mipmapped && given.size() == 1;
  TextureLevels levels{shape, given[0][0].width(), given[0][0].height()};
  for (const Image& layer : given[0]) {
    levels.layers.push_back(make_mip_chain(
        layer, {use.convention, use.color_space, generates && shape != TextureShape::Volume}));
  }
  if (generates && shape == TextureShape::Volume) add_volume_levels(levels, use.color_space);
  for (std::size_t level = 1; use.mipmapped && level < given.size(); ++level) {
    for (std::size_t layer = 0; layer < given[level].size(); ++layer) {
      levels.layers[layer].push_back(from_v_zero(given[level][layer], use.convention));
    }
  }
  levels.level_count = static_cast<int>(levels.layers[0].size());
  return levels;
}

TextureLevels make_depth_levels(int width, const std::vector<float>& depths,
                                Convention convention) {
  TextureLevels levels{.width = width, .height = static_cast<int>(depths.size() / width)};
  levels.depths.reserve(depths.size());
  for (int y = 0; y < levels.height; ++y) {
    const std::ptrdiff_t row = convention == Convention::Xna ? y : levels.height - 1 - y;
    const auto first = depths.begin() + row * width;
    levels.depths.insert(levels.depths.end(), first, first + width);
  }
  return levels;
}

}  // namespace plumbline::detail
