// The number formats of texture filtering, which both paths share.
#pragma once

#include <algorithm>
#include <array>

#include "rasterizer/pixels/color.hpp"

namespace plumbline::detail {

/// Positions between texels and between levels are in 256ths.
inline constexpr int kFractionBits = 8;
inline constexpr int kFractions = 1 << kFractionBits;

/// The four bilinear weights add up to this, the largest power of two in a signed 16-bit number.
inline constexpr int kWholeWeight = 1 << 14;

/// The value of 1 in a sum of weights times codes.
constexpr float filtered_unit(ColorSpace space) { return code_unit(space) / kWholeWeight; }

/// A squared footprint, in texels, that is past the last level of any texture.
inline constexpr float kLargestFootprint = 0x1p30F;
/// In levels. A larger bias or level counts as this.
inline constexpr float kLargestBias = 16;
/// A squared footprint that no bias lifts above level 0.
inline constexpr float kLeastFootprint = 0x1p-32F;

/// 128 log2(1 + m) = m (c0 + m (c1 + m (c2 + m c3))) within 0.02, for m from 0 to 1: a minimax
/// fit that is exact at both ends. 128, because half the log of the square is wanted in 256ths.
inline constexpr std::array<float, 4> kLevelPolynomial{184.157F, -86.756F, 41.112F, -10.513F};

/// `index` is from -1 to `size`; a mirrored coordinate has been folded into that range. The border
/// stays outside.
inline int wrap_texel(int index, int size, Wrap wrap) {
  if (wrap == Wrap::Border) return index;
  if (wrap != Wrap::Repeat) return std::clamp(index, 0, size - 1);
  return index < 0 ? size - 1 : index == size ? 0 : index;
}

}  // namespace plumbline::detail
