// The stages between coverage and blending, each a loop over a list of blocks.
#pragma once

#include "rasterizer/simd/blocks.hpp"
#include "rasterizer/simd/interpreter.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

template <int kSamples>
std::span<Block<kSamples>> without_empty(std::span<Block<kSamples>> blocks) {
  std::size_t kept = 0;
  for (const Block<kSamples> block : blocks) {
    blocks[kept] = block;
    kept += block.any_covered() != 0 ? 1 : 0;
  }
  return blocks.first(kept);
}

/// The offsets from the triangle's first corner, times w.
struct ScaledOffsets {
  F32 x;
  F32 y;

  PLUMBLINE_INLINE static ScaledOffsets of(F32 dx, F32 dy, const Plane& inverse_w) {
    const F32 w = 1 / greatest(value_at(inverse_w, dx, dy), splat(kLeastW));
    return {dx * w, dy * w};
  }
};

/// Interpolates `kCount` varyings from the `first`. With `kOneTriangle` their planes stay in
/// registers.
template <int kCount, bool kOneTriangle, int kSamples>
[[gnu::noinline]] void interpolate_some(std::span<const Block<kSamples>> blocks,
                                        const ScaledOffsets* offsets, int first, F32* registers) {
  std::array<Plane, kCount> shared{};
  if constexpr (kOneTriangle)
    std::copy_n(blocks[0].triangle->varyings() + first, kCount, shared.begin());
  registers += first * Batch::kPitch;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    const Plane* const planes =
        kOneTriangle ? shared.data() : blocks[i].triangle->varyings() + first;
    const F32 x = offsets[i].x;
    const F32 y = offsets[i].y;
    for (int k = 0; k < kCount; ++k) registers[k * Batch::kPitch + i] = value_at(planes[k], x, y);
  }
}

/// Loads the varyings into the first registers. `Triangle::interpolate` is the definition.
template <bool kOneTriangle, int kSamples>
[[gnu::noinline]] void interpolate(std::span<const Block<kSamples>> blocks,
                                   const PixelCentres& centres, F32* registers, int count) {
  // A loop of its own, so that nothing waits for the divisions.
  std::array<ScaledOffsets, kBatch> offsets;
  const TriangleRecord shared = *blocks[0].triangle;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    const TriangleRecord& triangle = kOneTriangle ? shared : *blocks[i].triangle;
    const auto [x, y] =
        ScaledOffsets::of(centres.dx(blocks[i].index, triangle),
                          centres.dy(blocks[i].index, triangle), triangle.inverse_w);
    offsets[i].x = x;
    offsets[i].y = y;
  }
  constexpr int kMost = kLanes == 16 ? 6 : 3;  // as many planes as fit in registers
  int done = 0;
  for (; count - done >= kMost; done += kMost) {
    interpolate_some<kMost, kOneTriangle>(blocks, offsets.data(), done, registers);
  }
  for (; count - done >= 2; done += 2)
    interpolate_some<2, kOneTriangle>(blocks, offsets.data(), done, registers);
  if (done < count) interpolate_some<1, kOneTriangle>(blocks, offsets.data(), done, registers);
}

/// Loads again those varyings that are without perspective, or at the centroid.
template <int kSamples>
[[gnu::noinline]] void interpolate_unusual(std::span<const Block<kSamples>> blocks,
                                           const PixelCentres& centres, const Batch& batch,
                                           const VaryingModes& modes, const Viewport& viewport) {
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    const Block<kSamples>& block = blocks[i];
    const TriangleRecord& triangle = *block.triangle;
    const ScaledOffsets centre{centres.dx(block.index, triangle),
                               centres.dy(block.index, triangle)};
    LaneMask whole = kAllLanes;
    for (const LaneMask mask : block.covered) whole &= mask;
    ScaledOffsets centroid = centre;
    for (int sample = kSamples - 1; sample >= 0; --sample) {
      const ScreenPoint place = viewport.samples[sample];
      const LaneMask moved = block.covered[sample] & ~whole;
      centroid = {choose(moved, centre.x - static_cast<float>(kHalfPixel - place.x), centroid.x),
                  choose(moved, centre.y - static_cast<float>(kHalfPixel - place.y), centroid.y)};
    }
    const ScaledOffsets scaled = ScaledOffsets::of(centroid.x, centroid.y, triangle.inverse_w);
    for (std::uint64_t left = modes.no_perspective | modes.centroid; left != 0; left &= left - 1) {
      const int k = __builtin_ctzll(left);
      const ScaledOffsets& at = !has_bit(modes.no_perspective, k) ? scaled
                                : has_bit(modes.centroid, k)      ? centroid
                                                                  : centre;
      batch[k][i] = value_at(triangle.varyings()[k], at.x, at.y);
    }
  }
}

/// Any but `PointU` and `PointV`, which are varyings here.
template <int kSamples>
[[gnu::noinline]] void load_builtin(std::span<const Block<kSamples>> blocks,
                                    const PixelCentres& centres, FragmentValue value, F32* target,
                                    const DrawSetup& draw, int height) {
  constexpr float kPixel = 1.0F / kSubpixels;
  for (const Block<kSamples>& block : blocks) {
    const TriangleRecord& triangle = *block.triangle;
    const auto at_centre = [&](const Plane& plane) {
      return value_at(plane, centres.dx(block.index, triangle), centres.dy(block.index, triangle));
    };
    switch (value) {
      case FragmentValue::PixelX: *target = centres.x(block.index) * kPixel; break;
      case FragmentValue::PixelY:
        *target = centres.y(block.index) * kPixel;
        if (draw.y_runs_up) *target = static_cast<float>(height) - *target;
        break;
      case FragmentValue::Depth: *target = clamp01(at_centre(triangle.depth)); break;
      case FragmentValue::InverseW:
        *target = greatest(at_centre(triangle.inverse_w), splat(kLeastW));
        break;
      default:
        *target = splat(triangle.is_clockwise() == draw.assembly.front_is_clockwise ? 1.0F : 0.0F);
    }
    ++target;
  }
}

/// Uncovers the samples for which the fragment has too little alpha.
template <int kSamples>
[[gnu::noinline]] void cover_by_alpha(std::span<Block<kSamples>> blocks, const auto& colors) {
  for (int i = 0; i < static_cast<int>(blocks.size()); ++i) {
    const F32 alpha = colors.channel(i, kAlpha);
    for (int sample = 0; sample < kSamples; ++sample) {
      const LaneMask kept = negative_lanes(alpha >= coverage_threshold(sample, kSamples));
      blocks[i].set_covered(sample, blocks[i].covered[sample] & kept);
    }
  }
}

/// Uncovers the fragments that the shader or the alpha cutoff discards.
template <int kSamples>
void discard(std::span<Block<kSamples>> blocks, const F32* discarded, const auto& colors,
             float alpha_cutoff) {
  for (int i = 0; i < static_cast<int>(blocks.size()); ++i) {
    LaneMask gone = negative_lanes(clamp01(colors.channel(i, kAlpha)) < alpha_cutoff);
    if (discarded != nullptr) gone |= negative_lanes(discarded[i] != 0);
    for (int sample = 0; sample < kSamples; ++sample) {
      blocks[i].set_covered(sample, blocks[i].covered[sample] & ~gone);
    }
  }
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
