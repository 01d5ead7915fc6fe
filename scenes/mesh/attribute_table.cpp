#include "scenes/mesh/attribute_table.hpp"

#include <fmt/core.h>

namespace plumbline::detail {

void RowCount::require_of(const Field& list) const {
  const std::size_t found = list.size("a list of rows");
  if (found != rows) list.fail(fmt::format("has {} rows, but {} has {}", found, key, rows));
}

AttributeValues read_attribute_rows(const Field& list, int least, const RowCount& count) {
  count.require_of(list);
  AttributeValues values{.size = least};
  if (count.rows == 0) return values;

  const Field first = list.element(0);
  const bool bare = least == 1 && first.is_number();
  const std::string expected = fmt::format("a list of {} to 4 numbers", least);
  const std::size_t size = bare ? 1 : first.size(expected);
  if (size < static_cast<std::size_t>(least) || size > 4) first.fail_for_type(expected);
  // A first row that is longer than the next may owe that to a decimal comma, which this names.
  if (!bare && count.rows > 1) {
    const std::size_t next = list.element(1).size(fmt::format("a list of {} numbers", size));
    if (next < size && next >= static_cast<std::size_t>(least)) first.numbers(next, size);
  }

  values.size = static_cast<int>(size);
  values.numbers.reserve(count.rows * size);
  for (std::size_t i = 0; i < count.rows; ++i) {
    const Field row = list.element(i);
    for (const double number : bare ? Field::Numbers{row.number()} : row.numbers(size, size)) {
      values.numbers.push_back(static_cast<float>(number));
    }
  }
  return values;
}

NamedAttributes read_attributes(const Field& table, std::size_t rows, std::string_view rows_key) {
  NamedAttributes attributes;
  for (const std::string_view name : table.keys()) {
    attributes.emplace(name, read_attribute_rows(table[name], 1, {rows, rows_key}));
  }
  return attributes;
}

}  // namespace plumbline::detail
