#include "inspect/trace/evaluate.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace plumbline::detail {
namespace {

constexpr int kHalfFractionBits = 10;
constexpr int kHalfLowestExponent = -14;
constexpr float kLargestHalf = 65504;

double compute_in_double(Op op, double a, double b, double c) {
  switch (op) {
    case Op::Negate: return -a;
    case Op::Abs: return std::fabs(a);
    case Op::Saturate: return a > 0 ? std::min(a, 1.0) : 0;
    case Op::Sqrt: return std::sqrt(a);
    case Op::Floor: return std::floor(a);
    case Op::Trunc: return std::trunc(a);
    case Op::Round: return std::rint(a);
    case Op::Sin: return std::sin(a);
    case Op::Cos: return std::cos(a);
    case Op::Exp2: return std::exp2(a);
    case Op::Log2: return std::log2(a);
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    case Op::Multiply: return a * b;
    case Op::Divide: return a / b;
    case Op::Min: return std::fmin(a, b);
    case Op::Max: return std::fmax(a, b);
    case Op::Fmod: return std::fmod(a, b);
    case Op::Atan2: return std::atan2(a, b);
    case Op::Less: return a < b ? 1 : 0;
    case Op::LessEqual: return a <= b ? 1 : 0;
    case Op::Greater: return a > b ? 1 : 0;
    case Op::GreaterEqual: return a >= b ? 1 : 0;
    case Op::Equal: return a == b ? 1 : 0;
    case Op::NotEqual: return a != b ? 1 : 0;
    case Op::Select: return a != 0 ? b : c;
    default: return compute(op, static_cast<float>(a), static_cast<float>(b));  // on conditions
  }
}

/// `store` turns a float from outside, or a result, into the precision at work.
template <class Number>
std::vector<Number> evaluate_with(const Program& program, const ProgramInputs& given,
                                  auto&& operate, auto&& store) {
  std::vector<Number> values(program.nodes.size());
  const auto value_of = [&](const Node& node) -> Number {
    const auto [a, b, c] = node.operands;
    switch (node.op) {
      case Op::Constant: return node.constant;
      case Op::Input: return given.inputs[node.index];
      case Op::Uniform: return given.uniforms[node.index];
      case Op::Lookup: return 0;
      case Op::Texel: return given.lookups[program.nodes[a].index][static_cast<int>(node.index)];
      default: return operate(node.op, values[a], values[b], values[c]);
    }
  };
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = store(value_of(program.nodes[i]));
  return values;
}

constexpr auto kComputeInFloat = [](Op op, float a, float b, float c) {
  return compute(op, a, b, c);
};
constexpr auto kUnrounded = [](auto value) { return value; };

}  // namespace

std::vector<float> evaluate_in_float(const Program& program, const ProgramInputs& given) {
  return evaluate_with<float>(program, given, kComputeInFloat, kUnrounded);
}

std::vector<double> evaluate_in_double(const Program& program, const ProgramInputs& given) {
  return evaluate_with<double>(program, given, compute_in_double, kUnrounded);
}

// Float has more than twice half's bits, so rounding twice changes no sum, product or quotient.
std::vector<float> evaluate_in_half(const Program& program, const ProgramInputs& given) {
  return evaluate_with<float>(program, given, kComputeInFloat, round_to_half);
}

float half_spacing(float value) {
  const int exponent = value == 0 ? kHalfLowestExponent : std::ilogb(value);
  return std::ldexp(1.0F, std::max(exponent, kHalfLowestExponent) - kHalfFractionBits);
}

float round_to_half(float value) {
  if (!std::isfinite(value)) return value;
  const float spacing = half_spacing(value);
  const float rounded = std::rint(value / spacing) * spacing;
  if (std::fabs(rounded) <= kLargestHalf) return rounded;
  return std::copysign(std::numeric_limits<float>::infinity(), value);
}

}  // namespace plumbline::detail
