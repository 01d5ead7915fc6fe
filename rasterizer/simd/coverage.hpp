// Finds the samples of a tile that triangles cover. `Triangle::covers` is the definition.
#pragma once

#include "rasterizer/simd/blocks.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

/// An edge function for each of a vector of triangles, negative outside. From pixel to pixel the
/// exact one changes by multiples of 256, so it is kept divided by that and rounded down, which
/// leaves its sign as it is.
template <int kSamples>
struct Edge {
  I32 per_x;  ///< for each pixel
  I32 per_y;
  std::array<I32, kSamples> start;  ///< at each sample of the first pixel

  /// The edge's ends are relative to that pixel's top left corner.
  PLUMBLINE_INLINE void set(I32 from_x, I32 from_y, I32 to_x, I32 to_y,
                            const std::array<ScreenPoint, kSamples>& samples) {
    per_x = from_y - to_y;
    per_y = to_x - from_x;
    const I32 bias = 2 * per_x - (per_y > 0) <= 0;  // -1, but 0 for a top or left edge
    for (int i = 0; i < kSamples; ++i) {
      const I32 dx = samples[i].x - from_x;
      const I32 dy = samples[i].y - from_y;
      start[i] = narrow_to_int(value<0>(dx, dy, bias), value<1>(dx, dy, bias));
    }
  }

  /// Over the samples of the pixels from the first to (last_x, last_y).
  PLUMBLINE_INLINE I32 lowest(I32 last_x, I32 last_y) const {
    I32 result = start[0];
    for (const I32 other : start) result = least(result, other);
    return result + least(per_x, I32{}) * last_x + least(per_y, I32{}) * last_y;
  }
  PLUMBLINE_INLINE I32 highest(I32 last_x, I32 last_y) const {
    I32 result = start[0];
    for (const I32 other : start) result = greatest(result, other);
    return result + greatest(per_x, I32{}) * last_x + greatest(per_y, I32{}) * last_y;
  }

 private:
  /// In double, which holds the 48 bits exactly.
  template <int kHalf>
  PLUMBLINE_INLINE F64 value(I32 dx, I32 dy, I32 bias) const {
    // Within a tile it changes by less than this, so clamping changes no sign, and nothing wraps.
    const F64 limit = F64{} + 0x1p30;
    const F64 exact = widen<kHalf>(per_x) * widen<kHalf>(dx) +
                      widen<kHalf>(per_y) * widen<kHalf>(dy) + widen<kHalf>(bias);
    return round_down(least(greatest(exact * (1.0 / kSubpixels), -limit), limit));
  }
};

/// Up to `kLanes` triangles, set up together for one tile.
template <int kSamples>
class TileCoverage {
 public:
  /// `triangles` has `kLanes` entries. (left, top) is the tile's first pixel.
  PLUMBLINE_INLINE TileCoverage(const TriangleRecord* const* triangles, int left, int top,
                                const Viewport& viewport) {
    const Four<F32> corners = load_groups([=](int lane) { return &triangles[lane]->second; });
    const Four<F32> rest = load_groups([=](int lane) { return &triangles[lane]->origin_x; });
    const auto block_at = [](I32 pixel, int block_size) {
      return least(greatest(pixel, I32{}), splat(kTileSide - 1)) >> (block_size == 4 ? 2 : 1);
    };
    // Columns go in pairs, so that most small triangles take the same branches.
    const I32 leftmost =
        block_at((as<I32>(rest[2]) & (TriangleRecord::kClockwiseBit - 1)) - left, kBlockWidth);
    columns_ = (block_at((as<I32>(rest[3]) & 0xFFFF) - left, kBlockWidth) - leftmost + 2) & ~1;
    const I32 first_column = least(leftmost, kBlocksAcross - columns_);
    const I32 first_row = block_at((as<I32>(rest[2]) >> 16) - top, kBlockHeight);
    rows_ = block_at((as<I32>(rest[3]) >> 16) - top, kBlockHeight) - first_row + 1;
    first_block_ = first_row * kBlocksAcross + first_column;

    const I32 x = (left + first_column * kBlockWidth) * kSubpixels;
    const I32 y = (top + first_row * kBlockHeight) * kSubpixels;
    const std::array<I32, 3> xs{round_to_int(rest[0]) - x, as<I32>(corners[0]) - x,
                                as<I32>(corners[2]) - x};
    const std::array<I32, 3> ys{round_to_int(rest[1]) - y, as<I32>(corners[1]) - y,
                                as<I32>(corners[3]) - y};
    const auto samples = sample_positions<kSamples>(viewport);
    for (int i = 0; i < 3; ++i) {
      edges_[i].set(xs[i], ys[i], xs[(i + 1) % 3], ys[(i + 1) % 3], samples);
    }
    if (negative_lanes(dot_halves(columns_, rows_) >= kTileBlocks / 8) != 0) classify();
  }

  /// Appends the blocks in which one of the triangles covers a sample, and returns the new end. It
  /// may write one block past that.
  PLUMBLINE_INLINE Block<kSamples>* find_blocks(int lane, const TriangleRecord* triangle,
                                                Block<kSamples>* out) const {
    if ((missed_ >> lane & 1) != 0) return out;
    const unsigned columns = columns_[lane];
    const unsigned end = first_block_[lane] + rows_[lane] * kBlocksAcross;
    if ((whole_ >> lane & 1) != 0) {
      for (unsigned row = first_block_[lane]; row < end; row += kBlocksAcross) {
        for (unsigned index = row; index < row + columns; ++index)
          out++->set_whole(triangle, index);
      }
      return out;
    }

    // Unsigned, because the step past the last block may wrap.
    std::array<U32, 3> at_row;
    std::array<U32, 3> across;
    std::array<U32, 3> down;
    for (int i = 0; i < 3; ++i) {
      const I32 per_x = splat(edges_[i].per_x[lane]);
      const I32 per_y = splat(edges_[i].per_y[lane]);
      at_row[i] = as<U32>(per_x * per_lane<lane_x>() + per_y * per_lane<lane_y>() +
                          edges_[i].start[0][lane]);
      across[i] = as<U32>(per_x * kBlockWidth);
      down[i] = as<U32>(per_y * kBlockHeight);
    }
    for (unsigned row = first_block_[lane]; row < end; row += kBlocksAcross) {
      std::array<U32, 3> at_block = at_row;
      unsigned index = row;
#pragma GCC unroll 1
      do {
        for (int second = 0; second < 2; ++second) {
          out->triangle = triangle;
          out->index = index++;
          out += test_samples(lane, at_block, *out) ? 1 : 0;
          for (int i = 0; i < 3; ++i) at_block[i] += across[i];
        }
      } while (index != row + columns);
      for (int i = 0; i < 3; ++i) at_row[i] += down[i];
    }
    return out;
  }

 private:
  /// Finds the triangles that cover all of their blocks, and those that cover none.
  PLUMBLINE_INLINE void classify() {
    const I32 last_x = columns_ * kBlockWidth - 1;
    const I32 last_y = rows_ * kBlockHeight - 1;
    whole_ = kAllLanes;
    for (const Edge<kSamples>& edge : edges_) {
      missed_ |= negative_lanes(edge.highest(last_x, last_y));
      whole_ &= ~negative_lanes(edge.lowest(last_x, last_y));
    }
  }

  /// `values` are the edge functions' at the block's first samples. Returns whether any is covered.
  PLUMBLINE_INLINE bool test_samples(int lane, const std::array<U32, 3>& values,
                                     Block<kSamples>& block) const {
    LaneMask any = 0;
    for (int sample = 0; sample < kSamples; ++sample) {
      U32 outside{};
      for (int i = 0; i < 3; ++i) {
        const auto& start = edges_[i].start;
        outside |= values[i] + (sample == 0 ? 0U : start[sample][lane] - start[0][lane]);
      }
      const LaneMask covered = negative_lanes(as<I32>(outside)) ^ kAllLanes;
      block.set_covered(sample, covered);
      any |= covered;
    }
    return any != 0;
  }

  std::array<Edge<kSamples>, 3> edges_;
  I32 first_block_;
  I32 columns_;
  I32 rows_;
  LaneMask missed_ = 0;
  LaneMask whole_ = 0;
};

}  // namespace plumbline::detail::PLUMBLINE_ISA
