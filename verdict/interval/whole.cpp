#include "verdict/interval/whole.hpp"

#include <cfloat>

namespace plumbline::detail::oracle {
namespace {

constexpr double kWordCount = 0x1p32;
constexpr double kSignBit = 0x1p31;
constexpr double kInfinityBits = 0x7F80'0000;

Interval as_int(const Interval& a) { return wrapped_to(NumberKind::Int, a); }
Interval as_uint(const Interval& a) { return wrapped_to(NumberKind::Uint, a); }

std::uint32_t word_of(double whole) {
  return static_cast<std::uint32_t>(static_cast<std::int64_t>(whole));
}

/// Only Direct3D says what becomes of a NaN, or of a number that does not fit.
Interval converted_to(NumberKind kind, const Interval& a, const Arithmetic& arithmetic,
                      Paths& paths) {
  const Interval all = any_number(kind);
  if (!arithmetic.defines_nan && (a.nan || a.low <= all.low - 1 || a.high >= all.high + 1)) {
    return all;
  }
  if (a.is_only_nan()) return {0, 0};
  const Interval held = overlap({a.low, a.high}, all);
  const Interval whole = apply_interval(Op::Trunc, held, {}, {}, arithmetic, paths);
  return a.nan ? hull(whole, {0, 0}) : whole;
}

Interval float_of_bits(const Interval& bits, const Arithmetic& arithmetic) {
  const double sign = bits.low >= kSignBit ? kSignBit : 0;
  if (bits.high - sign > kInfinityBits) return Interval::anything();
  const auto number = [](double end) {
    return Interval::point(std::bit_cast<float>(word_of(end)));
  };
  return with_error(hull(number(bits.low), number(bits.high)), 0, arithmetic);
}

Interval whole_product(const Interval& a, const Interval& b) {
  const Interval product = exact_product(a, b);
  return product.magnitude() < 0x1p53 ? product : any_number(NumberKind::Uint);
}

/// `b` does not hold 0.
Interval whole_quotient(const Interval& a, const Interval& b) {
  Interval result = Interval::nothing();
  for (const double divisor : {b.low, b.high}) {
    for (const double dividend : {a.low, a.high}) {
      result = hull(result, Interval::point(std::trunc(dividend / divisor)));
    }
  }
  return result;
}

Interval whole_division(const Interval& a, const Interval& b, bool wants_remainder) {
  if (b.contains(0)) return any_number(NumberKind::Uint);
  const Interval quotient = whole_quotient(a, b);
  if (!wants_remainder) return quotient;
  if (quotient.is_point() && b.is_point()) {
    return {a.low - quotient.low * b.low, a.high - quotient.low * b.low};
  }
  const double most = b.magnitude() - 1;
  return {std::clamp(a.low, -most, 0.0), std::clamp(a.high, 0.0, most)};
}

/// The bits that every number of a range has set, and those that any has.
struct SetBits {
  explicit SetBits(const Interval& range) {
    const std::uint32_t low = word_of(range.low);
    const int width = static_cast<int>(std::bit_width(low ^ word_of(range.high)));
    const auto changing = static_cast<std::uint32_t>((std::uint64_t{1} << width) - 1);
    always = low & ~changing;
    ever = low | changing;
  }

  std::uint32_t always;
  std::uint32_t ever;
};

Interval bitwise(Op op, const Interval& first, const Interval& second) {
  const SetBits a(first);
  const SetBits b(second);
  const auto between = [](std::uint32_t low, std::uint32_t high) {
    return Interval{static_cast<double>(low), static_cast<double>(high)};
  };
  if (op == Op::BitAnd) return between(a.always & b.always, a.ever & b.ever);
  if (op == Op::BitOr) return between(a.always | b.always, a.ever | b.ever);
  const std::uint32_t open = (a.always ^ a.ever) | (b.always ^ b.ever);
  return between((a.always ^ b.always) & ~open, (a.always ^ b.always) | open);
}

Interval shifted(Op op, const Interval& a, Interval count, const Arithmetic& arithmetic) {
  if (count.high > 31) {
    // Only Direct3D takes the count modulo 32.
    if (!arithmetic.defines_nan) return any_number(NumberKind::Uint);
    count = bitwise(Op::BitAnd, count, {31, 31});
  }
  const Interval power = {std::exp2(count.low), std::exp2(count.high)};
  if (op == Op::ShiftLeft) {
    return exact_product(a, power);  // exact in a double, however large
  }
  const Interval quotient = exact_product(op == Op::IntShiftRight ? as_int(a) : as_uint(a),
                                          {1 / power.high, 1 / power.low});
  return {std::floor(quotient.low), std::floor(quotient.high)};
}

/// Before it wraps.
Interval whole_result(Op op, const Interval& a, const Interval& b, const Arithmetic& arithmetic) {
  switch (op) {
    case Op::IntAdd: return a + b;
    case Op::IntSubtract: return a + -b;
    case Op::IntMultiply:
      return a.is_point() && b.is_point() ? Interval::point(word_of(a.low) * word_of(b.low))
                                          : whole_product(a, b);
    case Op::IntDivide:
    case Op::IntRemainder: return whole_division(as_int(a), as_int(b), op == Op::IntRemainder);
    case Op::UintDivide:
    case Op::UintRemainder: return whole_division(as_uint(a), as_uint(b), op == Op::UintRemainder);
    case Op::BitAnd:
    case Op::BitOr:
    case Op::BitXor: return bitwise(op, as_uint(a), as_uint(b));
    case Op::ShiftLeft:
    case Op::IntShiftRight:
    case Op::UintShiftRight: return shifted(op, a, as_uint(b), arithmetic);
    default: return a;
  }
}

}  // namespace

Interval any_number(NumberKind kind) {
  if (kind == NumberKind::Float) return Interval::anything();
  return kind == NumberKind::Int ? Interval{-kSignBit, kSignBit - 1} : Interval{0, kWordCount - 1};
}

Interval wrapped_to(NumberKind kind, const Interval& whole) {
  const Interval all = any_number(kind);
  if (whole.nan || !(whole.high - whole.low < kWordCount)) return all;
  if (whole.low >= all.low && whole.high <= all.high) return whole;
  double low = std::fmod(whole.low, kWordCount);
  if (low < all.low) low += kWordCount;
  if (low > all.high) low -= kWordCount;
  const double high = low + (whole.high - whole.low);
  return high <= all.high ? Interval{low, high} : all;
}

Interval apply_whole(Op op, NumberKind kind, const Interval& a, const Interval& b,
                     const Arithmetic& arithmetic, Paths& paths) {
  const auto compared = [&](Op as, NumberKind of) {
    return apply_interval(as, wrapped_to(of, a), wrapped_to(of, b), {}, arithmetic, paths);
  };
  switch (op) {
    case Op::ToInt: return converted_to(NumberKind::Int, a, arithmetic, paths);
    case Op::ToUint: return converted_to(NumberKind::Uint, a, arithmetic, paths);
    case Op::IntToFloat: return rounded(as_int(a), arithmetic);
    case Op::UintToFloat: return rounded(as_uint(a), arithmetic);
    case Op::IntLess: return compared(Op::Less, NumberKind::Int);
    case Op::UintLess: return compared(Op::Less, NumberKind::Uint);
    case Op::IntEqual: return compared(Op::Equal, NumberKind::Int);
    default: break;
  }
  if (op == Op::Reinterpret && kind == NumberKind::Float) {
    return float_of_bits(as_uint(a), arithmetic);
  }
  return wrapped_to(kind == NumberKind::Uint ? kind : NumberKind::Int,
                    whole_result(op, a, b, arithmetic));
}

Interval bits_of_float(const Interval& value, Paths& paths) {
  // A GPU need not keep the sign of a zero.
  if (value.is_zero() && !value.nan) return paths.either({0, 0}, {kSignBit, kSignBit});
  if (value.nan || value.contains(0)) return any_number(NumberKind::Uint);
  const auto bits = [](double end) {
    const double held = std::abs(end) > FLT_MAX ? std::copysign(kEndless, end) : end;
    return Interval::point(std::bit_cast<std::uint32_t>(static_cast<float>(held)));
  };
  return hull(bits(value.low), bits(value.high));
}

}  // namespace plumbline::detail::oracle
