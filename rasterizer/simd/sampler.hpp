// Filters a batch of the usual lookups. plain/sampler.cpp is the definition.
#pragma once

#include "rasterizer/simd/interpreter.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

/// Where a vector of lookups reads one level, and how it weighs what it reads.
struct Footprint {
  I32 entry;         ///< of the left column, in the packed texture
  I32 left_weights;  ///< the upper texel's in the low half, the lower one's in the high half
  I32 right_weights;
};

/// A mip level, for each lane.
struct LevelLanes {
  I32 width;
  I32 height;
  I32 first_entry;
};

/// The coordinate's place within one period of the wrap mode, from 0 to 1.
template <Wrap kWrap>
PLUMBLINE_INLINE F32 within_period(F32 coordinate) {
  if constexpr (kWrap == Wrap::Clamp) return clamp01(coordinate);
  if constexpr (kWrap == Wrap::Mirror) coordinate *= 0.5F;
  return greatest(coordinate - round_down(coordinate), F32{});
}

template <Wrap kWrap>
PLUMBLINE_INLINE I32 texel_position(F32 place, I32 size) {
  const I32 period = size << (kFractionBits + (kWrap == Wrap::Mirror ? 1 : 0));
  const I32 position = round_to_int(place * to_float(period));
  return kWrap == Wrap::Mirror ? least(position, period - position) : position;
}

/// By the fractions of the positions `s` and `t`.
PLUMBLINE_INLINE Footprint weigh(I32 entry, I32 s, I32 t) {
  const U16 rows = as<U16>((as<I32>(low_byte_twice(t)) ^ 0xFF) + 1);  // 256 - down, and down
  const U16 right = (rows * low_byte_twice(s)) >> 2;
  return {entry, as<I32>((rows << (kFractionBits - 2)) - right), as<I32>(right)};
}

template <Wrap kWrap, bool kNearest>
PLUMBLINE_INLINE Footprint find_footprint(F32 u, F32 v, const LevelLanes& level) {
  // Half a texel back to the centres, and a whole one on for the border.
  constexpr int kShift = kNearest ? 0 : kFractions / 2;
  const I32 s = texel_position<kWrap>(u, level.width) + kShift;
  const I32 t = texel_position<kWrap>(v, level.height) + kShift;
  const I32 entry =
      level.first_entry + dot_halves(t >> kFractionBits, level.width + 2) + (s >> kFractionBits);
  if constexpr (kNearest) return {entry, I32{}, splat(kWholeWeight << 16)};
  return weigh(entry, s, t);
}

/// The sums of weights times codes.
template <ColorSpace kSpace>
PLUMBLINE_INLINE Four<F32> filter(const std::uint32_t* words, const Footprint& footprint) {
  // From memory, which is cheaper than taking lanes out of a vector.
  const auto* entries = reinterpret_cast<const std::uint32_t*>(&footprint.entry);
  Four<I32> left;
  Four<I32> right;
  if constexpr (kSpace == ColorSpace::Gamma) {
    const Four<F32> bytes =
        load_groups([=](int lane) { return words + 2 * std::size_t{entries[lane]}; });
    for (int i = 0; i < 2; ++i) {
      left[2 * i] = as<I32>(as<U16>(bytes[i]) & 0xFF);
      left[2 * i + 1] = as<I32>(as<U16>(bytes[i]) >> 8);
      right[2 * i] = as<I32>(as<U16>(bytes[2 + i]) & 0xFF);
      right[2 * i + 1] = as<I32>(as<U16>(bytes[2 + i]) >> 8);
    }
  } else {
    const Four<F32> first =
        load_groups([=](int lane) { return words + 4 * std::size_t{entries[lane]}; });
    const Four<F32> second =
        load_groups([=](int lane) { return words + 4 * std::size_t{entries[lane]} + 4; });
    for (int i = 0; i < 4; ++i) {
      left[i] = as<I32>(first[i]);
      right[i] = as<I32>(second[i]);
    }
  }
  Four<F32> sums;
  for (int i = 0; i < 4; ++i) {
    sums[i] = to_float(dot_halves(left[i], footprint.left_weights) +
                       dot_halves(right[i], footprint.right_weights));
  }
  return sums;
}

PLUMBLINE_INLINE I32 detail_of_footprint(F32 squared_step) {
  const I32 bits = as<I32>(least(squared_step, splat(kLargestFootprint)));
  const F32 m = as<F32>((bits & 0x7F'FFFF) | 0x3F80'0000) - 1;
  const auto& c = kLevelPolynomial;
  const I32 fraction = round_to_int(m * (c[0] + m * (c[1] + m * (c[2] + m * c[3]))));
  return ((bits >> 23) - 127) * (kFractions / 2) + fraction;
}

PLUMBLINE_INLINE I32 level_of_detail(F32 squared_step, int last_level) {
  return least(detail_of_footprint(squared_step), splat(last_level * kFractions));
}

/// A batch of lookups. The results may share memory with the coordinates.
struct Lookups {
  const F32* u;
  const F32* v;
  const F32* squared_steps;  ///< only for mipmaps
  Four<F32*> results;
  int count;
};

template <ColorSpace kSpace>
void filter_one_level(const PackedTexture& texture, const Footprint* footprints,
                      const Lookups lookups) {
  const std::uint32_t* const words = texture.words.data();
  for (int i = 0; i < lookups.count; ++i) {
    const Four<F32> sums = filter<kSpace>(words, footprints[i]);
    for (int c = 0; c < 4; ++c) lookups.results[c][i] = sums[c] * filtered_unit(kSpace);
  }
}

template <ColorSpace kSpace, Wrap kWrap, bool kNearest>
void sample_level_zero(const PackedTexture& texture, const Lookups lookups) {
  std::array<Footprint, kBatch> footprints;
  const LevelLanes level{splat(texture.width), splat(texture.height), I32{}};
  for (int i = 0; i < lookups.count; ++i) {
    footprints[i] = find_footprint<kWrap, kNearest>(within_period<kWrap>(lookups.u[i]),
                                                    within_period<kWrap>(lookups.v[i]), level);
  }
  filter_one_level<kSpace>(texture, footprints.data(), lookups);
}

PLUMBLINE_INLINE LevelLanes level_lanes(const PackedTexture& texture, I32 level) {
  return {greatest(texture.width >> level, splat(1)), greatest(texture.height >> level, splat(1)),
          look_up(texture.first_entry, level)};
}

template <ColorSpace kSpace, Wrap kWrap>
void sample_mipmaps(const PackedTexture& texture, const Lookups lookups) {
  const int last_level = texture.level_count - 1;
  std::array<I32, kBatch> details;
  const int first_detail = level_of_detail(lookups.squared_steps[0], last_level)[0];
  I32 differences{};
  for (int i = 0; i < lookups.count; ++i) {
    details[i] = level_of_detail(lookups.squared_steps[i], last_level);
    differences |= details[i] ^ first_detail;
  }
  if (first_detail == 0 && negative_lanes(-differences) == 0) {
    return sample_level_zero<kSpace, kWrap, false>(texture, lookups);
  }

  std::array<std::array<Footprint, 2>, kBatch> footprints;
  const auto find_footprints = [&](auto levels_of) {
    for (int i = 0; i < lookups.count; ++i) {
      const F32 u = within_period<kWrap>(lookups.u[i]);
      const F32 v = within_period<kWrap>(lookups.v[i]);
      for (int coarser = 0; coarser < 2; ++coarser) {
        footprints[i][coarser] = find_footprint<kWrap, false>(u, v, levels_of(i, coarser));
      }
    }
  };
  if (negative_lanes(-(differences >> kFractionBits)) == 0) {
    const int level = first_detail >> kFractionBits;
    const std::array<LevelLanes, 2> shared{
        level_lanes(texture, splat(level)),
        level_lanes(texture, splat(std::min(level + 1, last_level)))};
    find_footprints([=](int /*vector*/, int coarser) { return shared[coarser]; });
  } else {
    find_footprints([&](int vector, int coarser) {
      return level_lanes(texture, (details[vector] + coarser * (kFractions - 1)) >> kFractionBits);
    });
  }
  const std::uint32_t* const words = texture.words.data();
  for (int i = 0; i < lookups.count; ++i) {
    const Four<F32> fine = filter<kSpace>(words, footprints[i][0]);
    const Four<F32> coarse = filter<kSpace>(words, footprints[i][1]);
    const F32 weight = to_float(details[i] & (kFractions - 1)) * (1.0F / kFractions);
    for (int c = 0; c < 4; ++c) {
      lookups.results[c][i] = (fine[c] + (coarse[c] - fine[c]) * weight) * filtered_unit(kSpace);
    }
  }
}

template <ColorSpace kSpace, Wrap kWrap>
void sample_wrapped(const LaneTexture& texture, const Lookups& lookups) {
  if (texture.packed->level_count > 1)
    return sample_mipmaps<kSpace, kWrap>(*texture.packed, lookups);
  if (texture.reads_one_texel) {
    return sample_level_zero<kSpace, kWrap, true>(*texture.packed, lookups);
  }
  sample_level_zero<kSpace, kWrap, false>(*texture.packed, lookups);
}

template <ColorSpace kSpace>
void sample(const LaneTexture& texture, const Lookups& lookups) {
  switch (texture.wrap[0]) {
    case Wrap::Repeat: return sample_wrapped<kSpace, Wrap::Repeat>(texture, lookups);
    case Wrap::Clamp: return sample_wrapped<kSpace, Wrap::Clamp>(texture, lookups);
    default: return sample_wrapped<kSpace, Wrap::Mirror>(texture, lookups);
  }
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
