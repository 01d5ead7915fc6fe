#include "rasterizer/tuned/packed_texture.hpp"

#include "rasterizer/pixels/color.hpp"
#include "rasterizer/pixels/sampling.hpp"

namespace plumbline::detail {
namespace {

void append_level(const Image& level, ColorSpace space, Wrap wrap,
                  std::vector<std::uint32_t>& words) {
  for (int row = 0; row <= level.height(); ++row) {
    const int above = wrap_texel(row - 1, level.height(), wrap);
    const int below = wrap_texel(row, level.height(), wrap);
    for (int column = -1; column <= level.width(); ++column) {
      const int x = wrap_texel(column, level.width(), wrap);
      if (space == ColorSpace::Linear) {
        const Codes first = decode(level.at(x, above), space);
        const Codes second = decode(level.at(x, below), space);
        for (int i = 0; i < 4; ++i) words.push_back(first[i] | second[i] << 16);
      } else {
        const Rgba8 first = level.at(x, above);
        const Rgba8 second = level.at(x, below);
        for (int i = 0; i < 4; i += 2) {
          words.push_back(first[i] | first[i + 1] << 8 | second[i] << 16 |
                          std::uint32_t{second[i + 1]} << 24);
        }
      }
    }
  }
}

}  // namespace

PackedTexture pack_texture(const std::vector<Image>& levels, ColorSpace space, bool repeats) {
  PackedTexture packed{.width = levels[0].width(), .height = levels[0].height()};
  std::int32_t entries = 0;
  for (const Image& level : levels) {
    packed.first_entry[packed.level_count++] = entries;
    entries += (level.width() + 2) * (level.height() + 1);
  }
  packed.words.reserve(static_cast<std::size_t>(entries) * (space == ColorSpace::Linear ? 4 : 2));
  for (const Image& level : levels) {
    append_level(level, space, repeats ? Wrap::Repeat : Wrap::Clamp, packed.words);
  }
  return packed;
}

}  // namespace plumbline::detail
