// Every operation that a shader is made of, and its one right answer in float.
#pragma once

#include <cfloat>
#include <cmath>
#include <cstdint>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || defined(__NO_SIGNED_ZEROS__)
#error "Plumbline's results are exact: compile without -ffast-math, -Ofast and their parts"
#endif
#if FLT_EVAL_METHOD != 0
#error "Plumbline needs floats computed as floats, which the x87 unit does not do"
#endif

namespace plumbline::detail {

/// Conditions are numbers too: 1 for true and 0 for false. A whole number travels as the float that
/// has its 32 bits.
enum class Op : std::uint8_t {
  // Sources, which `compute` does not handle.
  Constant,
  Input,
  Uniform,
  Lookup,
  Texel,
  // One operand.
  Negate,
  Abs,
  Saturate,
  Sqrt,
  Floor,
  Trunc,
  Round,
  Sin,
  Cos,
  Exp2,
  Log2,
  Not,
  // Two operands.
  Add,
  Subtract,
  Multiply,
  Divide,
  Min,
  Max,
  Fmod,
  Atan2,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual,
  And,
  Or,
  // Three operands.
  Select,
  // Whole numbers, one operand. Conversions to them truncate and saturate, and turn NaN into 0.
  ToInt,
  ToUint,
  IntToFloat,
  UintToFloat,
  Reinterpret,  ///< the same bits as another kind of number
  // Whole numbers, two operands. Sums and products wrap, and shifts take their count modulo 32.
  IntAdd,
  IntSubtract,
  IntMultiply,
  IntDivide,  ///< truncates; a quotient or remainder by zero has all bits set
  UintDivide,
  IntRemainder,
  UintRemainder,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  IntShiftRight,
  UintShiftRight,
  IntLess,
  UintLess,
  IntEqual,
  // The rest need more than their operands' values; rasterizer/shader/program.hpp has their rules.
  Narrow,
  Builtin,
  UniformAt,
  DerivativeX,
  DerivativeY,
  LoopBegin,
  Carried,
  LoopEnd,
  Result,
};

/// How a node's 32 bits are read. Conditions, inputs, uniforms and outputs are all `Float`.
enum class NumberKind : std::uint8_t { Float, Int, Uint };

// Our own, because libm's differ from one system to the next.
float exact_sin(float x);
float exact_cos(float x);
float exact_exp2(float x);
float exact_log2(float x);
float exact_atan2(float y, float x);

/// Clamps to [0, 1], and turns NaN into 0.
inline float clamp01(float x) {
  const float positive = x > 0 ? x : 0;
  return positive < 1 ? positive : 1;
}

/// The operations from `ToInt` to `IntEqual`.
float compute_whole(Op op, float a, float b);

[[gnu::always_inline]] inline float compute(Op op, float a, float b = 0, float c = 0) {
  switch (op) {
    case Op::Negate: return -a;
    case Op::Abs: return std::fabs(a);
    case Op::Saturate: return clamp01(a);
    case Op::Sqrt: return std::sqrt(a);
    case Op::Floor: return std::floor(a);
    case Op::Trunc: return std::trunc(a);
    case Op::Round: return std::rint(a);
    case Op::Sin: return exact_sin(a);
    case Op::Cos: return exact_cos(a);
    case Op::Exp2: return exact_exp2(a);
    case Op::Log2: return exact_log2(a);
    case Op::Not: return 1 - a;
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    case Op::Multiply: return a * b;
    case Op::Divide: return a / b;
    case Op::Min: return b < a || std::isnan(a) ? b : a;
    case Op::Max: return b > a || std::isnan(a) ? b : a;
    case Op::Fmod: return std::fmod(a, b);  // has no rounding, so every libm agrees
    case Op::Atan2: return exact_atan2(a, b);
    case Op::Less: return a < b ? 1 : 0;
    case Op::LessEqual: return a <= b ? 1 : 0;
    case Op::Greater: return a > b ? 1 : 0;
    case Op::GreaterEqual: return a >= b ? 1 : 0;
    case Op::Equal: return a == b ? 1 : 0;
    case Op::NotEqual: return a != b ? 1 : 0;
    case Op::And: return a != 0 && b != 0 ? 1 : 0;
    case Op::Or: return a != 0 || b != 0 ? 1 : 0;
    case Op::Select: return a != 0 ? b : c;
    case Op::Narrow: return a;
    default: return compute_whole(op, a, b);
  }
}

}  // namespace plumbline::detail
