// Runs one instruction of a `LaneProgram` over a whole batch. `compute` is the definition
// of each operation.
#pragma once

#include "rasterizer/simd/lanes.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

/// The registers of a program that is running on `count` vectors, at most `kBatch`.
struct Batch {
  F32* registers;
  const float* uniforms;
  int count;

  /// The spare vector keeps registers from lying a multiple of 4 kB apart, which stalls loads.
  static constexpr std::size_t kPitch = kBatch + 1;

  F32* operator[](Register index) const { return registers + index * kPitch; }
};

struct Everywhere {
  F32 value;
  PLUMBLINE_INLINE F32 operator[](int /*vector*/) const { return value; }
};

/// Writes `function(operands...)` to the result, in a loop of its own for each mix of uniform and
/// varying operands.
template <std::size_t kOperands, class Function, class... Sources>
PLUMBLINE_INLINE void map(const Batch& batch, const Instruction& instruction, Function function,
                          Sources... sources) {
  if constexpr (sizeof...(Sources) == kOperands) {
    F32* const result = batch[instruction.result];
    const int count = batch.count;
#pragma GCC unroll 2
    for (int i = 0; i < count; ++i) result[i] = function(sources[i]...);
  } else {
    const LaneOperand next = instruction.operands[sizeof...(Sources)];
    if (next.uniform) {
      // As bits, since those of a whole number may look like a signalling NaN.
      const I32 bits = splat(load_unaligned<std::int32_t>(batch.uniforms + next.index));
      map<kOperands>(batch, instruction, function, sources..., Everywhere{as<F32>(bits)});
    } else {
      map<kOperands>(batch, instruction, function, sources..., batch[next.index]);
    }
  }
}

/// Calls a function of doubles for each lane, in a loop that the compiler can vectorise.
template <auto function, class... Vectors>
[[gnu::noinline]] F32 each_lane(Vectors... operands) {
  F32 result;
  for (int lane = 0; lane < kLanes; ++lane) {
    result[lane] = static_cast<float>(function(operands[lane]...));
  }
  return result;
}

/// In double, x - trunc(x / y) y is exact while the quotient has no more bits than a float.
inline double fast_fmod(double x, double y) {
  const double quotient = std::trunc(x / y);
  if (std::fabs(quotient) < 0x1p24 && std::isfinite(y)) return std::copysign(x - quotient * y, x);
  return std::fmod(x, y);
}

PLUMBLINE_INLINE F32 truth(I32 condition) { return as<F32>(condition & as<I32>(splat(1.0F))); }
PLUMBLINE_INLINE I32 is_nan(F32 x) { return as<I32>(magnitude(x)) > 0x7F80'0000; }

/// The operations up to `Select`, but for a lookup.
[[gnu::noinline]] inline void execute(const Batch& batch, const Instruction& in) {
  namespace el = elementary;
  // clang-format off
  if (in.multiplies_first) return map<3>(batch, in, [](F32 a, F32 b, F32 c) { return a * b + c; });
  switch (in.op) {
    case Op::Constant: return map<1>(batch, in, [](F32 a) { return a; });
    case Op::Negate: return map<1>(batch, in, [](F32 a) { return -a; });
    case Op::Abs: return map<1>(batch, in, [](F32 a) { return magnitude(a); });
    case Op::Saturate: return map<1>(batch, in, [](F32 a) { return clamp01(a); });
    case Op::Sqrt: return map<1>(batch, in, [](F32 a) { return square_root(a); });
    case Op::Floor: return map<1>(batch, in, [](F32 a) { return round_down(a); });
    case Op::Trunc: return map<1>(batch, in, [](F32 a) { return round_to_zero(a); });
    case Op::Round: return map<1>(batch, in, [](F32 a) { return round_to_even(a); });
    case Op::Sin: return map<1>(batch, in, [](F32 a) { return each_lane<el::sin>(a); });
    case Op::Cos: return map<1>(batch, in, [](F32 a) { return each_lane<el::cos>(a); });
    case Op::Exp2: return map<1>(batch, in, [](F32 a) { return each_lane<el::exp2>(a); });
    case Op::Log2: return map<1>(batch, in, [](F32 a) { return each_lane<el::log2>(a); });
    case Op::Not: return map<1>(batch, in, [](F32 a) { return 1 - a; });
    case Op::Add: return map<2>(batch, in, [](F32 a, F32 b) { return a + b; });
    case Op::Subtract: return map<2>(batch, in, [](F32 a, F32 b) { return a - b; });
    case Op::Multiply: return map<2>(batch, in, [](F32 a, F32 b) { return a * b; });
    case Op::Divide: return map<2>(batch, in, [](F32 a, F32 b) { return a / b; });
    case Op::Min: return map<2>(batch, in, [](F32 a, F32 b) { return is_nan(a) ? b : least(b, a); });
    case Op::Max: return map<2>(batch, in, [](F32 a, F32 b) { return is_nan(a) ? b : greatest(b, a); });
    case Op::Fmod: return map<2>(batch, in, [](F32 a, F32 b) { return each_lane<fast_fmod>(a, b); });
    case Op::Atan2: return map<2>(batch, in, [](F32 a, F32 b) { return each_lane<el::atan2>(a, b); });
    case Op::Less: return map<2>(batch, in, [](F32 a, F32 b) { return truth(a < b); });
    case Op::LessEqual: return map<2>(batch, in, [](F32 a, F32 b) { return truth(a <= b); });
    case Op::Greater: return map<2>(batch, in, [](F32 a, F32 b) { return truth(a > b); });
    case Op::GreaterEqual: return map<2>(batch, in, [](F32 a, F32 b) { return truth(a >= b); });
    case Op::Equal: return map<2>(batch, in, [](F32 a, F32 b) { return truth(a == b); });
    case Op::NotEqual: return map<2>(batch, in, [](F32 a, F32 b) { return truth(a != b); });
    case Op::And: return map<2>(batch, in, [](F32 a, F32 b) { return truth((a != 0) & (b != 0)); });
    case Op::Or: return map<2>(batch, in, [](F32 a, F32 b) { return truth((a != 0) | (b != 0)); });
    case Op::Select: return map<3>(batch, in, [](F32 a, F32 b, F32 c) { return a != 0 ? b : c; });
    default: return;
  }
  // clang-format on
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
