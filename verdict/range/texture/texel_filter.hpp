// The extremes of a filter over one plane of texels. A plane has `column(i)` and `row(i)`, which
// wrap, and `at(column, row)`.
#pragma once

#include <algorithm>
#include <plumbline/state.hpp>

#include "verdict/range/target/color_range.hpp"

namespace plumbline::detail::oracle {

// These two bound the work of one lookup. Past them its range is wider than it need be.
inline constexpr int kMostCellsFiltered = 9;
inline constexpr int kMostTexelsAcross = 32;

/// Where a lookup may fall along one side of a level, in texels.
struct TexelSpan {
  int first;   ///< the texel at or before `from`
  int count;   ///< how many texels from there may be the one at or before the lookup
  float from;  ///< past `first`
  float to;    ///< past `first`

  /// The part of the way from texel `first + cell` to the next.
  float start_in(int cell) const { return cell == 0 ? from : 0; }
  float end_in(int cell) const { return std::min(to - static_cast<float>(cell), 1.0F); }
};

/// The exact filter's range, and the range of the texels that it read.
struct Filtered {
  ColorRange value = ColorRange::nothing();
  ColorRange texels = ColorRange::nothing();

  void include(const Filtered& other) {
    value.include(other.value);
    texels.include(other.texels);
  }
  /// Adds every mix of the two with a weight from `from` to `to`.
  void include_mix(const Filtered& a, const Filtered& b, float from, float to) {
    for (const float weight : {from, to}) {
      value.include(
          {mix(a.value.low, b.value.low, weight), mix(a.value.high, b.value.high, weight)});
    }
    texels.include(a.texels);
    texels.include(b.texels);
  }
};

/// -1 stands for the border.
inline int wrapped_texel(int texel, int side, Wrap wrap) {
  if (static_cast<unsigned>(texel) < static_cast<unsigned>(side)) [[likely]]
    return texel;
  if (wrap == Wrap::Border) return -1;
  if (wrap == Wrap::Clamp) return texel < 0 ? 0 : side - 1;
  const int period = wrap == Wrap::Mirror ? 2 * side : side;
  const int remainder = texel % period;
  const int place = remainder < 0 ? remainder + period : remainder;
  return place < side ? place : period - 1 - place;
}

// Between four texels the filter is linear along each axis, so its extremes are at corners.
inline Filtered bilinear_range(const auto& plane, const TexelSpan& across, const TexelSpan& down) {
  Filtered result;
  for (int row = 0; row < down.count; ++row) {
    const int y0 = plane.row(down.first + row);
    const int y1 = plane.row(down.first + row + 1);
    const float top = down.start_in(row);
    const float bottom = down.end_in(row);
    for (int column = 0; column < across.count; ++column) {
      const int x0 = plane.column(across.first + column);
      const int x1 = plane.column(across.first + column + 1);
      const Channels a = plane.at(x0, y0);
      const Channels b = plane.at(x1, y0);
      const Channels c = plane.at(x0, y1);
      const Channels d = plane.at(x1, y1);
      result.texels.include(
          {lesser(lesser(a, b), lesser(c, d)), greater(greater(a, b), greater(c, d))});
      const auto include_column = [&](float s) {
        const Channels upper = mix(a, b, s);
        const Channels lower = mix(c, d, s);
        result.value.include(mix(upper, lower, top));
        result.value.include(mix(upper, lower, bottom));
      };
      include_column(across.start_in(column));
      include_column(across.end_in(column));
    }
  }
  return result;
}

inline Filtered filter_plane(const auto& plane, const TexelSpan& across, const TexelSpan& down,
                             bool is_nearest) {
  const int cells = across.count * down.count;
  if (!is_nearest && cells == 1) {
    // The usual case, spelt out so that the loops compile away.
    return bilinear_range(plane, {across.first, 1, across.from, across.to},
                          {down.first, 1, down.from, down.to});
  }
  if (!is_nearest && cells <= kMostCellsFiltered) return bilinear_range(plane, across, down);
  ColorRange texels = ColorRange::anything();
  if (cells <= 4 * kMostTexelsAcross * kMostTexelsAcross) {
    texels = ColorRange::nothing();
    const int beyond = is_nearest ? 0 : 1;
    for (int row = 0; row < down.count + beyond; ++row) {
      const int y = plane.row(down.first + row);
      for (int column = 0; column < across.count + beyond; ++column) {
        texels.include(plane.at(plane.column(across.first + column), y));
      }
    }
  }
  return {texels, texels};
}

}  // namespace plumbline::detail::oracle
