#include "language/type.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace plumbline::detail::language {
namespace {

std::string numeric_name(const Type& type, Dialect dialect) {
  constexpr std::array<std::string_view, 4> kScalars{"bool", "int", "uint", "float"};
  constexpr std::array<std::string_view, 3> kFloats{"float", "half", "fixed"};
  constexpr std::array<std::string_view, 4> kPrefixes{"b", "i", "u", ""};
  const auto scalar = static_cast<std::size_t>(type.scalar);
  const bool is_hlsl = dialect == Dialect::Hlsl;
  const std::string_view name = is_hlsl && type.scalar == Scalar::Float
                                    ? kFloats[static_cast<std::size_t>(type.precision)]
                                    : kScalars[scalar];
  if (type.kind == Type::Kind::Number) return std::string(name);
  if (type.kind == Type::Kind::Vector) {
    return is_hlsl ? fmt::format("{}{}", name, type.columns)
                   : fmt::format("{}vec{}", kPrefixes[scalar], type.columns);
  }
  if (is_hlsl) return fmt::format("{}{}x{}", name, type.rows, type.columns);
  return type.rows == type.columns ? fmt::format("mat{}", type.rows)
                                   : fmt::format("mat{}x{}", type.columns, type.rows);
}

void append_number_types(const Type& type, std::vector<NumberType>& numbers) {
  if (type.kind == Type::Kind::Array) {
    for (int i = 0; i < type.length; ++i) append_number_types(*type.element, numbers);
  } else if (type.kind == Type::Kind::Struct) {
    for (const Member& member : type.structure->members) append_number_types(member.type, numbers);
  } else {
    numbers.insert(numbers.end(), type.size(),
                   {type.is_numeric() ? type.scalar : Scalar::Int, type.precision});
  }
}

}  // namespace

int Type::size() const {
  if (kind == Kind::Void) return 0;
  if (kind == Kind::Array) return length * element->size();
  return kind == Kind::Struct ? structure->size : rows * columns;
}

Type numeric_type(Scalar scalar, int length, DeclaredPrecision precision) {
  return {length == 1 ? Type::Kind::Number : Type::Kind::Vector, scalar, precision, 1,
          static_cast<std::uint8_t>(length)};
}

Type matrix_type(int rows, int columns, Scalar scalar) {
  return {rows * columns == 1 ? Type::Kind::Number : Type::Kind::Matrix, scalar,
          DeclaredPrecision::Full, static_cast<std::uint8_t>(rows),
          static_cast<std::uint8_t>(columns)};
}

Type array_type(const Type& element, int length) {
  return {.kind = Type::Kind::Array,
          .length = length,
          .element = std::make_shared<const Type>(element)};
}

bool same_type(const Type& a, const Type& b) {
  if (a.kind != b.kind) return false;
  if (a.is_numeric()) return a.scalar == b.scalar && a.rows == b.rows && a.columns == b.columns;
  if (a.kind == Type::Kind::Struct) return a.structure == b.structure;
  if (a.kind == Type::Kind::Array || a.kind == Type::Kind::Buffer) {
    return a.length == b.length && same_type(*a.element, *b.element);
  }
  return a.shape == b.shape;
}

std::vector<NumberType> number_types(const Type& type) {
  std::vector<NumberType> numbers;
  append_number_types(type, numbers);
  return numbers;
}

bool holds_resource(const Type& type) {
  if (type.kind == Type::Kind::Array) return holds_resource(*type.element);
  if (type.kind != Type::Kind::Struct) return type.is_resource();
  return std::ranges::any_of(type.structure->members,
                             [](const Member& member) { return holds_resource(member.type); });
}

std::string type_name(const Type& type, Dialect dialect) {
  constexpr std::array<std::string_view, 3> kShapes{"2D", "Cube", "3D"};
  const std::string_view shape = kShapes[static_cast<std::size_t>(type.shape)];
  if (!type.unsupported.empty()) return std::string(type.unsupported);
  switch (type.kind) {
    case Type::Kind::Void: return "void";
    case Type::Kind::Array:
      return fmt::format("{}[{}]", type_name(*type.element, dialect), type.length);
    case Type::Kind::Struct: return type.structure->name;
    case Type::Kind::Texture: return fmt::format("Texture{}", shape);
    case Type::Kind::Sampler: return fmt::format("sampler{}", shape);
    case Type::Kind::Buffer: return fmt::format("buffer of {}", type_name(*type.element, dialect));
    default: return numeric_name(type, dialect);
  }
}

}  // namespace plumbline::detail::language
