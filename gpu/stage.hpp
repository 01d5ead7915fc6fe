#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail::ports {

enum class Stage { Vertex, Fragment };

inline std::string_view stage_name(Stage stage) {
  return stage == Stage::Vertex ? "vertex" : "fragment";
}

inline const Program& program_of(const Shader& shader, Stage stage) {
  const ShaderCode& code = ShaderCode::of(shader);
  return stage == Stage::Vertex ? code.vertex : code.fragment;
}

/// Which of the attributes or varyings holds this number of them all, and where in it.
template <class Field>
std::pair<std::size_t, int> field_with(const std::vector<Field>& fields, std::size_t number) {
  std::size_t field = 0;
  auto within = static_cast<int>(number);
  while (within >= fields[field].size) within -= fields[field++].size;
  return {field, within};
}

}  // namespace plumbline::detail::ports
