// Lists of numbers for each vertex or each instance, as a scene file gives them.
#pragma once

#include <cstddef>
#include <plumbline/scene.hpp>
#include <string_view>

#include "scenes/toml/field.hpp"

namespace plumbline::detail {

/// How many rows a list must have, and the key that says so: "has 2 rows, but `key` has 3".
struct RowCount {
  std::size_t rows;
  std::string_view key;

  void require_of(const Field& list) const;
};

/// Rows of `least` to 4 numbers, all as long as the first. A row of one may be a bare number.
AttributeValues read_attribute_rows(const Field& list, int least, const RowCount& count);

/// A table of such lists, by GLSL name or HLSL semantic. An absent table gives none.
NamedAttributes read_attributes(const Field& table, std::size_t rows, std::string_view rows_key);

}  // namespace plumbline::detail
