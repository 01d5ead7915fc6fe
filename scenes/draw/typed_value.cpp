#include "scenes/draw/typed_value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail {
namespace {

double read_scalar_value(const Field& field, language::Scalar scalar) {
  using language::Scalar;
  if (field.is_boolean()) return field.boolean() ? 1 : 0;
  if (scalar == Scalar::Float) return field.number();
  if (scalar == Scalar::Bool) {
    const bool is_bit = field.is_number() && (field.number() == 0 || field.number() == 1);
    if (!is_bit) field.fail_for_type("true or false");
    return field.number();
  }
  using Int = std::numeric_limits<std::int32_t>;
  return static_cast<double>(scalar == Scalar::Int
                                 ? field.integer(Int::min(), Int::max())
                                 : field.integer(0, std::numeric_limits<std::uint32_t>::max()));
}

/// Where settings give only parts, there is no list to measure.
void require_list_of(const Field& list, std::size_t count, std::string_view things) {
  if (!list.has_value()) return list.check_parts(count);
  const std::string expected = fmt::format("a list of {} {}", count, things);
  if (list.size(expected) != count) list.fail_for_type(expected);
}

}  // namespace

bool is_color_name(std::string_view name) {
  const std::string lower = lower_case(std::string(name));
  return lower.find("color") != std::string::npos || lower.find("colour") != std::string::npos ||
         lower.find("tint") != std::string::npos;
}

void ValueReader::read(const Field& field, const language::Type& type, std::string_view name) {
  if (type.kind != language::Type::Kind::Buffer) {
    numbers.resize(type.size());
    return read_at(0, field, type, name);
  }
  const std::size_t count = field.size("a list of the buffer's elements");
  const std::size_t stride = type.element->size();
  if (count * stride > kMaxSlots) {
    field.fail(
        fmt::format("the buffer holds {} numbers; the limit is {}", count * stride, kMaxSlots));
  }
  numbers.assign(count * stride, 0);
  for (std::size_t i = 0; i < count; ++i)
    read_at(i * stride, field.element(i), *type.element, name);
}

void ValueReader::read_property(const Field& field, const language::Property& property) {
  numbers.assign(property.value.begin(), property.value.end());
  if (property.is_color || field.is_text() || !field.has_value()) {
    const language::Type four{.kind = language::Type::Kind::Vector, .columns = 4};
    return read_vector(0, field, four, property.is_color);
  }
  const std::size_t count = std::clamp<std::size_t>(field.size("a list of 2 to 4 numbers"), 2, 4);
  const Field::Numbers given = field.whole().numbers(count, count);
  std::copy(given.begin(), given.end(), numbers.begin());
  numbers = field.with_parts(numbers);
}

void ValueReader::read_at(std::size_t first, const Field& field, const language::Type& type,
                          std::string_view name) {
  using Kind = language::Type::Kind;
  if (!field) return;
  switch (type.kind) {
    case Kind::Number: numbers[first] = read_scalar_value(field, type.scalar); return;
    case Kind::Vector: return read_vector(first, field, type, is_color_name(name));
    case Kind::Matrix: return read_matrix(first, field, type);
    case Kind::Array: return read_array(first, field, type, name);
    case Kind::Struct: return read_struct(first, field, *type.structure);
    default: field.fail("a texture goes in [draw.textures]");
  }
}

void ValueReader::read_vector(std::size_t first, const Field& field, const language::Type& type,
                              bool is_color) {
  const std::size_t size = type.columns;
  double* const value = &numbers[first];
  if (size == 1 && !field.is_list()) {
    *value = read_scalar_value(field, type.scalar);
  } else if (type.scalar != language::Scalar::Float) {
    require_list_of(field, size, type.scalar == language::Scalar::Bool ? "booleans" : "integers");
    for (std::size_t i = 0; i < size; ++i) {
      if (const Field part = field.element(i)) value[i] = read_scalar_value(part, type.scalar);
    }
  } else if ((size == 4 && is_color) || (size >= 3 && field.is_text())) {
    const glm::vec4 color = field.color({value[0], value[1], value[2], size == 4 ? value[3] : 1});
    if (size == 3 && color.a != 1) field.fail("this parameter has no alpha");
    std::copy_n(&color.r, size, value);
  } else {
    const Field::Numbers given = field.numbers(size, size, {value, value + size});
    std::copy(given.begin(), given.end(), value);
  }
}

void ValueReader::read_matrix(std::size_t first, const Field& field, const language::Type& type) {
  require_list_of(field, type.rows, fmt::format("rows, each of {} numbers", type.columns));
  for (std::size_t i = 0; i < type.rows; ++i) {
    const Field row = field.element(i);
    if (row.is_text()) row.fail_for_type("a row of numbers");
    if (row) read_vector(first + i * type.columns, row, type, false);
  }
}

void ValueReader::read_array(std::size_t first, const Field& field, const language::Type& type,
                             std::string_view name) {
  const auto length = static_cast<std::size_t>(type.length);
  if (!field.has_value()) field.check_parts(length);
  const std::size_t count =
      field.has_value() ? field.size(fmt::format("a list of {} elements", length)) : length;
  if (count > length) {
    field.fail(fmt::format("has {} elements, but the shader's array has {}", count, length));
  }
  // Engines let a program fill the start of an array. One warning serves all of a buffer's rows.
  if (count < length && warnings.empty()) {
    warnings.push_back(fmt::format("{} has {} elements, and the draw gives only the first {}", name,
                                   length, count));
  }
  const std::size_t stride = type.element->size();
  for (std::size_t i = 0; i < count; ++i) {
    read_at(first + i * stride, field.element(i), *type.element, name);
  }
}

void ValueReader::read_struct(std::size_t first, const Field& field,
                              const language::StructType& type) {
  std::vector<std::string_view> names;
  for (const language::Member& member : type.members) names.emplace_back(member.name);
  for (const std::string_view key : field.keys()) {
    if (std::find(names.begin(), names.end(), key) != names.end()) continue;
    field[key].fail(unknown_name(type.name + " member", printable(key), names));
  }
  for (const language::Member& member : type.members) {
    read_at(first, field[member.name], member.type, member.name);
    first += member.type.size();
  }
}

}  // namespace plumbline::detail
