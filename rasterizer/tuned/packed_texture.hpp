// A texture laid out so that a bilinear lookup is one unaligned load, and needs no wrapping.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "rasterizer/pixels/texture_levels.hpp"
#include "rasterizer/shader/bindings.hpp"

namespace plumbline::detail {

/// A layer of a level has width + 2 entries in each of height + 2 rows. Entry (i, j) holds the
/// texels (i - 1, j - 1) and (i - 1, j), wrapped, so two neighbouring entries are a 2 x 2
/// footprint. With 0 for the first texel and 1 for the second, an entry is, from its lowest
/// address:
///   gamma, 8-bit codes:    r0 g0 r1 g1  b0 a0 b1 a1
///   linear, 16-bit codes:  r0 r1  g0 g1  b0 b1  a0 a1
///   depth, a float:        d0
/// A level's layers follow one another. After a volume's comes one that is all border.
struct PackedTexture {
  std::vector<std::uint32_t> words;            ///< with a spare row at the end
  std::array<std::int32_t, 16> first_entry{};  ///< of each level
  int level_count = 0;
  int width = 0;  ///< of level 0
  int height = 0;
  int layers = 0;
  TextureShape shape = TextureShape::Flat;
  bool holds_depth = false;
};

/// Of the sampler, only what lies past the edges counts. For mirroring that is as for clamping.
PackedTexture pack_texture(const TextureLevels& levels, ColorSpace space,
                           const ResolvedSampler& sampler);

}  // namespace plumbline::detail
