#include "scenes/toml/update.hpp"

#include <fmt/core.h>

namespace plumbline::detail {

void update(float& value, const Field& field) {
  if (field) value = static_cast<float>(field.finite());
}

void update(bool& value, const Field& field) {
  if (field) value = field.boolean();
}

void update(glm::vec3& value, const Field& field) {
  const Field::Numbers numbers = field.numbers(3, 3, {value.x, value.y, value.z});
  field.require_finite(numbers);
  value = {numbers[0], numbers[1], numbers[2]};
}

void update_color(std::array<float, 4>& value, const Field& field) {
  if (!field) return;
  const glm::vec4 color = field.color({value[0], value[1], value[2], value[3]});
  field.require_finite({{color.r, color.g, color.b, color.a}});
  value = {color.r, color.g, color.b, color.a};
}

void report_problem(const std::optional<Problem>& problem, const Field& table) {
  if (!problem) return;
  Field field = table;
  for (std::string_view key = problem->key; !key.empty();) {
    if (field.has_value() && !field.is_table()) break;
    const std::size_t dot = std::min(key.find('.'), key.size());
    field = field[key.substr(0, dot)];
    key.remove_prefix(std::min(dot + 1, key.size()));
  }
  const std::string_view setting = field.setting().empty() ? table.setting() : field.setting();
  if (setting.empty() || field.is_from_setting()) field.fail(problem->cause);
  field.fail(fmt::format("{} (after --set {})", problem->cause, printable(setting)));
}

}  // namespace plumbline::detail
