#include <fmt/core.h>

#include <algorithm>

#include "language/lower/values/values.hpp"
#include "language/suggestion.hpp"

namespace plumbline::detail::language::lower {
namespace {

struct OperatorOps {
  std::string_view sign;
  std::optional<Op> of_floats;
  Op of_ints;
  Op of_uints;
};

constexpr std::array<OperatorOps, 10> kOperators{{
    {"+", Op::Add, Op::IntAdd, Op::IntAdd},
    {"-", Op::Subtract, Op::IntSubtract, Op::IntSubtract},
    {"*", Op::Multiply, Op::IntMultiply, Op::IntMultiply},
    {"/", Op::Divide, Op::IntDivide, Op::UintDivide},
    {"%", Op::Fmod, Op::IntRemainder, Op::UintRemainder},
    {"&", std::nullopt, Op::BitAnd, Op::BitAnd},
    {"|", std::nullopt, Op::BitOr, Op::BitOr},
    {"^", std::nullopt, Op::BitXor, Op::BitXor},
    {"<<", std::nullopt, Op::ShiftLeft, Op::ShiftLeft},
    {">>", std::nullopt, Op::IntShiftRight, Op::UintShiftRight},
}};

/// In the order of `Op`, from `Less`.
constexpr auto kComparisons = word_list("<", "<=", ">", ">=", "==", "!=");

}  // namespace

NodeId Values::compare(std::string_view sign, Scalar scalar, NodeId a, NodeId b) {
  if (kind_of(scalar) == NumberKind::Float) {
    const auto offset = std::ranges::find(kComparisons, sign) - kComparisons.begin();
    return graph_.apply(static_cast<Op>(static_cast<int>(Op::Less) + offset), a, b);
  }
  if (sign == ">" || sign == "<=") std::swap(a, b);
  const bool is_equality = sign == "==" || sign == "!=";
  const NodeId holds = graph_.apply(is_equality             ? Op::IntEqual
                                    : scalar == Scalar::Int ? Op::IntLess
                                                            : Op::UintLess,
                                    a, b);
  return sign == "<=" || sign == ">=" || sign == "!=" ? graph_.apply(Op::Not, holds) : holds;
}

NodeId Values::operate(std::string_view sign, Scalar scalar, NodeId a, NodeId b) {
  if (sign == "&&" || sign == "||") return graph_.apply(sign == "&&" ? Op::And : Op::Or, a, b);
  if (sign == "^^") return graph_.apply(Op::NotEqual, a, b);
  const auto* ops = std::ranges::find(kOperators, sign, &OperatorOps::sign);
  if (ops == kOperators.end()) return compare(sign, scalar, a, b);
  if (scalar != Scalar::Float)
    return graph_.apply(scalar == Scalar::Int ? ops->of_ints : ops->of_uints, a, b);
  if (!ops->of_floats || (sign == "%" && is_glsl())) {
    graph_.fail(fmt::format("'{}' takes whole numbers, not floats{}", sign,
                            sign == "%" ? "; use mod()" : ""));
  }
  return graph_.apply(*ops->of_floats, a, b);
}

/// GLSL's `==` and `!=` give one answer for vectors, matrices, arrays and structs.
Value Values::compare_whole_values(std::string_view sign, const Value& left, const Value& right) {
  const Type& type = conversion_cost(right.type, left.type) ? left.type : right.type;
  const auto numbers_of = [&](const Value& value) {
    return (type.is_numeric() && conversion_cost(value.type, type) ? reshape(value, type)
                                                                   : convert(value, type))
        .nodes;
  };
  const std::vector<NodeId> a = numbers_of(left);
  const std::vector<NodeId> b = numbers_of(right);
  const std::vector<NumberType> types = number_types(type);
  NodeId all = graph_.truth(true);
  for (std::size_t i = 0; i < a.size(); ++i)
    all = graph_.apply(Op::And, all, compare("==", types[i].scalar, a[i], b[i]));
  return {numeric_type(Scalar::Bool), {sign == "==" ? all : graph_.apply(Op::Not, all)}};
}

Value Values::binary(std::string_view sign, const Value& left, const Value& right) {
  const bool is_comparison = is_among(sign, kComparisons);
  const bool is_logical = sign == "&&" || sign == "||" || sign == "^^";
  if (is_glsl()) {
    const bool has_matrix =
        left.type.kind == Type::Kind::Matrix || right.type.kind == Type::Kind::Matrix;
    if (sign == "*" && has_matrix) return product(left, right);
    if ((sign == "==" || sign == "!=") && left.type.size() > 1)
      return compare_whole_values(sign, left, right);
    if (is_comparison && left.type.size() + right.type.size() > 2) {
      graph_.fail(
          fmt::format("'{}' compares single numbers, not {} and {}; use lessThan() and its kin",
                      sign, name(left.type), name(right.type)));
    }
  }
  Type type =
      common_type(std::array{&left, &right}, is_comparison ? Scalar::Bool : Scalar::Int, dialect);
  if (is_logical) type.scalar = Scalar::Bool;
  if ((sign == "<<" || sign == ">>") && type.scalar != Scalar::Float)
    type.scalar = std::max(left.type.scalar, Scalar::Int);
  const Value a = reshape(left, type);
  Value result = reshape(right, type);
  graph_.precision = type.precision;
  for (std::size_t i = 0; i < a.nodes.size(); ++i)
    result.nodes[i] = operate(sign, type.scalar, a.nodes[i], result.nodes[i]);
  if (is_comparison) result.type.scalar = Scalar::Bool;
  return result;
}

Value Values::unary(std::string_view sign, const Value& value) {
  Type type = common_type(std::array{&value}, Scalar::Int, dialect);
  if (sign == "~") return binary("^", value, number(-1, std::min(type.scalar, Scalar::Uint)));
  if (sign == "-" && type.scalar != Scalar::Float)
    return binary("-", number(0, type.scalar), value);
  if (sign == "!") type.scalar = Scalar::Bool;
  const Value operand = reshape(value, type);
  return sign == "+" ? operand : each(sign == "!" ? Op::Not : Op::Negate, {&operand, 1});
}

Value Values::each(Op op, std::span<const Value> operands) {
  Value result = operands[0];
  graph_.precision = result.type.precision;
  for (std::size_t i = 0; i < result.nodes.size(); ++i) {
    result.nodes[i] = graph_.apply(op, result.nodes[i], operands.back().nodes[i]);
  }
  return result;
}

Value Values::select(const Value& test, const Value& if_true, const Value& if_false) {
  Value a = if_true;
  Value b = if_false;
  std::vector<NodeId> tests;
  if (a.type.is_numeric()) {
    const Value shape{common_type(std::array{&test, &if_true, &if_false}, Scalar::Bool, dialect)};
    Type type = shape.type;
    type.scalar = Scalar::Bool;
    tests = reshape(test, type).nodes;
    type.scalar = std::max(a.type.scalar, b.type.scalar);
    a = reshape(a, type);
    b = reshape(b, type);
  } else if (a.type.kind != Type::Kind::Void) {
    tests.assign(a.nodes.size(), condition(test));
    b = convert(b, a.type);
  }
  for (std::size_t i = 0; i < tests.size(); ++i)
    a.nodes[i] = graph_.apply(Op::Select, tests[i], a.nodes[i], b.nodes[i]);
  return a;
}

// Each number is summed from the first term to the last, as in <plumbline/math.hpp>. Where HLSL's
// inner sizes differ, the larger is cut, as fxc does.
Value Values::product(const Value& left, const Value& right) {
  Type type = numeric_type(std::max({left.type.scalar, right.type.scalar, Scalar::Int}), 1,
                           common_precision(std::array{&left, &right}));
  const auto promoted = [&](const Value& value) {
    Type to = value.type;
    to.scalar = type.scalar;
    return reshape(value, to);
  };
  const Value a = promoted(left);
  Value b = promoted(right);
  if (a.nodes.size() == 1 || b.nodes.size() == 1) {
    const Value& larger = a.nodes.size() == 1 ? b : a;
    Value result = larger;
    graph_.precision = result.type.precision = type.precision;
    for (std::size_t i = 0; i < larger.nodes.size(); ++i) {
      result.nodes[i] =
          operate("*", type.scalar, a.nodes[i % a.nodes.size()], b.nodes[i % b.nodes.size()]);
    }
    return result;
  }
  if (b.type.kind == Type::Kind::Vector) std::swap(b.type.rows, b.type.columns);
  if (is_glsl() && a.type.columns != b.type.rows) {
    graph_.fail(fmt::format("cannot multiply {} by {}", name(left.type), name(right.type)));
  }
  const bool gives_matrix = a.type.kind == Type::Kind::Matrix && b.type.kind == Type::Kind::Matrix;
  Value result{gives_matrix ? matrix_type(a.type.rows, b.type.columns, type.scalar)
                            : numeric_type(type.scalar, a.type.rows * b.type.columns)};
  graph_.precision = result.type.precision = type.precision;
  for (int row = 0; row < a.type.rows; ++row) {
    for (int column = 0; column < b.type.columns; ++column) {
      NodeId sum = 0;
      for (int i = 0; i < std::min(a.type.columns, b.type.rows); ++i) {
        const NodeId term = operate("*", type.scalar, a.nodes[row * a.type.columns + i],
                                    b.nodes[i * b.type.columns + column]);
        sum = i == 0 ? term : operate("+", type.scalar, sum, term);
      }
      result.nodes.push_back(sum);
    }
  }
  return result;
}

Value Values::transposed(const Value& matrix) {
  if (matrix.type.kind != Type::Kind::Matrix)
    graph_.fail(fmt::format("expected a matrix, not {}", name(matrix.type)));
  Value result{matrix.type};
  std::swap(result.type.rows, result.type.columns);
  for (int column = 0; column < matrix.type.columns; ++column) {
    for (int row = 0; row < matrix.type.rows; ++row)
      result.nodes.push_back(matrix.nodes[row * matrix.type.columns + column]);
  }
  return result;
}

}  // namespace plumbline::detail::language::lower
