#include "verdict/interval/interval.hpp"

#include <initializer_list>
#include <numbers>

namespace plumbline::detail::oracle {
namespace {

constexpr Interval kFalseInterval = {0, 0};
constexpr Interval kTrueInterval = {1, 1};

/// The hull of an operation's results at the operands' ends.
Interval hull_of_ends(std::initializer_list<double> ends, bool nan) {
  if (std::any_of(ends.begin(), ends.end(), [](double end) { return std::isnan(end); })) {
    return Interval::anything();
  }
  return {std::min(ends), std::max(ends), nan};
}

Interval interval_abs(const Interval& a) {
  if (a.is_only_nan()) return a;
  return {a.contains(0) ? 0 : std::min(std::abs(a.low), std::abs(a.high)), a.magnitude(), a.nan};
}

Interval interval_quotient(const Interval& a, const Interval& b, const Arithmetic& arithmetic) {
  if (a.is_only_nan() || b.is_only_nan() || (a.is_zero() && b.is_zero())) {
    return Interval::only_nan();
  }
  if (b.contains(0) && !b.is_zero())
    return a.is_zero() ? Interval{0, 0, true} : Interval::anything();
  const Interval exact =
      hull_of_ends({a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high},
                   a.nan || b.nan || (a.contains(0) && b.contains(0)));
  return with_error(exact, arithmetic.divide, arithmetic);
}

Interval interval_sqrt(const Interval& a, const Arithmetic& arithmetic) {
  if (a.high < 0) return Interval::only_nan();
  const Interval exact = {std::sqrt(std::max(a.low, 0.0)), std::sqrt(a.high), a.nan || a.low < 0};
  return with_error(exact, arithmetic.sqrt, arithmetic);
}

Interval interval_min(const Interval& a, const Interval& b, const Arithmetic& arithmetic) {
  Interval result = Interval::only_nan();
  if (!a.is_only_nan() && !b.is_only_nan()) {
    result = {std::min(a.low, b.low), std::min(a.high, b.high)};
  }
  if (a.nan) result = hull(result, b);
  if (b.nan) result = hull(result, a);
  result.nan = arithmetic.defines_nan ? a.nan && b.nan : a.nan || b.nan;
  return result;
}

Interval interval_saturate(const Interval& a, const Arithmetic& arithmetic) {
  if (a.nan && !arithmetic.defines_nan) return {0, 1};
  return {a.nan ? 0 : std::clamp(a.low, 0.0, 1.0), std::clamp(a.high, 0.0, 1.0)};
}

Interval interval_whole(Op op, const Interval& a, Paths& paths) {
  if (a.is_only_nan()) return a;
  Interval result = {std::floor(a.low), std::floor(a.high), a.nan};
  if (op == Op::Trunc) result = {std::trunc(a.low), std::trunc(a.high), a.nan};
  // GLSL's round may take a tie either way.
  if (op == Op::Round) result = {std::ceil(a.low - 0.5), std::floor(a.high + 0.5), a.nan};
  if (result.high - result.low != 1) return result;
  return paths.either({result.low, result.low, a.nan}, {result.high, result.high, a.nan});
}

/// `phase` is 0 for the sine, and a quarter turn for the cosine.
Interval interval_sine(const Interval& a, double phase, const Arithmetic& arithmetic) {
  if (a.is_only_nan()) return a;
  if (!a.is_bounded()) return {-1 - arithmetic.sine, 1 + arithmetic.sine, true};
  // Hardware first turns the angle into turns, which rounds twice: 1 / 2 pi, and the product.
  const Interval angle = a.widened(2 * arithmetic.rounding * a.magnitude());
  const double from = angle.low + phase;
  const double to = angle.high + phase;
  Interval result = hull_of_ends({std::sin(from), std::sin(to)}, a.nan);
  const auto passes = [&](double peak) {
    constexpr double kTurn = 2 * std::numbers::pi;
    return std::ceil((from - peak) / kTurn) <= std::floor((to - peak) / kTurn);
  };
  if (passes(std::numbers::pi / 2)) result.high = 1;
  if (passes(-std::numbers::pi / 2)) result.low = -1;
  return result.widened(arithmetic.sine);
}

Interval interval_exp2(const Interval& a, const Arithmetic& arithmetic) {
  if (a.is_only_nan()) return a;
  const Interval power =
      with_error(a, 3 * arithmetic.rounding, arithmetic);  // 2 |x| ULP of the result
  return with_error({std::exp2(power.low), std::exp2(power.high), a.nan}, arithmetic.exp_log,
                    arithmetic);
}

Interval interval_log2(const Interval& a, const Arithmetic& arithmetic) {
  if (a.high < 0) return Interval::only_nan();
  const Interval exact = {std::log2(std::max(a.low, 0.0)), std::log2(a.high), a.nan || a.low < 0};
  return with_error(exact, arithmetic.exp_log, arithmetic).widened(arithmetic.exp_log);
}

Interval interval_atan2(const Interval& y, const Interval& x, const Arithmetic& arithmetic) {
  if (y.is_only_nan() || x.is_only_nan()) return Interval::only_nan();
  Interval exact = {-std::numbers::pi, std::numbers::pi,
                    y.nan || x.nan || (y.contains(0) && x.contains(0))};
  if (!y.contains(0) || x.low > 0) {
    exact = hull_of_ends({std::atan2(y.low, x.low), std::atan2(y.low, x.high),
                          std::atan2(y.high, x.low), std::atan2(y.high, x.high)},
                         exact.nan);
  }
  return exact.widened(arithmetic.arctangent * std::max(1.0, exact.magnitude()));
}

Interval outcomes(bool can_hold, bool can_fail) {
  return {can_fail ? 0.0 : 1.0, can_hold ? 1.0 : 0.0};
}

Interval condition(bool can_hold, bool can_fail, Paths& paths) {
  if (can_hold && can_fail) return paths.either(kFalseInterval, kTrueInterval);
  return can_hold ? kTrueInterval : kFalseInterval;
}

Interval interval_compare(Op op, const Interval& a, const Interval& b, Paths& paths) {
  const bool nan = a.nan || b.nan;
  const bool numbers = !a.is_only_nan() && !b.is_only_nan();
  const bool less = numbers && a.low < b.high;
  const bool greater = numbers && a.high > b.low;
  const bool equal = numbers && a.low <= b.high && b.low <= a.high;
  switch (op) {
    case Op::Less: return condition(less, equal || greater || nan, paths);
    case Op::LessEqual: return condition(less || equal, greater || nan, paths);
    case Op::Greater: return condition(greater, equal || less || nan, paths);
    case Op::GreaterEqual: return condition(greater || equal, less || nan, paths);
    case Op::Equal: return condition(equal, less || greater || nan, paths);
    default: return condition(less || greater || nan, equal, paths);
  }
}

Interval interval_add(const Interval& a, const Interval& b, const Arithmetic& arithmetic) {
  IntervalSum sum;
  sum.add(a);
  sum.add(b);
  return sum.result(arithmetic);
}

}  // namespace

Interval at_format_limits(Interval value, const Arithmetic& arithmetic) {
  if (value.is_only_nan()) return value;
  const auto lowered = [&](double low) {
    if (low < -arithmetic.largest) return -kEndless;
    if (low > arithmetic.largest && low < kEndless) return arithmetic.largest;
    if (std::abs(low) < arithmetic.smallest) return low < 0 ? -arithmetic.smallest : 0.0;
    return low;
  };
  return {lowered(value.low), value.high == 0 ? 0 : -lowered(-value.high), value.nan};
}

Interval unbounded_product(const Interval& a, const Interval& b) {
  if (a.is_only_nan() || b.is_only_nan()) return Interval::only_nan();
  if (a.is_zero() || b.is_zero()) {
    return a.low == a.high && b.low == b.high ? Interval::only_nan() : Interval{0, 0, true};
  }
  return hull_of_ends({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high},
                      a.nan || b.nan || a.contains(0) || b.contains(0));
}

Interval interval_square(const Interval& a, const Arithmetic& arithmetic) {
  if (a.is_only_nan()) return a;
  const Interval size = interval_abs(a);
  return rounded({size.low * size.low, size.high * size.high, a.nan}, arithmetic);
}

Interval interval_remainder(const Interval& x, const Interval& y, Op whole,
                            const Arithmetic& arithmetic, Paths& paths) {
  if (x.is_only_nan() || y.is_only_nan()) return Interval::only_nan();
  if (y.contains(0) || !x.is_bounded() || !y.is_bounded()) return Interval::anything();
  const Interval turns = interval_whole(whole, interval_quotient(x, y, arithmetic), paths);
  // Direct3D's compiler multiplies the quotient's fraction by y, so the quotient's error stays.
  const double error = (arithmetic.divide + 2 * arithmetic.rounding) * x.magnitude();
  if (turns.low == turns.high) {
    return interval_add(x, -rounded(exact_product(y, turns), arithmetic), arithmetic)
        .widened(error);
  }
  const Interval& sign = whole == Op::Floor ? y : x;
  const Interval period = {sign.low < 0 ? -y.magnitude() : 0, sign.high > 0 ? y.magnitude() : 0,
                           turns.nan};
  return period.widened(error);
}

Interval apply_interval(Op op, const Interval& a, const Interval& b, const Interval& c,
                        const Arithmetic& arithmetic, Paths& paths) {
  switch (op) {
    case Op::Negate: return -a;
    case Op::Abs: return interval_abs(a);
    case Op::Saturate: return interval_saturate(a, arithmetic);
    case Op::Sqrt: return interval_sqrt(a, arithmetic);
    case Op::Floor:
    case Op::Trunc:
    case Op::Round: return interval_whole(op, a, paths);
    case Op::Sin: return interval_sine(a, 0, arithmetic);
    case Op::Cos: return interval_sine(a, std::numbers::pi / 2, arithmetic);
    case Op::Exp2: return interval_exp2(a, arithmetic);
    case Op::Log2: return interval_log2(a, arithmetic);
    case Op::Not: return {1 - a.high, 1 - a.low};
    case Op::Add: return interval_add(a, b, arithmetic);
    case Op::Subtract: return interval_add(a, -b, arithmetic);
    case Op::Multiply: return interval_product(a, b, arithmetic);
    case Op::Divide: return interval_quotient(a, b, arithmetic);
    case Op::Min: return interval_min(a, b, arithmetic);
    case Op::Max: return -interval_min(-a, -b, arithmetic);
    case Op::Fmod: return interval_remainder(a, b, Op::Trunc, arithmetic, paths);
    case Op::Atan2: return interval_atan2(a, b, arithmetic);
    case Op::Less:
    case Op::LessEqual:
    case Op::Greater:
    case Op::GreaterEqual:
    case Op::Equal:
    case Op::NotEqual: return interval_compare(op, a, b, paths);
    case Op::And: return outcomes(may_hold(a) && may_hold(b), may_fail(a) || may_fail(b));
    case Op::Or: return outcomes(may_hold(a) || may_hold(b), may_fail(a) && may_fail(b));
    case Op::Select: return !may_fail(a) ? b : !may_hold(a) ? c : hull(b, c);
    default: return Interval::anything();
  }
}

}  // namespace plumbline::detail::oracle
