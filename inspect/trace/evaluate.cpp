#include "inspect/trace/evaluate.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail {
namespace {

constexpr int kHalfFractionBits = 10;
constexpr int kHalfLowestExponent = -14;
constexpr float kLargestHalf = 65504;

double compute_in_double(Op op, double a, double b) {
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
    default: return compute(op, static_cast<float>(a), static_cast<float>(b));  // on conditions
  }
}

float bits_of(double number, NumberKind kind) {
  if (kind == NumberKind::Float) return static_cast<float>(number);
  return std::bit_cast<float>(static_cast<std::uint32_t>(static_cast<std::int64_t>(number)));
}

/// Through a float, a double would lose what a whole number can hold.
double whole_part(double number, NumberKind kind) {
  const double least = kind == NumberKind::Int ? -0x1p31 : 0;
  return std::isnan(number) ? 0 : std::trunc(std::clamp(number, least, least + 0x1p32 - 1));
}

/// `operate` computes on floats, and `store` gives a node's result the precision at work.
std::vector<double> replay(const StageRun& run, auto&& operate, auto&& store) {
  std::vector<double> numbers(run.values().size());
  const auto number_of = [&](ValueId id, const Node& node) {
    const std::array<ValueId, 3>& from = run.values()[id].operands;
    const double a = numbers[from[0]];
    const double b = numbers[from[1]];
    switch (node.op) {
      case Op::Select: return a != 0 ? b : numbers[from[2]];
      case Op::ToInt:
      case Op::ToUint: return whole_part(a, node.kind);
      case Op::IntToFloat:
      case Op::UintToFloat:
      case Op::Narrow:
      case Op::Carried:
      case Op::Result: return a;
      default: break;
    }
    if (node.op < Op::Negate || node.op > Op::Narrow) return run.number(id);
    if (node.op < Op::Select) return operate(node.op, a, b);
    const float bits = compute_whole(node.op, bits_of(a, run.node_of(from[0]).kind),
                                     bits_of(b, run.node_of(from[1]).kind));
    return number_in(bits, node.kind);
  };
  for (ValueId id = 0; id < numbers.size(); ++id) {
    const Node& node = run.node_of(id);
    numbers[id] = store(node, number_of(id, node));
  }
  return numbers;
}

}  // namespace

std::vector<double> numbers_in_float(const StageRun& run) {
  std::vector<double> numbers(run.values().size());
  for (ValueId id = 0; id < numbers.size(); ++id) numbers[id] = run.number(id);
  return numbers;
}

std::vector<double> numbers_in_double(const StageRun& run) {
  return replay(run, compute_in_double, [](const Node& /*node*/, double number) { return number; });
}

// Float has more than twice half's bits, so rounding twice changes no sum, product or quotient.
std::vector<double> numbers_in_half(const StageRun& run, std::optional<float> time) {
  const auto operate = [](Op op, double a, double b) -> double {
    return compute(op, static_cast<float>(a), static_cast<float>(b));
  };
  return replay(run, operate, [&](const Node& node, double number) -> double {
    if (node.kind != NumberKind::Float) return number;
    const bool is_time = time && node.op == Op::Uniform && node.index == slot::kTime;
    const float value = is_time ? *time : static_cast<float>(number);
    return is_kept_in_half(run.program(), node) ? round_to_half(value) : value;
  });
}

bool is_kept_in_half(const Program& program, const Node& node) {
  return !program.declares_precision || node.precision != DeclaredPrecision::Full;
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
