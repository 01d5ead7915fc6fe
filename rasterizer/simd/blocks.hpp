// A block is the pixels that one vector holds: 2 x 2, 4 x 2 or 4 x 4. Each group of four lanes is
// a quad: top left, top right, bottom left, bottom right. A tile is stored block after block.
#pragma once

#include "rasterizer/simd/lanes.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

inline constexpr int kBlockWidth = kLanes == 4 ? 2 : 4;
inline constexpr int kBlockHeight = kLanes / kBlockWidth;
inline constexpr int kBlocksAcross = kTileSide / kBlockWidth;
inline constexpr int kBlocksDown = kTileSide / kBlockHeight;
inline constexpr int kTileBlocks = kBlocksAcross * kBlocksDown;

constexpr int lane_x(int lane) { return (lane & 1) + (lane >> 1 & 2); }
constexpr int lane_y(int lane) { return (lane >> 1 & 1) + (lane >> 2 & 2); }
constexpr int lane_at(int x, int y) { return (x & 1) + (y & 1) * 2 + (x & 2) * 2 + (y & 2) * 4; }

/// The part of a triangle in one block.
template <int kSamples>
struct Block {
  const TriangleRecord* triangle;
  unsigned index;  ///< within the tile
  std::array<std::conditional_t<kSamples == 1, LaneMask, std::uint16_t>, kSamples> covered;

  PLUMBLINE_INLINE LaneMask any_covered() const {
    LaneMask any = 0;
    for (const LaneMask mask : covered) any |= mask;
    return any;
  }

  PLUMBLINE_INLINE void set_whole(const TriangleRecord* of, unsigned at) {
    triangle = of;
    index = at;
    for (int sample = 0; sample < kSamples; ++sample) set_covered(sample, kAllLanes);
  }

  PLUMBLINE_INLINE void set_covered(int sample, LaneMask mask) {
    covered[sample] = static_cast<typename decltype(covered)::value_type>(mask);
  }
};

/// Within a pixel. One sample's is a constant.
template <int kSamples>
PLUMBLINE_INLINE std::array<ScreenPoint, kSamples> sample_positions(const Viewport& viewport) {
  std::array<ScreenPoint, kSamples> places = kSamplePositions<kSamples>;
  if constexpr (kSamples > 1) std::copy_n(viewport.samples.begin(), kSamples, places.begin());
  return places;
}

/// The screen positions of a tile's pixel centres, which are exact as floats.
class PixelCentres {
 public:
  PixelCentres(int left, int top) {
    for (int i = 0; i < kBlocksAcross; ++i) {
      x_[i] = to_float((left + i * kBlockWidth + per_lane<lane_x>()) * kSubpixels + kHalfPixel);
    }
    for (int i = 0; i < kBlocksDown; ++i) {
      y_[i] = to_float((top + i * kBlockHeight + per_lane<lane_y>()) * kSubpixels + kHalfPixel);
    }
  }

  PLUMBLINE_INLINE F32 x(unsigned block) const { return x_[block % kBlocksAcross]; }
  PLUMBLINE_INLINE F32 y(unsigned block) const { return y_[block / kBlocksAcross]; }

  // From the triangle's first corner.
  PLUMBLINE_INLINE F32 dx(unsigned block, const TriangleRecord& triangle) const {
    return x(block) - triangle.origin_x;
  }
  PLUMBLINE_INLINE F32 dy(unsigned block, const TriangleRecord& triangle) const {
    return y(block) - triangle.origin_y;
  }

 private:
  std::array<F32, kBlocksAcross> x_;
  std::array<F32, kBlocksDown> y_;
};

PLUMBLINE_INLINE F32 value_at(const Plane& plane, F32 dx, F32 dy) {
  return plane.origin + (plane.per_x * dx + plane.per_y * dy);
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
