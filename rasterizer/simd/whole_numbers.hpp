// The interpreter's operations on whole numbers. `compute_whole` is the definition.
#pragma once

#include "rasterizer/simd/interpreter.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

PLUMBLINE_INLINE I32 truncated_to_int(F32 x) {
  const I32 whole = round_to_int(round_to_zero(greatest(x, splat(-0x1p31F))));
  return is_nan(x) ? I32{} : x >= 0x1p31F ? splat(0x7FFF'FFFF) : whole;
}

PLUMBLINE_INLINE I32 truncated_to_uint(F32 x) {
  const F32 whole = round_to_zero(greatest(x, F32{}));
  const I32 is_high = whole >= 0x1p31F;
  const I32 low_bits = round_to_int(is_high ? whole - 0x1p31F : whole);
  return low_bits | (is_high & ~0x7FFF'FFFF) | (whole >= 0x1p32F);
}

/// Anything where the divisor is 0.
[[gnu::noinline]] inline U32 quotient(U32 a, U32 b, bool is_signed) {
  if (!is_signed) return a / (b == 0 ? b + 1 : b);
  const I32 negates = as<I32>(b) == -1;  // the least int would overflow
  const I32 divisor = (negates | (b == 0)) ? splat(1) : as<I32>(b);
  return negates ? -a : as<U32>(as<I32>(a) / divisor);
}

template <class Function>
PLUMBLINE_INLINE void map_whole(const Batch& batch, const Instruction& in, Function function) {
  map<2>(batch, in, [=](F32 a, F32 b) { return as<F32>(function(as<U32>(a), as<U32>(b))); });
}

/// The operations from `ToInt` to `IntEqual`.
[[gnu::noinline]] inline void execute_whole(const Batch& batch, const Instruction& in) {
  const bool is_signed = in.op == Op::IntDivide || in.op == Op::IntRemainder;
  // clang-format off
  switch (in.op) {
    case Op::ToInt: return map<1>(batch, in, [](F32 a) { return as<F32>(truncated_to_int(a)); });
    case Op::ToUint: return map<1>(batch, in, [](F32 a) { return as<F32>(truncated_to_uint(a)); });
    case Op::IntToFloat: return map<1>(batch, in, [](F32 a) { return to_float(as<I32>(a)); });
    case Op::UintToFloat: return map<1>(batch, in, [](F32 a) { return __builtin_convertvector(as<U32>(a), F32); });
    case Op::IntAdd: return map_whole(batch, in, [](U32 a, U32 b) { return a + b; });
    case Op::IntSubtract: return map_whole(batch, in, [](U32 a, U32 b) { return a - b; });
    case Op::IntMultiply: return map_whole(batch, in, [](U32 a, U32 b) { return a * b; });
    case Op::IntDivide:
    case Op::UintDivide: return map_whole(batch, in, [=](U32 a, U32 b) { return quotient(a, b, is_signed) | as<U32>(b == 0); });
    case Op::IntRemainder:
    case Op::UintRemainder: return map_whole(batch, in, [=](U32 a, U32 b) { return (a - quotient(a, b, is_signed) * b) | as<U32>(b == 0); });
    case Op::BitAnd: return map_whole(batch, in, [](U32 a, U32 b) { return a & b; });
    case Op::BitOr: return map_whole(batch, in, [](U32 a, U32 b) { return a | b; });
    case Op::BitXor: return map_whole(batch, in, [](U32 a, U32 b) { return a ^ b; });
    case Op::ShiftLeft: return map_whole(batch, in, [](U32 a, U32 b) { return a << (b & 31); });
    case Op::IntShiftRight: return map_whole(batch, in, [](U32 a, U32 b) { return as<I32>(a) >> as<I32>(b & 31); });
    case Op::UintShiftRight: return map_whole(batch, in, [](U32 a, U32 b) { return a >> (b & 31); });
    case Op::IntLess: return map_whole(batch, in, [](U32 a, U32 b) { return truth(as<I32>(a) < as<I32>(b)); });
    case Op::UintLess: return map_whole(batch, in, [](U32 a, U32 b) { return truth(a < b); });
    case Op::IntEqual: return map_whole(batch, in, [](U32 a, U32 b) { return truth(a == b); });
    default: return;
  }
  // clang-format on
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
