// Vectors of 32-bit lanes. Arithmetic, comparison and ?: are the compiler's vector extensions;
// lanes_x86.hpp and lanes_neon.hpp define the few operations that those lack.
#pragma once

#define PLUMBLINE_INLINE [[gnu::always_inline]] inline

namespace plumbline::detail::PLUMBLINE_ISA {

inline constexpr int kLanes = PLUMBLINE_LANES;

using F32 = float __attribute__((vector_size(4 * kLanes)));
using F64 = double __attribute__((vector_size(4 * kLanes)));  ///< half as many lanes
using I32 = std::int32_t __attribute__((vector_size(4 * kLanes)));
using U32 = std::uint32_t __attribute__((vector_size(4 * kLanes)));
using U16 = std::uint16_t __attribute__((vector_size(4 * kLanes)));

/// One bit for each lane.
using LaneMask = unsigned;
inline constexpr LaneMask kAllLanes = (1U << kLanes) - 1;

/// How many vectors a program works on at a time: enough to hide the cost of interpreting it, and
/// few enough that its registers stay in the first-level cache.
inline constexpr int kBatch = 256 / kLanes;

/// The same bits as another vector type.
template <class To, class From>
PLUMBLINE_INLINE To as(From vector) {
  return reinterpret_cast<To>(vector);
}

PLUMBLINE_INLINE F32 splat(float value) { return value - F32{}; }  // a sum would lose -0
PLUMBLINE_INLINE I32 splat(int value) { return value + I32{}; }
PLUMBLINE_INLINE F32 to_float(I32 value) { return __builtin_convertvector(value, F32); }

template <class Vector>
PLUMBLINE_INLINE Vector load_unaligned(const void* from) {
  Vector vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class Vector>
PLUMBLINE_INLINE void store_unaligned(void* to, Vector vector) {
  std::memcpy(to, &vector, sizeof vector);
}

template <int (*value_of)(int lane), int... kLane>
PLUMBLINE_INLINE I32 per_lane(std::integer_sequence<int, kLane...> /*lanes*/) {
  return I32{std::integral_constant<int, value_of(kLane)>::value...};
}

/// A constant vector.
template <int (*value_of)(int lane)>
PLUMBLINE_INLINE I32 per_lane() {
  return per_lane<value_of>(std::make_integer_sequence<int, kLanes>());
}

constexpr int lane_index(int lane) { return lane; }
constexpr int lane_bit(int lane) { return 1 << lane; }

/// Four vectors: the channels of a colour, or the four words of each lane's 16-byte group.
template <class Vector>
using Four = std::array<Vector, 4>;

}  // namespace plumbline::detail::PLUMBLINE_ISA

#if defined(__x86_64__)
#include "rasterizer/simd/lanes_x86.hpp"
#else
#include "rasterizer/simd/lanes_neon.hpp"
#endif

namespace plumbline::detail::PLUMBLINE_ISA {

PLUMBLINE_INLINE I32 least(I32 a, I32 b) { return a < b ? a : b; }
PLUMBLINE_INLINE I32 greatest(I32 a, I32 b) { return a > b ? a : b; }
PLUMBLINE_INLINE F32 magnitude(F32 x) { return as<F32>(as<I32>(x) & 0x7FFF'FFFF); }
PLUMBLINE_INLINE F32 clamp01(F32 x) { return least(greatest(x, F32{}), splat(1.0F)); }

/// The bits of `table[index]` for each lane, where an entry has 32.
PLUMBLINE_INLINE F32 gather(const void* table, I32 index) {
  I32 words;
  for (int lane = 0; lane < kLanes; ++lane) {
    words[lane] =
        load_unaligned<std::int32_t>(static_cast<const std::int32_t*>(table) + index[lane]);
  }
  return as<F32>(words);
}

/// Reads 16 bytes at `address(lane)` for each lane. Result i holds every lane's word i.
PLUMBLINE_INLINE Four<F32> load_groups(auto address) {
  return transpose({load_quarters<0>(address), load_quarters<1>(address), load_quarters<2>(address),
                    load_quarters<3>(address)});
}

/// The reverse of `load_groups`, to addresses `stride` bytes apart.
PLUMBLINE_INLINE void store_groups(char* first, std::size_t stride, const Four<F32>& words) {
  const Four<F32> groups = transpose(words);
  for (int i = 0; i < 4; ++i) store_quarters(first + i * stride, 4 * stride, groups[i]);
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
