// Whole numbers of 32 bits for functors. `T` is the functor's number type.
#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <plumbline/math.hpp>

namespace plumbline {

/// Sums and products wrap, `/` and `%` truncate, and a shift takes its count modulo 32.
template <class T, bool kSigned>
class WholeNumber {
  using Op = detail::Op;
  using Self = WholeNumber;

 public:
  template <std::integral Literal = int>
  WholeNumber(Literal literal = 0)
      : bits(T::apply_as(kKind, Op::Reinterpret,
                         std::bit_cast<float>(static_cast<std::uint32_t>(literal)))) {}
  /// Truncates and saturates. NaN gives 0.
  explicit WholeNumber(std::same_as<T> auto number)
      : bits(T::apply_as(kKind, kSigned ? Op::ToInt : Op::ToUint, number)) {}
  /// Keeps the bits.
  explicit WholeNumber(WholeNumber<T, !kSigned> other)
      : bits(T::apply_as(kKind, Op::Reinterpret, other.bits)) {}

  /// HLSL's `asint` and `asuint`.
  static Self with_bits_of(T number) { return made(Op::Reinterpret, number); }

  friend T to_float(Self a) { return T::apply(kSigned ? Op::IntToFloat : Op::UintToFloat, a.bits); }
  friend T asfloat(Self a) { return T::apply(Op::Reinterpret, a.bits); }

  // One function a line reads as the table that this is.
  // clang-format off
  friend Self operator+(Self a, Self b) { return made(Op::IntAdd, a.bits, b.bits); }
  friend Self operator-(Self a, Self b) { return made(Op::IntSubtract, a.bits, b.bits); }
  friend Self operator*(Self a, Self b) { return made(Op::IntMultiply, a.bits, b.bits); }
  friend Self operator/(Self a, Self b) { return made(kSigned ? Op::IntDivide : Op::UintDivide, a.bits, b.bits); }
  friend Self operator%(Self a, Self b) { return made(kSigned ? Op::IntRemainder : Op::UintRemainder, a.bits, b.bits); }
  friend Self operator&(Self a, Self b) { return made(Op::BitAnd, a.bits, b.bits); }
  friend Self operator|(Self a, Self b) { return made(Op::BitOr, a.bits, b.bits); }
  friend Self operator^(Self a, Self b) { return made(Op::BitXor, a.bits, b.bits); }
  friend Self operator<<(Self a, Self b) { return made(Op::ShiftLeft, a.bits, b.bits); }
  friend Self operator>>(Self a, Self b) { return made(kSigned ? Op::IntShiftRight : Op::UintShiftRight, a.bits, b.bits); }
  friend Self operator-(Self a) { return 0 - a; }
  friend Self operator~(Self a) { return a ^ -1; }
  Self& operator+=(Self b) { return *this = *this + b; }
  Self& operator-=(Self b) { return *this = *this - b; }
  Self& operator*=(Self b) { return *this = *this * b; }
  Self& operator^=(Self b) { return *this = *this ^ b; }

  friend Condition<T> operator<(Self a, Self b) { return {T::apply(kSigned ? Op::IntLess : Op::UintLess, a.bits, b.bits)}; }
  friend Condition<T> operator>(Self a, Self b) { return b < a; }
  friend Condition<T> operator<=(Self a, Self b) { return !(b < a); }
  friend Condition<T> operator>=(Self a, Self b) { return !(a < b); }
  friend Condition<T> operator==(Self a, Self b) { return {T::apply(Op::IntEqual, a.bits, b.bits)}; }
  friend Condition<T> operator!=(Self a, Self b) { return !(a == b); }

  friend Self min(Self a, Self b) { return chosen(b < a, b, a); }
  friend Self max(Self a, Self b) { return chosen(a < b, b, a); }
  // clang-format on

  /// `select`, which a trace does not show as a branch.
  static Self chosen(Condition<T> condition, Self a, Self b) {
    return made(Op::Select, condition.truth, a.bits, b.bits);
  }

  T bits;  ///< for the library: the float that has the same bits

 private:
  static constexpr auto kKind = kSigned ? detail::NumberKind::Int : detail::NumberKind::Uint;

  static Self made(Op op, T a, T b = {}, T c = {}) {
    Self result;
    result.bits = T::apply_as(kKind, op, a, b, c);
    return result;
  }
};

template <class T>
using Int = WholeNumber<T, true>;
template <class T>
using Uint = WholeNumber<T, false>;

template <class T, bool kSigned>
WholeNumber<T, kSigned> select(Condition<T> condition, const WholeNumber<T, kSigned>& a,
                               const WholeNumber<T, kSigned>& b,
                               detail::SourcePlace place = detail::SourcePlace::here()) {
  T::note_branch(condition.truth, place);
  return WholeNumber<T, kSigned>::chosen(condition, a, b);
}

}  // namespace plumbline
