#include "language/type.hpp"

#include <fmt/core.h>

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

}  // namespace

int Type::size() const {
  if (kind == Kind::Void) return 0;
  if (kind == Kind::Array) return length * element->size();
  if (kind != Kind::Struct) return rows * columns;
  int total = 0;
  for (const Member& member : structure->members) total += member.type.size();
  return total;
}

std::string type_name(const Type& type, Dialect dialect) {
  constexpr std::array<std::string_view, 3> kShapes{"2D", "Cube", "3D"};
  const std::string_view shape = kShapes[static_cast<std::size_t>(type.shape)];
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
