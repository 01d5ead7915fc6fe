// Stored bytes, and the integer "codes" that filtering and blending work on.
// In gamma colour a code is the byte. In linear colour it is the decoded value in 32640ths:
// 255 * 128, so that alpha is exact and a code fits a signed 16-bit multiply.
#pragma once

#include <array>
#include <cstdint>
#include <plumbline/scene.hpp>
#include <span>

namespace plumbline::detail {

inline constexpr int kAlpha = 3;
inline constexpr int kGammaFull = 255;
inline constexpr int kLinearAlphaBits = 7;
inline constexpr int kLinearFull = kGammaFull << kLinearAlphaBits;

using Color = std::array<float, 4>;
using Codes = std::array<int, 4>;

struct SrgbTables {
  std::array<std::uint16_t, 256> decode;
  std::array<std::uint8_t, kLinearFull + 1> encode;
  /// decode[encode[code]], with a spare entry so that SIMD may read 32 bits at the last.
  std::array<std::uint16_t, kLinearFull + 2> nearest_stored;
};

const SrgbTables& srgb_tables();

/// The code of 1.0.
constexpr int full_code(ColorSpace space) {
  return space == ColorSpace::Linear ? kLinearFull : kGammaFull;
}

/// The value of code 1.
constexpr float code_unit(ColorSpace space) { return 1 / static_cast<float>(full_code(space)); }

static_assert(code_unit(ColorSpace::Gamma) * kGammaFull == 1 &&
              code_unit(ColorSpace::Linear) * kLinearFull == 1);

Codes decode(Rgba8 stored, ColorSpace space);
Rgba8 encode(const Codes& codes, ColorSpace space);

/// The clear colour as stored: the same bytes as a fragment of that colour would leave.
Rgba8 clear_color(const Target& target);

/// The mean of the codes, rounded half up: for mipmaps, and for resolving four samples.
Rgba8 mean_of(std::span<const Rgba8> stored, ColorSpace space);
Rgba8 average(const std::array<Rgba8, 4>& stored, ColorSpace space);

}  // namespace plumbline::detail
