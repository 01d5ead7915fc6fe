// Interval arithmetic over what a GPU may compute. Ends are doubles, whose own rounding is 2^29
// times finer than any error that is modelled. A result always holds the exact real answer, so it
// also covers fused multiply-adds and any extra precision.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <plumbline/detail/operation.hpp>

#include "verdict/interval/precision.hpp"

namespace plumbline::detail::oracle {

inline constexpr double kEndless = std::numeric_limits<double>::infinity();

struct Interval {
  double low = 0;
  double high = 0;
  bool nan = false;  ///< it may be NaN too; with `low > high`, it must be

  static Interval point(double value) {
    return std::isnan(value) ? only_nan() : Interval{value, value};
  }
  static Interval around(double centre, double radius) {
    return {centre - radius, centre + radius};
  }
  static Interval anything() { return {-kEndless, kEndless, true}; }
  static Interval only_nan() { return {kEndless, -kEndless, true}; }
  /// What `hull` starts from.
  static Interval nothing() { return {kEndless, -kEndless}; }

  bool is_only_nan() const { return low > high; }
  bool is_point() const { return low == high && !nan; }
  bool is_zero() const { return low == 0 && high == 0; }
  bool is_bounded() const { return std::abs(high - low) < kEndless; }
  bool is_power_of_two() const {
    return is_point() && std::isnormal(low) && std::bit_cast<std::uint64_t>(low) << 12 == 0;
  }
  bool contains(double value) const { return low <= value && value <= high; }
  double magnitude() const { return std::max(std::abs(low), std::abs(high)); }
  double centre() const { return (low + high) / 2; }
  double radius() const { return (high - low) / 2; }

  Interval widened(double by) const { return {low - by, high + by, nan}; }
  Interval operator-() const { return {-high, -low, nan}; }
  /// With no rounding.
  Interval operator+(const Interval& other) const {
    return {low + other.low, high + other.high, nan || other.nan};
  }
};

inline Interval hull(const Interval& a, const Interval& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high), a.nan || b.nan};
}

/// The part of `a` that `bounds` holds, or else the end of `bounds` that is nearest to it.
inline Interval overlap(const Interval& a, const Interval& bounds) {
  const auto held = [&](double end) { return std::min(std::max(end, bounds.low), bounds.high); };
  return {held(a.low), held(a.high), a.nan};
}

// Of a condition. One that a loop carries may be wider than from 0 to 1.
inline bool may_hold(const Interval& condition) { return condition.high > 0; }
inline bool may_fail(const Interval& condition) { return condition.low <= 0; }

/// Allows for flushing to zero and for overflow.
Interval at_format_limits(Interval value, const Arithmetic& arithmetic);

/// `exact` after an operation with this relative error.
inline Interval with_error(const Interval& exact, double error, const Arithmetic& arithmetic) {
  const Interval value = {exact.low * (1 - std::copysign(error, exact.low)),
                          exact.high * (1 + std::copysign(error, exact.high)), exact.nan};
  const auto is_ordinary = [&](double end) {
    return end == 0 ||
           (std::abs(end) >= arithmetic.smallest && std::abs(end) <= arithmetic.largest);
  };
  return is_ordinary(value.low) && is_ordinary(value.high) ? value
                                                           : at_format_limits(value, arithmetic);
}

/// `exact` after correct rounding, which leaves a number that the format holds as it is.
inline Interval rounded(const Interval& exact, const Arithmetic& arithmetic) {
  const auto lost_bits = std::bit_cast<std::uint64_t>(exact.low) << (12 + arithmetic.fraction_bits);
  const bool fits = exact.low == exact.high && lost_bits == 0;
  return with_error(exact, fits ? 0 : arithmetic.rounding, arithmetic);
}

/// Where an operand is infinite or only NaN.
Interval unbounded_product(const Interval& a, const Interval& b);

inline Interval exact_product(const Interval& a, const Interval& b) {
  const double p = a.low * b.low;
  const double q = a.low * b.high;
  const double r = a.high * b.low;
  const double s = a.high * b.high;
  if (!std::isfinite(p + s)) return unbounded_product(a, b);
  return {std::min(std::min(p, q), std::min(r, s)), std::max(std::max(p, q), std::max(r, s)),
          a.nan || b.nan};
}

inline Interval interval_product(const Interval& a, const Interval& b,
                                 const Arithmetic& arithmetic) {
  // A short way for what fragments mostly do, which is to multiply colours.
  const double low = a.low * b.low * (1 - arithmetic.rounding);
  const double high = a.high * b.high * (1 + arithmetic.rounding);
  if (std::min(a.low, b.low) >= 0 && b.low < b.high && high <= arithmetic.largest &&
      (high >= arithmetic.smallest || high == 0)) [[likely]] {
    return {low < arithmetic.smallest ? 0 : low, high, a.nan || b.nan};
  }
  return rounded(exact_product(a, b), arithmetic);
}

/// A sum whose terms may be added in any order.
class IntervalSum {
 public:
  void add(const Interval& term) {
    total_ = {total_.low + term.low, total_.high + term.high, total_.nan || term.nan};
    const double magnitude = std::max(-term.low, term.high);  // negative if it is only NaN
    mass_ += magnitude;
    terms_ += magnitude > 0 ? 1 : 0;
    least_magnitude_ = std::min(least_magnitude_, magnitude);
  }

  const Interval& exact() const { return total_; }

  Interval result(const Arithmetic& arithmetic) const {
    if (least_magnitude_ < 0) return Interval::only_nan();
    // Infinities of both signs may meet.
    if (std::isnan(total_.low + total_.high)) {
      return Interval::anything();
    }
    if (terms_ <= 1) return total_;
    if (terms_ == 2) return rounded(total_, arithmetic);
    if (mass_ > arithmetic.largest) return Interval::anything();
    // No partial sum exceeds the sum of the magnitudes.
    return total_.widened((terms_ - 1) * arithmetic.rounding * mass_ + arithmetic.smallest);
  }

 private:
  Interval total_;
  double mass_ = 0;
  int terms_ = 0;
  double least_magnitude_ = 0;
};

/// Runs a program once for each way in which its doubtful steps may go. Carrying both outcomes of
/// a branch through later maths as one interval would lose nearly everything.
class Paths {
 public:
  /// Doubts past the first `most_forks` of a run are not split.
  explicit Paths(int most_forks) : most_forks_(most_forks) {}

  /// One of `first` and `second`, or their hull.
  Interval either(const Interval& first, const Interval& second) {
    const int fork = forks_++;
    if (fork >= most_forks_) return hull(first, second);
    return (choices_ >> fork & 1U) == 0 ? first : second;
  }

  /// How many doubts this run has met.
  int forks() const { return forks_; }

  /// Moves to the next path, and returns false if there is none.
  bool advance() {
    for (int fork = std::min(forks_, most_forks_) - 1; fork >= 0; --fork) {
      const unsigned bit = 1U << fork;
      if ((choices_ & bit) != 0) continue;
      choices_ = (choices_ & (bit - 1)) | bit;
      forks_ = 0;
      return true;
    }
    return false;
  }

 private:
  int most_forks_;
  int forks_ = 0;
  unsigned choices_ = 0;
};

/// Any operation but the sources. Unused operands are ignored.
Interval apply_interval(Op op, const Interval& a, const Interval& b, const Interval& c,
                        const Arithmetic& arithmetic, Paths& paths);

Interval interval_square(const Interval& a, const Arithmetic& arithmetic);

/// x - y * whole(x / y), where `whole` is `Op::Trunc` for HLSL's fmod and `Op::Floor` for GLSL's
/// mod.
Interval interval_remainder(const Interval& x, const Interval& y, Op whole,
                            const Arithmetic& arithmetic, Paths& paths);

}  // namespace plumbline::detail::oracle
