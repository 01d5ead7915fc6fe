// Colours as ranges, four channels at a time, on a scale of 0 to 255.
#pragma once

#include <bit>
#include <cstdint>
#include <plumbline/image.hpp>

namespace plumbline::detail::oracle {

/// Red, green, blue and alpha. GCC and Clang keep these in one vector register on every CPU.
using Channels = float __attribute__((vector_size(16)));
using WholeChannels = std::int32_t __attribute__((vector_size(16)));

inline constexpr float kFullLevel = 255;

inline Channels splat(float value) { return Channels{value, value, value, value}; }
inline Channels lesser(Channels a, Channels b) { return a < b ? a : b; }
inline Channels greater(Channels a, Channels b) { return a > b ? a : b; }
inline Channels magnitude(Channels a) { return greater(a, -a); }
inline Channels clamp_levels(Channels a) { return lesser(greater(a, splat(0)), splat(kFullLevel)); }
inline Channels mix(Channels a, Channels b, float t) { return a + (b - a) * t; }

/// For values from 0 to 256.
inline Channels whole_below(Channels a) {
  return __builtin_convertvector(__builtin_convertvector(a, WholeChannels), Channels);
}
inline Channels whole_above(Channels a) { return 256 - whole_below(256 - a); }

inline Channels channels_of(Rgba8 bytes) {
  const auto word = std::bit_cast<std::int32_t>(bytes);
  static_assert(std::endian::native == std::endian::little);
  const WholeChannels masked =
      WholeChannels{word, word, word, word >> 8} & WholeChannels{0xFF, 0xFF00, 0xFF0000, 0xFF0000};
  return __builtin_convertvector(masked, Channels) * Channels{1, 0x1p-8F, 0x1p-16F, 0x1p-16F};
}

inline Rgba8 bytes_of(Channels levels) {
  const auto byte = [&](int i) { return static_cast<std::uint8_t>(levels[i]); };
  return {byte(0), byte(1), byte(2), byte(3)};
}

inline Rgba8 premultiplied(Rgba8 color) {
  for (int i = 0; i < 3; ++i)
    color[i] = static_cast<std::uint8_t>((color[i] * color[3] + 127) / 255);
  return color;
}

struct ColorRange {
  Channels low;
  Channels high;

  static ColorRange point(Channels value) { return {value, value}; }
  static ColorRange anything() { return {splat(0), splat(kFullLevel)}; }
  static ColorRange nothing() { return {splat(kFullLevel), splat(0)}; }

  void include(Channels value) { include({value, value}); }
  void include(const ColorRange& other) {
    low = lesser(low, other.low);
    high = greater(high, other.high);
  }
  ColorRange within(const ColorRange& bounds) const {
    return {lesser(greater(low, bounds.low), bounds.high),
            greater(lesser(high, bounds.high), bounds.low)};
  }
  Channels centre() const { return (low + high) * 0.5F; }
  Channels radius() const { return (high - low) * 0.5F; }
};

/// The whole levels that lie within `tolerance` of the range, which is from 0 to 255. Rounding so,
/// and not adding the tolerance to the width, is what keeps a deep stack of layers sharp.
inline ColorRange whole_levels(const ColorRange& range, Channels tolerance) {
  return {whole_above(clamp_levels(range.low - tolerance)),
          whole_below(clamp_levels(range.high + tolerance))};
}

/// A value that a GPU may or may not round to 8 bits.
inline ColorRange maybe_rounded(ColorRange range, Channels tolerance) {
  range.include(whole_levels(range, tolerance));
  return range;
}

}  // namespace plumbline::detail::oracle
