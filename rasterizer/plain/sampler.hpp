// Texture filtering, one lookup at a time.
#pragma once

#include <array>

#include "rasterizer/pixels/color.hpp"
#include "rasterizer/pixels/sampling.hpp"
#include "rasterizer/pixels/texture.hpp"

namespace plumbline::detail {

using Uv = std::array<float, 2>;

/// One texel's part in a lookup.
struct Tap {
  int x;
  int y;       ///< counted from v = 0
  int weight;  ///< of `kWholeWeight`
  Rgba8 texel;
};

/// A lookup's result, and how it came about.
struct Lookup {
  Uv uv;
  int detail;       ///< the level of detail in 256ths: the second level's weight is its low byte
  int level_count;  ///< 1 or 2, starting at level `detail / 256`
  int tap_count;    ///< in each level: 1 or 4
  std::array<std::array<Tap, 4>, 2> taps;
  Color color;
};

struct Sampler {
  const MipChain& levels;
  Filter filter;
  Wrap wrap;
  ColorSpace color_space;

  /// In 256ths of a level, from the coordinates at three pixels of a 2 x 2 quad.
  int level_of_detail(Uv top_left, Uv top_right, Uv bottom_left) const;
  Lookup look_up(Uv uv, int detail) const;
};

}  // namespace plumbline::detail
