#include "rasterizer/pixels/color.hpp"

#include <cmath>

#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/shader/elementary.hpp"

namespace plumbline::detail {
namespace {

/// IEC 61966-2-1's curve, from a level (0 to 255) to codes.
double decoded_level(double level) {
  const double value = level / 255;
  if (value <= 0.04045) return value / 12.92 * kLinearFull;
  return elementary::exp2(2.4 * elementary::log2((value + 0.055) / 1.055)) * kLinearFull;
}

SrgbTables make_srgb_tables() {
  const StandardFloats standard_floats;
  SrgbTables tables{};
  int code = 0;
  for (int level = 0; level < 256; ++level) {
    tables.decode[level] = static_cast<std::uint16_t>(std::rint(decoded_level(level)));
    const double next_level_from = decoded_level(level + 0.5);
    for (; code <= kLinearFull && code < next_level_from; ++code) {
      tables.encode[code] = static_cast<std::uint8_t>(level);
      tables.nearest_stored[code] = tables.decode[level];
    }
  }
  return tables;
}

}  // namespace

const SrgbTables& srgb_tables() {
  static const SrgbTables kTables = make_srgb_tables();
  return kTables;
}

Codes decode(Rgba8 stored, ColorSpace space) {
  if (space == ColorSpace::Gamma) return {stored[0], stored[1], stored[2], stored[kAlpha]};
  const auto& table = srgb_tables().decode;
  return {table[stored[0]], table[stored[1]], table[stored[2]], stored[kAlpha] << kLinearAlphaBits};
}

Rgba8 encode(const Codes& codes, ColorSpace space) {
  const auto byte = [](int value) { return static_cast<std::uint8_t>(value); };
  if (space == ColorSpace::Gamma) {
    return {byte(codes[0]), byte(codes[1]), byte(codes[2]), byte(codes[kAlpha])};
  }
  const auto& table = srgb_tables().encode;
  return {table[codes[0]], table[codes[1]], table[codes[2]],
          byte((codes[kAlpha] + (1 << (kLinearAlphaBits - 1))) >> kLinearAlphaBits)};
}

Rgba8 clear_color(const Target& target) {
  const StandardFloats standard_floats;
  const auto full = static_cast<float>(full_code(target.color_space));
  Codes codes{};
  for (int i = 0; i < 4; ++i)
    codes[i] = static_cast<int>(std::rint(clamp01(target.clear[i]) * full));
  return encode(codes, target.color_space);
}

namespace {

/// A template, so that a fixed count needs no division.
Rgba8 mean_of_codes(auto stored, ColorSpace space) {
  Codes sums{};
  for (const Rgba8 pixel : stored) {
    const Codes codes = decode(pixel, space);
    for (int i = 0; i < 4; ++i) sums[i] += codes[i];
  }
  const auto count = static_cast<int>(stored.size());
  for (int& sum : sums) sum = (sum + count / 2) / count;
  return encode(sums, space);
}

}  // namespace

Rgba8 mean_of(std::span<const Rgba8> stored, ColorSpace space) {
  return mean_of_codes(stored, space);
}

Rgba8 average(const std::array<Rgba8, 4>& stored, ColorSpace space) {
  return mean_of_codes(stored, space);
}

}  // namespace plumbline::detail
