#include <fmt/core.h>

#include <algorithm>

#include "language/lower/values/values.hpp"

namespace plumbline::detail::language::lower {
namespace {

// Of choosing an overload: a dearer conversion outweighs several of a cheaper kind.
constexpr int kPrecisionCost = 1;
constexpr int kScalarCost = 8;
constexpr int kSpreadCost = 64;
constexpr int kCutCost = 512;

bool is_line(const Type& type) { return type.rows == 1 || type.columns == 1; }

std::optional<int> hlsl_shape_cost(const Type& from, const Type& to) {
  if (from.kind == to.kind && from.rows == to.rows && from.columns == to.columns) return 0;
  if (from.size() == 1) return kSpreadCost;
  if (to.size() == 1) return kCutCost + from.size();
  if (from.kind == to.kind) {
    return from.rows >= to.rows && from.columns >= to.columns
               ? std::optional(kCutCost + from.size() - to.size())
               : std::nullopt;
  }
  if (from.size() == to.size()) return kSpreadCost;
  return is_line(from) && is_line(to) && from.size() > to.size() ? std::optional(kCutCost)
                                                                 : std::nullopt;
}

}  // namespace

std::string Values::name(const Type& type) const {
  return fmt::format("'{}'", type_name(type, written_in_));
}

Value Values::number(double value, Scalar scalar) {
  const NumberKind kind = kind_of(scalar);
  return {numeric_type(scalar),
          {kind == NumberKind::Float ? graph_.constant(static_cast<float>(value))
                                     : graph_.whole(static_cast<std::int64_t>(value), kind)}};
}

Value Values::undefined(const Type& type) {
  graph_.spend(type.size());
  Value value{type};
  for (const NumberType& each : number_types(type))
    value.nodes.push_back(graph_.undefined(kind_of(each.scalar)));
  return value;
}

Value Values::zero(const Type& type) {
  Value value = undefined(type);
  for (NodeId& id : value.nodes) id = graph_.constant(0, graph_[id].kind);
  return value;
}

NodeId Values::convert(NodeId id, Scalar from, Scalar to) {
  if (from == to) return id;
  if (graph_.is_undefined(id)) return graph_.undefined(kind_of(to));
  const NumberKind kind = kind_of(to);
  if (from == Scalar::Bool) {
    return to == Scalar::Float
               ? id
               : graph_.apply(Op::Select, id, graph_.whole(1, kind), graph_.whole(0, kind));
  }
  if (from == Scalar::Float) {
    if (to == Scalar::Bool) return graph_.apply(Op::NotEqual, id, graph_.truth(false));
    return graph_.apply(to == Scalar::Int ? Op::ToInt : Op::ToUint, id);
  }
  if (to == Scalar::Bool)
    return graph_.apply(Op::Not, graph_.apply(Op::IntEqual, id, graph_.whole(0, kind_of(from))));
  if (to != Scalar::Float) return graph_.reinterpret(id, kind);
  graph_.precision = DeclaredPrecision::Full;
  return graph_.apply(from == Scalar::Int ? Op::IntToFloat : Op::UintToFloat, id);
}

std::optional<int> Values::conversion_cost(const Type& from, const Type& to) const {
  // An effect's plain `sampler` and `texture` may turn out to be of any shape.
  if (from.is_resource() && from.kind == to.kind && from.kind != Type::Kind::Buffer) {
    return from.shape == to.shape ? 0 : kSpreadCost;
  }
  if (!from.is_numeric() || !to.is_numeric()) {
    const bool converts = same_type(from, to) ||
                          (!is_glsl() && from.kind == Type::Kind::Array && from.kind == to.kind &&
                           from.length == to.length && from.size() == to.size() &&
                           conversion_cost(*from.element, *to.element));
    return converts && from.kind != Type::Kind::Void ? std::optional(0) : std::nullopt;
  }
  const std::optional<int> shape = hlsl_shape_cost(from, to);
  if (!shape) return std::nullopt;
  if (from.scalar == to.scalar && (*shape == 0 || !is_glsl())) {
    return *shape + (from.precision == to.precision  ? 0
                     : to.precision < from.precision ? kPrecisionCost
                                                     : 2 * kPrecisionCost);
  }
  if (is_glsl() && (*shape != 0 || from.scalar == Scalar::Bool || to.scalar < from.scalar))
    return std::nullopt;
  return *shape + (to.scalar > from.scalar ? kScalarCost : 3 * kScalarCost) +
         static_cast<int>(to.precision);
}

Value Values::reshape(const Value& value, const Type& to) {
  const Type& from = value.type;
  Value result{to};
  for (int i = 0; i < to.size(); ++i) {
    const int source = from.size() == 1       ? 0
                       : from.kind == to.kind ? i / to.columns * from.columns + i % to.columns
                                              : i;
    result.nodes.push_back(convert(value.nodes[source], from.scalar, to.scalar));
  }
  return result;
}

Value Values::convert_each(const std::vector<NodeId>& nodes, const std::vector<NumberType>& from,
                           const Type& to) {
  graph_.spend(to.size());
  Value result{to};
  for (const NumberType& wanted : number_types(to)) {
    const std::size_t i = nodes.size() == 1 ? 0 : result.nodes.size();
    const NodeId id = convert(nodes[i], from[i].scalar, wanted.scalar);
    const bool narrows = wanted.scalar == Scalar::Float && wanted.precision > from[i].precision;
    result.nodes.push_back(narrows ? graph_.narrow(id, wanted.precision) : id);
  }
  return result;
}

Value Values::convert(const Value& value, const Type& to) {
  if (!conversion_cost(value.type, to)) {
    graph_.fail(fmt::format("cannot convert {} to {}", name(value.type), name(to)));
  }
  if (to.is_resource()) return value;
  if (!to.is_numeric()) return convert_each(value.nodes, number_types(value.type), to);
  Value result = reshape(value, to);
  if (to.scalar == Scalar::Float && to.precision > value.type.precision) {
    for (NodeId& id : result.nodes) id = graph_.narrow(id, to.precision);
  }
  return result;
}

Value Values::cast(const Value& value, const Type& to) {
  if (to.kind == Type::Kind::Void) return {to};
  if (conversion_cost(value.type, to)) return convert(value, to);
  const bool has_enough = value.nodes.size() == 1 || value.type.size() >= to.size();
  if ((value.type.is_numeric() && to.is_numeric()) || !has_enough || value.type.is_resource() ||
      to.is_resource()) {
    graph_.fail(fmt::format("cannot cast {} to {}", name(value.type), name(to)));
  }
  return convert_each(value.nodes, number_types(value.type), to);
}

NodeId Values::condition(const Value& value) {
  if (value.type.kind != Type::Kind::Number) {
    graph_.fail(fmt::format("a condition must be a single value, not {}{}", name(value.type),
                            value.type.is_numeric() ? "; use any() or all()" : ""));
  }
  return convert(value.nodes[0], value.type.scalar, Scalar::Bool);
}

DeclaredPrecision Values::common_precision(std::span<const Value* const> values) const {
  std::optional<DeclaredPrecision> highest;
  for (const Value* value : values) {
    const Type& type = value->type;
    if (!type.is_numeric())
      graph_.fail(fmt::format("expected a number, a vector or a matrix, not {}", name(type)));
    const bool is_literal =
        std::ranges::all_of(value->nodes, [&](NodeId id) { return graph_.known(id).has_value(); });
    if (type.scalar == Scalar::Float && !is_literal)
      highest = std::min(highest.value_or(type.precision), type.precision);
  }
  return highest.value_or(DeclaredPrecision::Full);
}

Type Values::common_type(std::span<const Value* const> values, Scalar least, Dialect rules) const {
  Type common = numeric_type(least, 1, common_precision(values));
  for (const Value* value : values) {
    const Type& type = value->type;
    common.scalar = std::max(common.scalar, type.scalar);
    if (type.size() == 1) continue;
    const bool is_first = common.size() == 1;
    const bool differs =
        type.kind != common.kind || type.rows != common.rows || type.columns != common.columns;
    if (!is_first && differs &&
        (rules == Dialect::Glsl || (type.kind != common.kind && type.size() != common.size()))) {
      graph_.fail(fmt::format("{} and {} differ in size", name(common), name(type)));
    }
    if (is_first) {
      common.kind = type.kind;
      common.rows = type.rows;
      common.columns = type.columns;
    } else if (type.kind == common.kind) {
      common.rows = std::min(common.rows, type.rows);
      common.columns = std::min(common.columns, type.columns);
    }
  }
  return common;
}

}  // namespace plumbline::detail::language::lower
