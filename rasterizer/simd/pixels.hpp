// How a tile holds the colours of one sample of a block.
#pragma once

#include "rasterizer/simd/lanes.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

template <ColorSpace kSpace>
struct Pixels;

/// The stored bytes.
template <>
struct Pixels<ColorSpace::Gamma> {
  I32 bytes;

  /// Clamps the codes to their range.
  PLUMBLINE_INLINE static Pixels nearest_to(const Four<I32>& codes, const SrgbTables* /*tables*/) {
    return {pack_bytes(codes)};
  }

  PLUMBLINE_INLINE Four<I32> codes() const {
    return {bytes & 0xFF, bytes >> 8 & 0xFF, bytes >> 16 & 0xFF, as<I32>(as<U32>(bytes) >> 24)};
  }

  PLUMBLINE_INLINE Pixels plus(const Four<I32>& added, const SrgbTables* /*tables*/) const {
    return {add_bytes(bytes, pack_bytes(added))};
  }

  PLUMBLINE_INLINE void assign(LaneMask mask, Pixels other) {
    bytes = choose(mask, other.bytes, bytes);
  }

  /// All bits set in these channels.
  PLUMBLINE_INLINE static Pixels bits_of(const std::array<bool, 4>& channels) {
    int bits = 0;
    for (int c = 0; c < 4; ++c) bits |= channels[c] ? 0xFF << 8 * c : 0;
    return {splat(bits)};
  }

  PLUMBLINE_INLINE void take_bits(Pixels bits, Pixels other) {
    bytes ^= (bytes ^ other.bytes) & bits.bytes;
  }

  PLUMBLINE_INLINE I32 stored_bytes(const SrgbTables* /*tables*/) const { return bytes; }
};

/// The codes that the stored bytes decode to, so that a blend needs one table and not two.
template <>
struct Pixels<ColorSpace::Linear> {
  I32 red_green;
  I32 blue_alpha;

  /// The codes must not be negative.
  PLUMBLINE_INLINE static Pixels nearest_to(const Four<I32>& codes, const SrgbTables* tables) {
    constexpr int kAlphaStep = 1 << kLinearAlphaBits;
    Four<I32> kept;
    for (int i = 0; i < 4; ++i) kept[i] = least(codes[i], splat(kLinearFull));
    for (int i = 0; i < kAlpha; ++i) kept[i] = look_up(tables->nearest_stored.data(), kept[i]);
    kept[kAlpha] = (kept[kAlpha] + kAlphaStep / 2) & -kAlphaStep;
    return {kept[0] | kept[1] << 16, kept[2] | kept[3] << 16};
  }

  PLUMBLINE_INLINE Four<I32> codes() const {
    return {red_green & 0xFFFF, red_green >> 16, blue_alpha & 0xFFFF, blue_alpha >> 16};
  }

  PLUMBLINE_INLINE Pixels plus(const Four<I32>& added, const SrgbTables* tables) const {
    Four<I32> sums = codes();
    for (int i = 0; i < 4; ++i) sums[i] += added[i];
    return nearest_to(sums, tables);
  }

  PLUMBLINE_INLINE void assign(LaneMask mask, Pixels other) {
    red_green = choose(mask, other.red_green, red_green);
    blue_alpha = choose(mask, other.blue_alpha, blue_alpha);
  }

  PLUMBLINE_INLINE static Pixels bits_of(const std::array<bool, 4>& channels) {
    const auto pair = [&](int c) {
      return (channels[c] ? 0xFFFF : 0) | (channels[c + 1] ? ~0xFFFF : 0);
    };
    return {splat(pair(0)), splat(pair(2))};
  }

  PLUMBLINE_INLINE void take_bits(Pixels bits, Pixels other) {
    red_green ^= (red_green ^ other.red_green) & bits.red_green;
    blue_alpha ^= (blue_alpha ^ other.blue_alpha) & bits.blue_alpha;
  }

  PLUMBLINE_INLINE I32 stored_bytes(const SrgbTables* tables) const {
    Four<I32> channels = codes();
    for (int i = 0; i < kAlpha; ++i) channels[i] = look_up(tables->encode.data(), channels[i]);
    channels[kAlpha] >>= kLinearAlphaBits;
    return pack_bytes(channels);
  }
};

/// Gamma colour needs no tables, and does not pay for making them.
template <ColorSpace kSpace>
const SrgbTables* tables_for() {
  return kSpace == ColorSpace::Linear ? &srgb_tables() : nullptr;
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
