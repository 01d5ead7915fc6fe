#include <fmt/core.h>

#include "language/lower/values/values.hpp"

namespace plumbline::detail::language::lower {

Value Values::flatten_into(const Type& type, const std::vector<Value>& parts) {
  std::vector<NodeId> nodes;
  std::vector<NumberType> from;
  for (const Value& part : parts) {
    const std::vector<NumberType> types = number_types(part.type);
    nodes.insert(nodes.end(), part.nodes.begin(), part.nodes.end());
    from.insert(from.end(), types.begin(), types.end());
  }
  if (std::ssize(nodes) != type.size()) {
    graph_.fail(fmt::format("{} takes {} numbers, not {}", name(type), type.size(), nodes.size()));
  }
  return convert_each(nodes, from, type);
}

/// From one number, its diagonal; from a matrix, the corner that they share; else by columns.
Value Values::construct_glsl_matrix(const Type& type, const std::vector<Value>& parts) {
  const Value& first = parts[0];
  const bool is_matrix = first.type.kind == Type::Kind::Matrix;
  if (parts.size() > 1 || first.type.kind == Type::Kind::Vector) {
    Type by_columns = type;
    std::swap(by_columns.rows, by_columns.columns);
    Value numbers = construct(numeric_type(Scalar::Float, type.size(), type.precision), parts);
    return transposed({by_columns, std::move(numbers.nodes)});
  }
  const NodeId diagonal =
      is_matrix ? graph_.constant(1) : convert(first.nodes[0], first.type.scalar, Scalar::Float);
  Value result{type};
  for (int row = 0; row < type.rows; ++row) {
    for (int column = 0; column < type.columns; ++column) {
      const bool is_given = is_matrix && row < first.type.rows && column < first.type.columns;
      result.nodes.push_back(is_given        ? first.nodes[row * first.type.columns + column]
                             : row == column ? diagonal
                                             : graph_.constant(0));
    }
  }
  return result;
}

Value Values::construct(const Type& type, const std::vector<Value>& parts) {
  if (type.kind == Type::Kind::Void || type.is_resource() || parts.empty()) {
    graph_.fail(fmt::format("cannot make {} from these arguments", name(type)));
  }
  if (!is_glsl()) {
    const bool is_cast = parts.size() == 1 && conversion_cost(parts[0].type, type);
    return is_cast ? convert(parts[0], type) : flatten_into(type, parts);
  }
  if (!type.is_numeric()) {
    const bool is_array = type.kind == Type::Kind::Array;
    const std::size_t count = is_array ? type.length : type.structure->members.size();
    if (parts.size() != count)
      graph_.fail(fmt::format("{} takes {} values, not {}", name(type), count, parts.size()));
    Value result{type};
    for (std::size_t i = 0; i < count; ++i) {
      const Value part =
          convert(parts[i], is_array ? *type.element : type.structure->members[i].type);
      result.nodes.insert(result.nodes.end(), part.nodes.begin(), part.nodes.end());
    }
    return result;
  }

  // A constructor has no precision of its own, but the highest of its arguments'.
  Type made = type;
  std::vector<const Value*> arguments;
  arguments.reserve(parts.size());
  for (const Value& part : parts) arguments.push_back(&part);
  made.precision = common_precision(arguments);
  if (type.kind == Type::Kind::Matrix) return construct_glsl_matrix(made, parts);
  if (parts.size() == 1 && parts[0].type.size() == 1) return reshape(parts[0], made);
  Value result{made};
  for (const Value& part : parts) {
    if (std::ssize(result.nodes) >= type.size())
      graph_.fail(fmt::format("too many arguments: {} numbers are enough", type.size()));
    for (const NodeId id :
         part.type.kind == Type::Kind::Matrix ? transposed(part).nodes : part.nodes) {
      result.nodes.push_back(convert(id, part.type.scalar, type.scalar));
    }
  }
  if (std::ssize(result.nodes) < type.size()) {
    graph_.fail(fmt::format("this takes {} numbers, not {}", type.size(), result.nodes.size()));
  }
  result.nodes.resize(type.size());
  return result;
}

}  // namespace plumbline::detail::language::lower
