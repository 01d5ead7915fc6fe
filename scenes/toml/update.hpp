// Each `update` leaves its default in `value` where the field is absent.
#pragma once

#include <array>
#include <optional>

#include "rasterizer/validate.hpp"
#include "scenes/toml/field.hpp"

namespace plumbline::detail {

void update(float& value, const Field& field);
void update(bool& value, const Field& field);
void update(glm::vec3& value, const Field& field);
void update_color(std::array<float, 4>& value, const Field& field);

template <class Enum>
void update(Enum& value, const Field& field, std::string_view kind) {
  if (field) value = field.choice<Enum>(kind, field.text());
}

/// Gives the line of the key at fault, and any setting in its table, which may be the real cause.
void report_problem(const std::optional<Problem>& problem, const Field& table);

}  // namespace plumbline::detail
