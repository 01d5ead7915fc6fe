// From the types that are written to those that are meant, and the values that variables start
// with.
#include <fmt/core.h>

#include "language/lower/lowerer.hpp"

namespace plumbline::detail::language::lower {

int Lowerer::constant_whole(const Expr& expression, std::string_view what) {
  const Value value = evaluate(expression);
  at(expression.location);
  const auto number =
      value.type.kind == Type::Kind::Number ? graph_.known(value.nodes[0]) : std::nullopt;
  if (!number || !(std::abs(*number) < 0x1p31))
    graph_.fail(fmt::format("{} must be a constant whole number", what));
  return static_cast<int>(*number);
}

Type Lowerer::resolve_struct(const syntax::StructDecl& declared) {
  if (const auto known = struct_types_.find(&declared); known != struct_types_.end())
    return known->second;
  const Descent descent(*this);
  StructType made{std::string(declared.name)};
  for (const Variable& member : declared.members) {
    const syntax::Qualifiers& given = member.qualifiers;
    const Type type = resolve(member.type);
    if (type.size() == 0) continue;
    made.members.push_back({std::string(member.name), type, std::string(member.semantic),
                            given.interpolation, given.centroid, member.location,
                            given.is_row_major});
    made.size += type.size();
    const Type* inner = &type;
    while (inner->kind == Type::Kind::Array) inner = inner->element.get();
    if (inner->structure) made.depth = std::max(made.depth, inner->structure->depth + 1);
    constexpr int kDeepest = 32;
    if (made.size > kMaxVariableNumbers || made.depth > kDeepest) {
      fail(member.location, fmt::format("a struct may hold {} numbers, in structs nested {} deep",
                                        kMaxVariableNumbers, kDeepest));
    }
    if (!given.unsupported.empty())
      fail(member.location, fmt::format("the qualifier '{}' is not supported", given.unsupported));
  }
  return struct_types_[&declared] = {
             .kind = Type::Kind::Struct,
             .structure = std::make_shared<const StructType>(std::move(made))};
}

Type Lowerer::resolve(const syntax::TypeSpec& spec, std::size_t skipped_lengths, int open_length) {
  if (spec.structure == nullptr && spec.element == nullptr && spec.lengths.empty() &&
      spec.type.kind != Type::Kind::Buffer)
    return spec.type;
  const Descent descent(*this);
  const Location user = graph_.location;
  Type type = spec.structure != nullptr ? resolve_struct(*spec.structure) : spec.type;
  if (spec.element != nullptr) type.element = std::make_shared<const Type>(resolve(*spec.element));
  if (type.kind == Type::Kind::Buffer &&
      (!type.element || type.element->size() == 0 || holds_resource(*type.element))) {
    fail(spec.location,
         "a buffer needs an element type that holds numbers, as in StructuredBuffer<float4>");
  }
  for (std::size_t i = spec.lengths.size(); i-- > skipped_lengths;) {
    at(spec.location);
    if (spec.lengths[i] == nullptr && (i > 0 || open_length == 0))
      graph_.fail("this array needs a length");
    const int length = spec.lengths[i] == nullptr
                           ? open_length
                           : constant_whole(*spec.lengths[i], "an array's length");
    if (length < 1 || type.size() == 0 || length > kMaxVariableNumbers / type.size()) {
      graph_.fail(fmt::format("an array holds from 1 to {} numbers; this one has {} elements of {}",
                              kMaxVariableNumbers, length, type.size()));
    }
    type = array_type(type, length);
  }
  graph_.location = user;
  return type;
}

void Lowerer::gather_list(const Expr& list, std::vector<Value>& parts) {
  for (const Expr* part : list.operands) {
    part->kind == Expr::Kind::List ? gather_list(*part, parts) : parts.push_back(evaluate(*part));
  }
}

// GLSL's braces nest as its constructors do.
Value Lowerer::list_value(const Expr& list, const Type& type) {
  if (list.kind != Expr::Kind::List) return evaluate(list);
  std::vector<Value> parts;
  for (const Expr* part : list.operands) {
    const bool is_member =
        type.kind == Type::Kind::Struct && parts.size() < type.structure->members.size();
    parts.push_back(list_value(*part, is_member ? type.structure->members[parts.size()].type
                                      : type.kind == Type::Kind::Array
                                          ? *type.element
                                          : numeric_type(type.scalar, type.rows)));
  }
  at(list.location);
  return values_.construct(type, parts);
}

Value Lowerer::initial_value(const Variable& variable) {
  const syntax::TypeSpec& spec = variable.type;
  const Expr* given = variable.initializer;
  if (given == nullptr) return values_.undefined(resolve(spec));
  if (spec.generic != syntax::Generic::None) return evaluate(*given);
  const bool is_open = !spec.lengths.empty() && spec.lengths[0] == nullptr;
  if (given->kind == Expr::Kind::List && !is_glsl()) {
    std::vector<Value> parts;
    gather_list(*given, parts);
    at(variable.location);
    int numbers = 0;
    for (const Value& part : parts)
      numbers = std::min(numbers + part.type.size(), kMaxVariableNumbers + 1);
    return values_.flatten_into(
        resolve(spec, 0, is_open ? numbers / std::max(1, resolve(spec, 1).size()) : 0), parts);
  }
  const Value value =
      given->kind == Expr::Kind::List
          ? list_value(*given, resolve(spec, 0, static_cast<int>(given->operands.size())))
          : evaluate(*given);
  const Type type = resolve(spec, 0, value.type.length);
  at(variable.location);
  return values_.convert(value, type);
}

}  // namespace plumbline::detail::language::lower
