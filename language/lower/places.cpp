// Members, swizzles and indices, and reading and writing through them. An index that is out of
// range reads as zero and writes nothing.
#include <fmt/core.h>

#include <numeric>

#include "language/lower/lowerer.hpp"
#include "language/suggestion.hpp"

namespace plumbline::detail::language::lower {
namespace {

std::optional<std::vector<int>> vector_swizzle(std::string_view letters, int size,
                                               Dialect dialect) {
  for (const std::string_view set : {"xyzw", "rgba", dialect == Dialect::Glsl ? "stpq" : ""}) {
    if (letters.find_first_not_of(set.substr(0, size)) != std::string_view::npos) continue;
    std::vector<int> picks;
    for (const char letter : letters) picks.push_back(static_cast<int>(set.find(letter)));
    return picks;
  }
  return std::nullopt;
}

/// "_m00_m11" counts from 0, and "_11_22" from 1.
std::optional<std::vector<int>> matrix_swizzle(std::string_view text, const Type& type) {
  std::vector<int> picks;
  while (!text.empty()) {
    const std::size_t length = text.starts_with("_m") ? 4 : 3;
    if (text.size() < length || text[0] != '_') return std::nullopt;
    const char origin = length == 4 ? '0' : '1';
    const int row = text[length - 2] - origin;
    const int column = text[length - 1] - origin;
    if (row < 0 || row >= type.rows || column < 0 || column >= type.columns) return std::nullopt;
    picks.push_back(row * type.columns + column);
    text.remove_prefix(length);
  }
  return picks;
}

void remember_whole(Place& place) {
  if (place.storage == Place::Storage::Cells && !place.whole)
    place.whole = std::make_shared<const Place>(place);
}

}  // namespace

Place Lowerer::locate(const Expr& expression) {
  const Descent descent(*this);
  Place place;
  if (expression.kind == Expr::Kind::Name) {
    at(expression.location);
    place = named(expression);
  } else if (expression.kind == Expr::Kind::Member) {
    place = member(locate(*expression.operands[0]), expression);
  } else if (expression.kind == Expr::Kind::Index) {
    place = element(locate(*expression.operands[0]), expression);
  } else {
    place = Place::of(evaluate(expression));
  }
  place.written_as = &expression;
  return place;
}

Place Lowerer::member(Place object, const Expr& expression) {
  at(expression.location);
  if (object.type.is_numeric()) return swizzle(std::move(object), expression.text);
  if (!is_glsl() && object.type.kind == Type::Kind::Array && expression.text == "Length")
    return Place::of(values_.number(object.type.length, Scalar::Uint));
  if (object.type.kind != Type::Kind::Struct) {
    graph_.fail(fmt::format("{} has no member '{}' that is supported", values_.name(object.type),
                            expression.text));
  }
  const auto structure = object.type.structure;
  std::vector<std::string_view> known;
  for (const Member& each : structure->members) {
    if (each.name == expression.text) {
      object.type = each.type;
      return object;
    }
    object.first += each.type.size();
    known.emplace_back(each.name);
  }
  graph_.fail(unknown_name(fmt::format("member of {}", structure->name), expression.text, known));
}

Place Lowerer::swizzle(Place object, std::string_view letters) {
  const Type type = object.type;
  const bool is_matrix = type.kind == Type::Kind::Matrix;
  auto picks = is_matrix ? matrix_swizzle(letters, type)
                         : vector_swizzle(letters, type.size(), values_.dialect);
  if (!picks || picks->size() > 4)
    graph_.fail(fmt::format("'.{}' is not a swizzle of {}", letters, values_.name(type)));
  remember_whole(object);
  for (int& pick : *picks) pick = object.offset(pick) - object.first;
  object.type = numeric_type(type.scalar, static_cast<int>(picks->size()), type.precision);
  object.picks = std::move(*picks);
  return object;
}

Place Lowerer::element(Place object, const Expr& expression) {
  const Value index = evaluate(*expression.operands[1]);
  at(expression.location);
  const Type type = object.type;
  if (type.kind == Type::Kind::Texture) return Place::of(texel_at(load(object), index));
  if (index.type.kind != Type::Kind::Number)
    graph_.fail(fmt::format("an index is a single number, not {}", values_.name(index.type)));
  const NodeId node = values_.convert(index.nodes[0], index.type.scalar, Scalar::Int);
  if (type.kind == Type::Kind::Buffer) {
    return {.type = *type.element,
            .storage = Place::Storage::Slots,
            .uniform = resource_of(load(object)).buffer,
            .indices = {{node, type.element->size(), 0}}};
  }
  if (type.kind != Type::Kind::Array && !type.is_numeric())
    graph_.fail(fmt::format("{} cannot be indexed", values_.name(type)));

  // A matrix gives a row in HLSL and a column in GLSL.
  const bool gives_column = type.kind == Type::Kind::Matrix && is_glsl();
  const bool gives_row = type.kind == Type::Kind::Matrix && !is_glsl();
  const int count = type.kind == Type::Kind::Array ? type.length
                    : gives_row                    ? type.rows
                                                   : type.columns;
  const Type part = type.kind == Type::Kind::Array
                        ? *type.element
                        : numeric_type(type.scalar, type.size() / count, type.precision);
  const std::optional<double> known = graph_.known(node);
  const bool is_in_range = known && *known >= 0 && *known < count;
  if (!is_in_range && expression.operands[1]->kind == Expr::Kind::Literal) {
    graph_.fail(fmt::format("index {} is out of range for {}", *known, values_.name(type)));
  }
  if (type.kind == Type::Kind::Vector) remember_whole(object);

  int stride = gives_column ? 1 : part.size();
  if (!object.picks.empty()) {
    if (is_in_range)
      return swizzle(std::move(object),
                     std::string_view("xyzw").substr(static_cast<std::size_t>(*known), 1));
    stride = count == 1 ? 1 : object.picks[1] - object.picks[0];
    bool is_even = stride > 0;
    for (int i = 0; i < count; ++i)
      is_even = is_even && object.picks[i] == object.picks[0] + i * stride;
    if (!is_even) object = Place::of(load(object));
    stride = is_even ? stride : 1;
    object.first = object.offset(0);
    object.picks.clear();
  }
  for (int row = 0; gives_column && row < type.rows; ++row)
    object.picks.push_back(row * type.columns);
  if (is_in_range) {
    object.first += static_cast<int>(*known) * stride;
  } else {
    object.indices.push_back({node, stride, count});
  }
  object.type = part;
  return object;
}

Place Lowerer::allocate(const Value& value) {
  std::vector<NodeId>& cells = flow_.path.cells;
  const auto first = static_cast<int>(cells.size());
  cells.insert(cells.end(), value.nodes.begin(), value.nodes.end());
  return {.type = value.type, .storage = Place::Storage::Cells, .first = first};
}

NodeId Lowerer::load_number(const Place& place, int offset, std::size_t first_index) {
  if (first_index == place.indices.size()) {
    return place.storage == Place::Storage::Cells ? flow_.path.cells[offset]
                                                  : (*place.nodes)[offset];
  }
  const auto [node, stride, count] = place.indices[first_index];
  std::optional<NodeId> result;
  for (int i = count; i-- > 0;) {
    const NodeId candidate = load_number(place, offset + i * stride, first_index + 1);
    const NodeId otherwise = result ? *result : graph_.constant(0, graph_[candidate].kind);
    result = graph_.apply(Op::Select, graph_.apply(Op::IntEqual, node, graph_.whole(i)), candidate,
                          otherwise);
  }
  return *result;
}

NodeId Lowerer::slot_number(const Place& place, int first_slot, int offset) {
  if (place.indices.empty()) return graph_.source(Op::Uniform, first_slot + offset);
  place.uniform->declared.is_read = true;
  const auto slot_as_int = [&](int slot) {
    return graph_.apply(Op::ToInt, graph_.source(Op::Uniform, slot));
  };
  NodeId slot = place.indices[0].count == 0 ? slot_as_int(first_slot) : graph_.whole(first_slot);
  NodeId is_in_range = graph_.truth(true);
  int step = 0;
  for (const auto& [node, stride, count] : place.indices) {
    const NodeId is_below = graph_.apply(
        Op::IntLess, node, count == 0 ? slot_as_int(first_slot + 1) : graph_.whole(count));
    const NodeId is_negative = graph_.apply(Op::IntLess, node, graph_.whole(0));
    is_in_range = graph_.apply(Op::And, is_in_range,
                               graph_.apply(Op::And, is_below, graph_.apply(Op::Not, is_negative)));
    slot =
        graph_.apply(Op::IntAdd, slot, graph_.apply(Op::IntMultiply, node, graph_.whole(stride)));
    step = std::gcd(step, stride);
  }
  const NodeId number =
      graph_.uniform_at(graph_.apply(Op::IntAdd, slot, graph_.whole(offset)), step);
  return graph_.apply(Op::Select, is_in_range, number, graph_.constant(0));
}

Value Lowerer::load_slots(const Place& place) {
  Value value{place.type};
  for (const auto [scalar, precision] : number_types(place.type)) {
    const int offset = place.offset(static_cast<int>(value.nodes.size()));
    NodeId id = values_.convert(slot_number(place, place.uniform->first_slot, offset),
                                Scalar::Float, scalar);
    if (kind_of(scalar) != NumberKind::Float && place.uniform->twin_slot >= 0) {
      const NodeId remainder =
          graph_.apply(Op::ToInt, slot_number(place, place.uniform->twin_slot, offset));
      id = graph_.apply(Op::IntAdd, id, graph_.reinterpret(remainder, kind_of(scalar)));
    }
    value.nodes.push_back(scalar == Scalar::Float ? graph_.narrow(id, precision) : id);
  }
  return value;
}

Value Lowerer::load(const Place& place) {
  const int size = place.type.size();
  graph_.spend(size / 8);
  if (place.storage == Place::Storage::Slots) return load_slots(place);
  Value value{place.type};
  value.nodes.reserve(size);
  for (int i = 0; i < size; ++i) value.nodes.push_back(load_number(place, place.offset(i), 0));
  return value;
}

void Lowerer::store_number(const Place& place, int offset, std::size_t first_index, NodeId where,
                           NodeId id) {
  if (first_index == place.indices.size()) {
    NodeId& cell = flow_.path.cells[offset];
    cell = first_index == 0 ? id : graph_.apply(Op::Select, where, id, cell);
    return;
  }
  const auto [node, stride, count] = place.indices[first_index];
  for (int i = 0; i < count; ++i) {
    const NodeId here =
        graph_.apply(Op::And, where, graph_.apply(Op::IntEqual, node, graph_.whole(i)));
    store_number(place, offset + i * stride, first_index + 1, here, id);
  }
}

void Lowerer::store(const Place& place, const Value& value) {
  for (int i = 0; i < std::ssize(value.nodes); ++i)
    store_number(place, place.offset(i), 0, graph_.truth(true), value.nodes[i]);
}

Value Lowerer::assign(const Place& place, const Value& value) {
  if (place.storage != Place::Storage::Cells || place.is_const) {
    graph_.fail(fmt::format("'{}' cannot be assigned to", syntax::source_text(*place.written_as)));
  }
  for (const int pick : place.picks) {
    if (std::ranges::count(place.picks, pick) > 1)
      graph_.fail("a swizzle that is assigned to cannot name a component twice");
  }
  Value stored = values_.convert(value, place.type);
  store(place, stored);
  const Place& shown = place.whole ? *place.whole : place;
  if (frame_.is_traced)
    mark_step(syntax::source_text(*shown.written_as), place.whole ? load(shown) : stored);
  return stored;
}

}  // namespace plumbline::detail::language::lower
