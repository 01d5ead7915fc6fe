// Elementary functions from +, -, * and / in double, so that they are the same everywhere.
// Each is a Taylor series after range reduction, good to about 1e-13, far below a float's rounding.
// They have no branches, so that the tuned path's loops over them vectorise.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

namespace plumbline::detail::elementary {

/// The sum of coefficient(i) x^i for i below N, by Horner's rule.
template <int N, double (*coefficient)(int)>
[[gnu::always_inline]] inline double series(double x) {
  constexpr auto kCoefficients = [] {
    std::array<double, N> all{};
    for (int i = 0; i < N; ++i) all[i] = coefficient(i);
    return all;
  }();
  double sum = kCoefficients[N - 1];
#pragma GCC unroll 16
  for (int i = N - 2; i >= 0; --i) sum = sum * x + kCoefficients[i];
  return sum;
}

constexpr double inverse_factorial(int n) {
  double factorial = 1;
  for (int i = 2; i <= n; ++i) factorial *= i;
  return 1 / factorial;
}
constexpr double inverse_odd_factorial(int i) { return inverse_factorial(2 * i + 1); }
constexpr double inverse_odd(int i) { return 1.0 / (2 * i + 1); }

/// The angle is in whole turns, whose reduction is exact.
[[gnu::always_inline]] inline double sin_turns(double turns) {
  const double reduced = turns - std::rint(turns);
  const double size = std::fabs(reduced);
  const double folded = size > 0.25 ? 0.5 - size : size;
  const double x = std::copysign(folded, reduced) * (2 * std::numbers::pi);
  return x * series<11, inverse_odd_factorial>(-x * x);
}

[[gnu::always_inline]] inline double cos_turns(double turns) {
  return sin_turns(0.25 - std::fabs(turns - std::rint(turns)));
}

[[gnu::always_inline]] inline double sin(double x) {
  return sin_turns(x * (0.5 * std::numbers::inv_pi));
}

[[gnu::always_inline]] inline double cos(double x) {
  return cos_turns(x * (0.5 * std::numbers::inv_pi));
}

/// For results within a float's range; others come out too small or too large for one.
[[gnu::always_inline]] inline double exp2(double x) {
  constexpr double kLimit = 200;
  constexpr double kToInteger = 0x1.8p52;  // adding it leaves the rounded number in the low bits
  const double above = x < -kLimit ? -kLimit : x;
  const double bounded = above > kLimit ? kLimit : above;
  const double shifted = bounded + kToInteger;
  const auto power = std::bit_cast<double>((std::bit_cast<std::uint64_t>(shifted) + 1023) << 52);
  const double fraction = bounded - (shifted - kToInteger);
  return series<12, inverse_factorial>(fraction * std::numbers::ln2) * power;
}

/// Not for denormal doubles, which no float is.
[[gnu::always_inline]] inline double log2(double x) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  const auto bits = std::bit_cast<std::uint64_t>(x);
  const auto mantissa = std::bit_cast<double>((bits & 0xF'FFFF'FFFF'FFFF) | 0x3FF0'0000'0000'0000);
  const double exponent = std::bit_cast<double>((bits >> 52) | 0x4330'0000'0000'0000) - 0x1p52;
  const bool high = mantissa > std::numbers::sqrt2;
  const double m = high ? mantissa * 0.5 : mantissa;
  const double s = (m - 1) / (m + 1);  // ln m = 2 atanh s
  const double regular = (exponent - (high ? 1022 : 1023)) +
                         s * series<8, inverse_odd>(s * s) * (2 * std::numbers::log2e);
  const double not_positive = x == 0 ? -kInfinity : std::numeric_limits<double>::quiet_NaN();
  const double positive = x == kInfinity ? x : regular;
  return x > 0 ? positive : not_positive;
}

[[gnu::always_inline]] inline double atan2(double y, double x) {
  constexpr double kPi = std::numbers::pi;
  const double across = std::fabs(x);
  const double up = std::fabs(y);
  const bool steep = up > across;
  const double diagonal = up == 0 ? 0 : 1;
  const double quotient = (steep ? across : up) / (steep ? up : across);
  const double ratio = up == across ? diagonal : quotient;
  const bool high = ratio > std::numbers::sqrt2 - 1;
  const double t = high ? (ratio - 1) / (ratio + 1) : ratio;
  const double octant = (high ? kPi / 4 : 0) + t * series<16, inverse_odd>(-t * t);
  const double quadrant = steep ? kPi / 2 - octant : octant;
  return std::copysign(std::copysign(1.0, x) < 0 ? kPi - quadrant : quadrant, y);
}

}  // namespace plumbline::detail::elementary
