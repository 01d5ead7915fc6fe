#include "scenes/draw/draw_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "rasterizer/shader/bindings.hpp"
#include "scenes/draw/param_keys.hpp"
#include "scenes/draw/shader_keys.hpp"
#include "scenes/draw/state_keys.hpp"
#include "scenes/draw/texture_keys.hpp"
#include "scenes/toml/update.hpp"

namespace plumbline::detail {
namespace {

void check_attribute_names(const Field& table, const language::LoadedShader& shader) {
  for (const std::string_view key : table.keys()) {
    std::vector<std::string_view> valid;
    bool is_declared = false;
    for (const language::LoadedPass& pass : shader.passes) {
      for (const AttributeInfo& attribute : ShaderCode::of(pass.compiled.shader).attributes) {
        is_declared |= names_attribute(key, attribute);
        valid.emplace_back(attribute.name);
        if (!attribute.semantic.empty()) valid.emplace_back(attribute.semantic);
      }
    }
    if (is_declared) continue;
    fail_for_name(table, key, "attribute", shader.passes[0].compiled.shader, valid);
  }
}

/// Without `instances`, the lists say how many there are.
int read_instance_count(const Field& table) {
  if (const Field count = table["instances"]) {
    return static_cast<int>(count.integer(0, std::numeric_limits<int>::max()));
  }
  const Field lists = table["instance_attributes"];
  const std::vector<std::string_view> names = lists.keys();
  return names.empty() ? 1 : static_cast<int>(lists[names[0]].size("a list of rows"));
}

/// A file may give several passes one name.
std::string name_of_pass(const language::LoadedShader& shader, std::size_t index) {
  const std::string& name = shader.passes[index].name;
  const auto namesakes =
      std::count_if(shader.passes.begin(), shader.passes.end(),
                    [&](const language::LoadedPass& pass) { return pass.name == name; });
  return namesakes == 1 ? name : fmt::format("{}{}", name, index);
}

}  // namespace

void fail_for_name(const Field& table, std::string_view name, std::string_view kind,
                   const Shader& shader, std::vector<std::string_view> valid) {
  if (std::find(kDrawKeys.begin(), kDrawKeys.end(), name) != kDrawKeys.end()) {
    const std::string_view path = table.path();
    table[name].fail(fmt::format(
        "unknown {} '{}'; as a key of the draw, it goes above [draw.{}]", kind, name,
        path.ends_with(".mesh.attributes") ? "mesh.attributes" : path.substr(path.rfind('.') + 1)));
  }
  std::set<std::string_view> seen;
  std::erase_if(valid, [&](std::string_view word) { return !seen.insert(word).second; });
  table[name].fail(
      unknown_name(fmt::format("{} {}", shader.info().name, kind), printable(name), valid));
}

std::vector<Draw> read_draw(const Field& table, const std::string& name, const Scene& scene,
                            const DrawContext& context) {
  const std::shared_ptr<const language::LoadedShader> shader = read_shader(table, scene, context);
  std::vector<Draw> draws;
  for (const language::LoadedPass& pass : shader->passes) {
    Draw& draw = draws.emplace_back(pass.compiled.shader, nullptr);
    draw.name = draws.size() == 1 ? name : name + '#' + name_of_pass(*shader, draws.size() - 1);
    update(draw.position, table["position"]);
    update(draw.rotation, table["rotation"]);
    update(draw.scale, table["scale"]);
    update_state(draw.state, table);
  }
  draws[0].warnings = keyword_warnings(table["keywords"], *shader);
  read_params(table["params"], *shader, draws);

  const auto mesh = context.assets.mesh(table, scene.convention);
  if (table["mesh"].is_table()) check_attribute_names(table["mesh"]["attributes"], *shader);
  check_attribute_names(table["instance_attributes"], *shader);
  const int instances = read_instance_count(table);
  const auto instance_attributes = context.assets.instance_attributes(table, instances);
  read_textures(table, *shader, context, draws);
  for (Draw& draw : draws) {
    draw.mesh = mesh;
    draw.instances = instances;
    draw.instance_attributes = instance_attributes;
    report_problem(find_problem(draw), table);
  }
  return draws;
}

}  // namespace plumbline::detail
