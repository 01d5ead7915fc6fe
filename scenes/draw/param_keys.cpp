#include "scenes/draw/param_keys.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scenes/draw/draw_reader.hpp"
#include "scenes/draw/shader_keys.hpp"
#include "scenes/draw/typed_value.hpp"

namespace plumbline::detail {
namespace {

/// Functors do not declare it, but a tiling or a plane must not get a silent fourth number.
bool is_color_parameter(const ParameterInfo& parameter) {
  const std::vector<float>& value = parameter.default_value;
  return value.size() == 4 && (value[3] == 1 || is_color_name(parameter.name));
}

void append_nested_numbers(const Field& field, std::vector<float>& numbers) {
  if (!field.is_list()) return numbers.push_back(static_cast<float>(field.number()));
  for (const Field& element : field.one_or_more()) append_nested_numbers(element, numbers);
}

/// A functor's array, matrix or buffer has no type, so its rows are simply joined.
std::vector<float> read_joined_rows(const Field& list, const ParameterInfo& parameter) {
  const auto row_size = static_cast<std::size_t>(parameter.element_size);
  std::vector<float> numbers;
  for (std::size_t i = 0, count = list.size(); i < count; ++i) {
    const Field row = list.element(i);
    const std::size_t before = numbers.size();
    append_nested_numbers(row, numbers);
    if (row_size > 0 && numbers.size() - before != row_size) {
      row.fail(fmt::format("expected {} numbers, but found {}", row_size, numbers.size() - before));
    }
  }
  return numbers;
}

std::vector<float> read_functor_parameter(const Field& field, const ParameterInfo& parameter) {
  const std::vector<float>& fallback = parameter.default_value;
  const std::size_t size = fallback.size();
  if (parameter.element_size > 0 || (size > 4 && field.has_value())) {
    return read_joined_rows(field, parameter);
  }
  if (size == 1) return {static_cast<float>(field.number())};
  if (is_color_parameter(parameter) || (size == 4 && field.is_text())) {
    const glm::vec4 color = field.color({fallback[0], fallback[1], fallback[2], fallback[3]});
    return {color.r, color.g, color.b, color.a};
  }
  if (size == 3 && field.is_text()) {
    const glm::vec4 color = field.color({});
    if (color.a != 1) field.fail("this parameter has no alpha");
    return {color.r, color.g, color.b};
  }
  const Field::Numbers numbers = field.numbers(size, size, {fallback.begin(), fallback.end()});
  return {numbers.begin(), numbers.end()};
}

/// Empty where the shader has no place for the uniform.
std::vector<double> default_numbers(const Shader& shader, const std::string& name) {
  const ParameterInfo* parameter = find_parameter(shader, name);
  if (parameter == nullptr) return {};
  std::vector<double> numbers(parameter->default_value.begin(), parameter->default_value.end());
  if (const ParameterInfo* twin = find_parameter(shader, name + std::string(kRemainderSuffix))) {
    const std::size_t count = std::min(numbers.size(), twin->default_value.size());
    for (std::size_t i = 0; i < count; ++i) numbers[i] += twin->default_value[i];
  }
  return numbers;
}

void read_uniform(const Field& field, const language::DeclaredUniform& uniform,
                  const language::Property* property, Draw& draw) {
  ValueReader reader;
  reader.numbers = default_numbers(draw.shader, uniform.name);
  if (property != nullptr && property->value.size() == 4) {
    reader.read_property(field, *property);
  } else {
    reader.read(field, uniform.type, uniform.name);
  }
  draw.warnings.insert(draw.warnings.end(), reader.warnings.begin(), reader.warnings.end());
  for (auto& [name, value] :
       language::parameter_entries(uniform.name, uniform.type, reader.numbers)) {
    if (find_parameter(draw.shader, name) != nullptr) draw.params[name] = std::move(value);
  }
}

/// Returns whether the pass declares it.
bool read_param_of_pass(const Field& field, std::string_view name,
                        const language::LoadedShader& shader, std::size_t pass, Draw& draw) {
  for (const language::DeclaredUniform& uniform : shader.passes[pass].compiled.uniforms) {
    if (uniform.name != name) continue;
    if (!is_binding(field)) read_uniform(field, uniform, find_property(shader, name), draw);
    return true;
  }
  const ParameterInfo* parameter = find_parameter(draw.shader, name);
  if (parameter == nullptr || name.ends_with(kRemainderSuffix)) return false;
  draw.params.emplace(name, read_functor_parameter(field, *parameter));
  return true;
}

/// In Unity every texture property has a tiling, whether or not the code declares it.
bool is_tiling_of_property(const language::LoadedShader& shader, std::string_view name) {
  return name.ends_with("_ST") && find_property(shader, name.substr(0, name.size() - 3)) != nullptr;
}

[[noreturn]] void fail_for_parameter(const Field& table, std::string_view name,
                                     const language::LoadedShader& shader) {
  std::vector<std::string_view> valid;
  for (const language::LoadedPass& pass : shader.passes) {
    const std::vector<std::string>& textures = pass.compiled.texture_names;
    if (name != "texture" && std::find(textures.begin(), textures.end(), name) != textures.end()) {
      table[name].fail(fmt::format("'{}' is a texture, so it goes in [draw.textures]", name));
    }
    for (const ParameterInfo& parameter : pass.compiled.shader.parameters()) {
      if (!parameter.name.ends_with(kRemainderSuffix)) valid.emplace_back(parameter.name);
    }
    for (const language::DeclaredUniform& uniform : pass.compiled.uniforms) {
      if (uniform.builtin.empty()) valid.emplace_back(uniform.name);
    }
  }
  fail_for_name(table, name, "parameter", shader.passes[0].compiled.shader, valid);
}

}  // namespace

const ParameterInfo* find_parameter(const Shader& shader, std::string_view name) {
  for (const ParameterInfo& parameter : shader.parameters()) {
    if (parameter.name == name) return &parameter;
  }
  return nullptr;
}

const language::Property* find_property(const language::LoadedShader& shader,
                                        std::string_view name) {
  for (const language::Property& property : shader.properties) {
    if (property.name == name) return &property;
  }
  return nullptr;
}

void read_params(const Field& table, const language::LoadedShader& shader, std::span<Draw> draws) {
  for (const std::string_view name : table.keys()) {
    const Field field = table[name];
    bool is_declared = false;
    for (std::size_t pass = 0; pass < draws.size(); ++pass) {
      is_declared |= read_param_of_pass(field, name, shader, pass, draws[pass]);
    }
    if (is_declared) continue;
    if (!is_tiling_of_property(shader, name)) fail_for_parameter(table, name, shader);
    field.numbers(4, 4, {1, 1, 0, 0});
  }
}

}  // namespace plumbline::detail
