// Runs one of the usual lookups for a batch.
#pragma once

#include "rasterizer/simd/sampler.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

/// The squared length, in texels of level 0, of each quad's longer step; at least 1.
PLUMBLINE_INLINE F32 squared_step(F32 u, F32 v, float width, float height) {
  const F32 du = (u - from_quad_lane<0>(u)) * width;
  const F32 dv = (v - from_quad_lane<0>(v)) * height;
  const F32 steps = greatest(du * du + dv * dv, splat(1.0F));
  return greatest(from_quad_lane<1>(steps), from_quad_lane<2>(steps));
}

#if PLUMBLINE_LANES > 4

/// Small triangles leave most lanes of their blocks empty. This packs the covered ones together
/// for filtering, and spreads the results out again.
template <ColorSpace kSpace>
[[gnu::noinline]] void sample_packed(const LaneTexture& texture, const LaneMask* masks,
                                     const Lookups lookups) {
  std::array<std::array<F32, kBatch + 1>, 4> packed;
  const auto lane = [&](int stream, int index) {
    return reinterpret_cast<float*>(packed[stream].data()) + index;
  };
  int count = 0;
  for (int i = 0; i < lookups.count; ++i) {
    const LaneMask covered = masks[i];
    store_unaligned(lane(0, count), compress(covered, lookups.u[i]));
    store_unaligned(lane(1, count), compress(covered, lookups.v[i]));
    store_unaligned(lane(2, count), compress(covered, lookups.squared_steps[i]));
    count += __builtin_popcount(covered);
  }
  for (int stream = 0; stream < 4; ++stream) store_unaligned(lane(stream, count), splat(1.0F));

  const Four<F32*> streams{packed[0].data(), packed[1].data(), packed[2].data(), packed[3].data()};
  sample<kSpace>(texture,
                 {streams[0], streams[1], streams[2], streams, (count + kLanes - 1) / kLanes});

  count = 0;
  for (int i = 0; i < lookups.count; ++i) {
    const LaneMask covered = masks[i];
    for (int c = 0; c < 4; ++c) {
      lookups.results[c][i] = expand(covered, load_unaligned<F32>(lane(c, count)));
    }
    count += __builtin_popcount(covered);
  }
}

inline bool mostly_empty(const LaneMask* masks, int count) {
  int covered = 0;
  for (int i = 0; i < count; ++i) covered += __builtin_popcount(masks[i]);
  return 5 * covered < 3 * kLanes * count;
}

#endif

/// `covered` is null, or has a mask for each vector of the lanes whose results are read.
template <ColorSpace kSpace>
[[gnu::noinline]] void sample_usual(const LaneTexture& texture, const Batch& batch,
                                    const LaneLookup& lookup,
                                    [[maybe_unused]] const LaneMask* covered) {
  std::array<F32, kBatch> squared_steps;
  const auto& results = lookup.results;
  const Lookups lookups{
      batch[lookup.coordinates[0]],
      batch[lookup.coordinates[1]],
      squared_steps.data(),
      {batch[results[0]], batch[results[1]], batch[results[2]], batch[results[3]]},
      batch.count};
  if (texture.packed->level_count > 1) {
    const auto width = static_cast<float>(texture.packed->width);
    const auto height = static_cast<float>(texture.packed->height);
    for (int i = 0; i < lookups.count; ++i) {
      squared_steps[i] = squared_step(lookups.u[i], lookups.v[i], width, height);
    }
#if PLUMBLINE_LANES > 4
    if (covered != nullptr && mostly_empty(covered, batch.count)) {
      return sample_packed<kSpace>(texture, covered, lookups);
    }
#endif
  }
  sample<kSpace>(texture, lookups);
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
