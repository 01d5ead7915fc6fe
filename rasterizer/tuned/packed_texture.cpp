#include "rasterizer/tuned/packed_texture.hpp"

#include <bit>
#include <cstring>

#include "rasterizer/machine/huge_pages.hpp"
#include "rasterizer/pixels/color.hpp"
#include "rasterizer/pixels/cube.hpp"
#include "rasterizer/pixels/sampling.hpp"
#include "rasterizer/pixels/texture.hpp"

namespace plumbline::detail {
namespace {

/// The bits of a row's texels or depths, with what lies past each end.
using BorderedRow = std::vector<std::uint32_t>;

class TexturePacker {
 public:
  TexturePacker(const TextureLevels& levels, ColorSpace space, const ResolvedSampler& sampler)
      : levels_(levels),
        space_(space),
        wrap_(sampler.wrap),
        holds_depth_(!levels.depths.empty()),
        border_(holds_depth_ ? std::bit_cast<std::uint32_t>(clamp01(sampler.border[0]))
                             : std::bit_cast<std::uint32_t>(border_texel(sampler))) {}

  PackedTexture pack() {
    PackedTexture packed{.level_count = levels_.level_count,
                         .width = levels_.width,
                         .height = levels_.height,
                         .layers = levels_.layers_at(0),
                         .shape = levels_.shape,
                         .holds_depth = holds_depth_};
    std::int32_t entries = 0;
    for (int level = 0; level < levels_.level_count; ++level) {
      packed.first_entry[level] = entries;
      entries += (levels_.width_at(level) + 2) * (levels_.height_at(level) + 2) * layers_at(level);
    }
    const std::size_t words =
        (static_cast<std::size_t>(entries) + levels_.width + 3) * entry_size();
    reserve_in_huge_pages(packed.words, words);
    packed.words.resize(words);
    std::uint32_t* out = packed.words.data();
    for (int level = 0; level < levels_.level_count; ++level) {
      for (int layer = 0; layer < layers_at(level); ++layer) out = pack_layer(level, layer, out);
    }
    return packed;
  }

 private:
  int layers_at(int level) const {
    return levels_.layers_at(level) + (levels_.shape == TextureShape::Volume ? 1 : 0);
  }

  std::size_t entry_size() const { return holds_depth_ ? 1 : space_ == ColorSpace::Gamma ? 2 : 4; }

  void read_row(int level, int layer, int y, BorderedRow& row) const {
    const int width = levels_.width_at(level);
    row.resize(width + 2);
    if (levels_.shape == TextureShape::Cube) {
      for (int x = -1; x <= width; ++x) {
        row[x + 1] = std::bit_cast<std::uint32_t>(cube_texel(levels_, level, layer, x, y, space_));
      }
      return;
    }
    y = wrap_texel(y, levels_.height_at(level), wrap_[1]);
    if (y < 0 || y == levels_.height_at(level) || layer == levels_.layers_at(level)) {
      return row.assign(row.size(), border_);
    }
    std::memcpy(&row[1],
                holds_depth_ ? &levels_.depths[static_cast<std::size_t>(y) * width]
                             : static_cast<const void*>(&levels_.layers[layer][level].at(0, y)),
                width * sizeof(std::uint32_t));
    row.front() = row.back() = border_;
    for (const int x : {-1, width}) row[x + 1] = row[wrap_texel(x, width, wrap_[0]) + 1];
  }

  std::uint32_t* pack_layer(int level, int layer, std::uint32_t* out) {
    const int height = levels_.height_at(level);
    read_row(level, layer, -1, lower_);
    for (int y = 0; y < height + 2; ++y) {
      std::swap(upper_, lower_);
      read_row(level, layer, std::min(y, height), lower_);
      interleave(out);
      out += upper_.size() * entry_size();
    }
    return out;
  }

  void interleave(std::uint32_t* __restrict out) const {
    const std::size_t count = upper_.size();
    if (holds_depth_) return static_cast<void>(std::copy_n(upper_.begin(), count, out));
    for (std::size_t x = 0; space_ == ColorSpace::Gamma && x < count; ++x) {
      out[2 * x] = (upper_[x] & 0xFFFF) | lower_[x] << 16;
      out[2 * x + 1] = upper_[x] >> 16 | (lower_[x] & 0xFFFF'0000);
    }
    for (std::size_t x = 0; space_ == ColorSpace::Linear && x < count; ++x) {
      const Codes first = decode(std::bit_cast<Rgba8>(upper_[x]), space_);
      const Codes second = decode(std::bit_cast<Rgba8>(lower_[x]), space_);
      for (int i = 0; i < 4; ++i) out[4 * x + i] = first[i] | second[i] << 16;
    }
  }

  const TextureLevels& levels_;
  ColorSpace space_;
  std::array<Wrap, 3> wrap_;
  bool holds_depth_;
  std::uint32_t border_;
  BorderedRow upper_;
  BorderedRow lower_;
};

}  // namespace

PackedTexture pack_texture(const TextureLevels& levels, ColorSpace space,
                           const ResolvedSampler& sampler) {
  return TexturePacker(levels, space, sampler).pack();
}

}  // namespace plumbline::detail
