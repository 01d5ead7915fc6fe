#include "verdict/range/target/srgb_range.hpp"

#include <cmath>
#include <span>

namespace plumbline::detail::oracle {
namespace {

Channels root_of_fraction(Channels linear) {
  const Channels fraction = clamp_levels(linear) / kFullLevel;
  return Channels{std::sqrt(fraction[0]), std::sqrt(fraction[1]), std::sqrt(fraction[2]), 0};
}

/// Interpolates in a table, and takes alpha from `original`.
Channels colors_from(std::span<const float> table, Channels place, Channels original) {
  const WholeChannels i = __builtin_convertvector(place, WholeChannels);
  const Channels from = {table[i[0]], table[i[1]], table[i[2]], original[3]};
  const Channels to = {table[i[0] + 1], table[i[1] + 1], table[i[2] + 1], original[3]};
  return clamp_levels(from + (to - from) * (place - whole_below(place)));
}

}  // namespace

double srgb_to_linear(double level) {
  const double x = level / 255;
  return 255 * (x <= 0.04045 ? x / 12.92 : std::pow((x + 0.055) / 1.055, 2.4));
}

double linear_to_srgb(double value) {
  const double x = value / 255;
  return 255 * (x <= 0.0031308 ? x * 12.92 : 1.055 * std::pow(x, 1 / 2.4) - 0.055);
}

const SrgbCurve& SrgbCurve::get() {
  static const SrgbCurve kCurve;
  return kCurve;
}

SrgbCurve::SrgbCurve() {
  for (int level = 0; level <= 256; ++level) {
    decoded_[level] = static_cast<float>(srgb_to_linear(level));
  }
  for (int i = 0; i < kSteps + 2; ++i) {
    encoded_[i] = static_cast<float>(linear_to_srgb(255.0 * i * i / (kSteps * kSteps)));
  }
}

Channels SrgbCurve::decode(Channels stored) const { return colors_from(decoded_, stored, stored); }

Channels SrgbCurve::encode(Channels linear) const {
  return colors_from(encoded_, root_of_fraction(linear) * float{kSteps}, linear);
}

Channels SrgbCurve::decoding_error(const ColorRange& linear, float tolerance) {
  // The slope at x is (2.4 / 1.055) x^(7/12), and x^(1/12) <= (5 + sqrt x) / 6. It is concave, so
  // the slope at a mean bounds the mean of the slopes; the toe's slope is added for dark texels.
  const Channels root = root_of_fraction(linear.high);
  const Channels slope = (2.4F / 1.055F / 6) * root * (5 + root) + 1 / 12.92F;
  Channels error =
      lesser(slope, clamp_levels(lesser(linear.high, kFullLevel - linear.low))) * tolerance;
  error[3] = 0;
  return error;
}

}  // namespace plumbline::detail::oracle
