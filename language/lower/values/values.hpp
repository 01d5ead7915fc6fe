// Typed values, and what each dialect's conversions, operators and constructors make of them.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "language/lower/graph/graph.hpp"

namespace plumbline::detail::language::lower {

/// A texture, a sampler or a buffer is one constant Int: 1 + its index among the resources.
struct Value {
  Type type;
  std::vector<NodeId> nodes{};
};

/// Each function throws `Error`, at the graph's location, if the types do not allow it.
class Values {
 public:
  Values(Graph& graph, Dialect written_in)
      : dialect(written_in), graph_(graph), written_in_(written_in) {}

  /// Whose rules hold. Our intrinsics are in HLSL, whoever calls them.
  Dialect dialect;

  /// As the user's file would spell it, in quotes.
  std::string name(const Type& type) const;

  // conversions.cpp
  Value number(double value, Scalar scalar);
  Value undefined(const Type& type);
  Value zero(const Type& type);
  NodeId convert(NodeId id, Scalar from, Scalar to);
  /// How far `from` is from `to`, for choosing an overload; none if it does not convert implicitly.
  std::optional<int> conversion_cost(const Type& from, const Type& to) const;
  /// As an assignment does.
  Value convert(const Value& value, const Type& to);
  Value cast(const Value& value, const Type& to);
  /// A single number, as 1 or 0.
  NodeId condition(const Value& value);
  /// The highest of numeric values'. A literal has none, and takes that of what it meets.
  DeclaredPrecision common_precision(std::span<const Value* const> values) const;
  /// The shape, scalar and precision that `values` meet in, the scalar being at least `least`.
  Type common_type(std::span<const Value* const> values, Scalar least, Dialect rules) const;
  /// Spreads or cuts a numeric value to the shape of `to`, and converts its scalar.
  Value reshape(const Value& value, const Type& to);

  // constructors.cpp
  Value construct(const Type& type, const std::vector<Value>& parts);
  /// All the numbers of `parts` in a row, as HLSL's braces take them.
  Value flatten_into(const Type& type, const std::vector<Value>& parts);

  // operators.cpp
  Value unary(std::string_view sign, const Value& value);
  Value binary(std::string_view sign, const Value& left, const Value& right);
  Value select(const Value& test, const Value& if_true, const Value& if_false);
  /// HLSL's `mul`.
  Value product(const Value& left, const Value& right);
  Value transposed(const Value& matrix);
  /// An operation of floats, on each number of operands of one shape.
  Value each(Op op, std::span<const Value> operands);

 private:
  bool is_glsl() const { return dialect == Dialect::Glsl; }
  Value convert_each(const std::vector<NodeId>& nodes, const std::vector<NumberType>& from,
                     const Type& to);
  Value construct_glsl_matrix(const Type& type, const std::vector<Value>& parts);
  NodeId operate(std::string_view sign, Scalar scalar, NodeId a, NodeId b);
  NodeId compare(std::string_view sign, Scalar scalar, NodeId a, NodeId b);
  Value compare_whole_values(std::string_view sign, const Value& left, const Value& right);

  Graph& graph_;
  Dialect written_in_;
};

}  // namespace plumbline::detail::language::lower
