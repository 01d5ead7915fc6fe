#include "scenes/scene_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "files/limits.hpp"
#include "rasterizer/validate.hpp"
#include "scenes/mesh/inline_mesh.hpp"

namespace plumbline::detail {
namespace {

constexpr int kSceneFormat = 1;
constexpr int kLargestInt = std::numeric_limits<int>::max();
constexpr auto kDrawKeys =
    word_list("name", "shader", "mesh", "raw_mesh", "position", "rotation", "scale", "texture",
              "ztest", "alpha_cutoff", "filter", "wrap", "blend", "cull", "zwrite", "params");

// Each `update` leaves its default in `value` where the field is absent.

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

template <class Enum>
void update(Enum& value, const Field& field, std::string_view kind) {
  if (field) value = field.choice<Enum>(kind, field.text());
}

/// Gives the line of the key at fault, and any setting in its table, which may be the real cause.
void report_problem(const std::optional<Problem>& problem, const Field& table) {
  if (!problem) return;
  const std::string_view key = problem->key;
  const std::size_t dot = key.find('.');
  const Field field =
      dot == std::string_view::npos ? table[key] : table[key.substr(0, dot)][key.substr(dot + 1)];
  const std::string_view setting = field.setting().empty() ? table.setting() : field.setting();
  if (setting.empty() || field.is_from_setting()) field.fail(problem->cause);
  field.fail(fmt::format("{} (after --set {})", problem->cause, printable(setting)));
}

Target read_target(const Field& table) {
  table.allow_only(word_list("size", "clear", "color_space", "samples", "pixel_center"));
  Target target;
  const Field size = table.required("size");
  size.numbers(2, 2);
  target.width = static_cast<int>(size.element(0).integer(1, kMaxImageSide));
  target.height = static_cast<int>(size.element(1).integer(1, kMaxImageSide));
  target.clear = table["clear"].color(target.clear);
  table["clear"].require_finite({{target.clear.r, target.clear.g, target.clear.b, target.clear.a}});
  update(target.color_space, table["color_space"], "colour space");
  update(target.pixel_center, table["pixel_center"], "pixel centre");
  if (const Field samples = table["samples"]) {
    target.samples = static_cast<int>(samples.integer(-kLargestInt, kLargestInt));
  }
  report_problem(find_problem(target), table);
  return target;
}

Camera read_camera(const Field& table) {
  table.allow_only(word_list("position", "target", "up", "fov", "ortho_height", "near", "far"));
  Camera camera;
  for (const std::string_view key : {"position", "target"}) table.required(key).numbers(3, 3);
  update(camera.position, table["position"]);
  update(camera.target, table["target"]);
  update(camera.up, table["up"]);
  update(camera.fov, table["fov"]);
  update(camera.near, table["near"]);
  update(camera.far, table["far"]);
  // Whoever sets a field of view wants to see it, also in an orthographic scene.
  const Field height = table["ortho_height"];
  if (height && (table["fov"].setting().empty() || !height.setting().empty())) {
    update(camera.ortho_height.emplace(), height);
  }
  report_problem(find_problem(camera), table);
  return camera;
}

BlendFactors read_blend_factors(const Field& field, std::string_view text) {
  const std::vector<std::string_view> words = split_words(text);
  if (words.size() != 2) {
    field.fail_for_type(R"("off" or pairs of factors, as in "One One" or "One One, Zero One")");
  }
  return {field.choice<BlendFactor>("blend factor", words[0]),
          field.choice<BlendFactor>("blend factor", words[1])};
}

Blend read_blend(const Field& field) {
  const std::string_view text = field.text();
  const std::vector<std::string_view> words = split_words(text);
  if (words.size() == 1 && equal_ignoring_case(words[0], "off")) return {};
  const std::size_t comma = text.find(',');
  const BlendFactors color = read_blend_factors(field, text.substr(0, comma));
  if (comma == std::string_view::npos) return {color, color};
  return {color, read_blend_factors(field, text.substr(comma + 1))};
}

void update(DrawState& state, const Field& draw) {
  if (draw["blend"]) state.blend = read_blend(draw["blend"]);
  update(state.cull, draw["cull"], "cull mode");
  update(state.ztest, draw["ztest"], "depth test");
  update(state.zwrite, draw["zwrite"]);
  update(state.alpha_cutoff, draw["alpha_cutoff"]);
  update(state.filter, draw["filter"], "filter");
  update(state.wrap, draw["wrap"], "wrap mode");
}

/// Shaders do not declare it, but a tiling or a plane must not get a silent fourth number.
bool is_color_parameter(const ParameterInfo& parameter) {
  if (parameter.default_value.size() != 4) return false;
  const std::string name = lower_case(parameter.name);
  return parameter.default_value[3] == 1 || name.find("color") != std::string::npos ||
         name.find("colour") != std::string::npos || name.find("tint") != std::string::npos;
}

std::vector<float> read_parameter(const Field& field, const ParameterInfo& parameter) {
  const std::vector<float>& fallback = parameter.default_value;
  const std::size_t size = fallback.size();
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

const ParameterInfo& find_parameter(const Shader& shader, std::string_view name,
                                    const Field& field) {
  std::vector<std::string_view> valid;
  for (const ParameterInfo& parameter : shader.parameters()) {
    if (parameter.name == name) return parameter;
    valid.emplace_back(parameter.name);
  }
  if (std::find(kDrawKeys.begin(), kDrawKeys.end(), name) != kDrawKeys.end()) {
    field.fail(fmt::format(
        "unknown parameter '{}'; as a key of the draw, it goes above [draw.params]", name));
  }
  field.fail(unknown_name(shader.info().name + " parameter", printable(name), valid));
}

Draw read_draw(const Field& table, Convention convention, const Catalog& catalog, Assets& assets) {
  const Field shader = table.required("shader");
  const std::string shader_name = printable(shader.text());
  Draw draw(shader.blame([&] { return catalog.at(shader_name); }), nullptr);
  update(draw.position, table["position"]);
  update(draw.rotation, table["rotation"]);
  update(draw.scale, table["scale"]);
  update(draw.state, table);
  const Field params = table["params"];
  for (const std::string_view name : params.keys()) {
    const Field field = params[name];
    draw.params.emplace(name, read_parameter(field, find_parameter(draw.shader, name, field)));
  }

  bool raw = false;
  update(raw, table["raw_mesh"]);
  draw.mesh = assets.mesh(table.required("mesh"), convention, raw);
  if (table["texture"]) draw.texture = assets.texture(table["texture"]);
  report_problem(find_problem(draw), table);
  return draw;
}

struct NamedDraw {
  std::string name;
  Field table;
};

/// Finds the mistakes that lie between draws, before any mesh is made.
std::vector<NamedDraw> list_draws(const Field& list) {
  std::vector<NamedDraw> draws;
  std::map<std::string, std::size_t> indices;
  double billboards = 0;
  const std::size_t count = list.size("a list of tables, each headed [[draw]]");
  for (std::size_t i = 0; i < count; ++i) {
    const Field given = list.element(i)["name"];
    const std::string name = given ? given.text() : std::to_string(i);
    if (name.empty()) given.fail("the name is empty");
    if (const auto [other, added] = indices.emplace(name, i); !added) {
      given.fail(fmt::format("duplicate name: draws {} and {} both go by '{}'", other->second, i,
                             printable(name)));
    }
    const Field table = list.element(i).renamed(name);
    table.allow_only(kDrawKeys);
    billboards += billboards_in_grid(table["mesh"]);
    table["mesh"].blame([&] { check_mesh_size(4 * billboards, 2 * billboards); });
    draws.push_back({name, table});
  }
  return draws;
}

std::vector<Draw> read_draws(const Field& list, Convention convention, const Catalog& catalog,
                             Assets& assets) {
  std::vector<Draw> draws;
  std::set<const Mesh*> meshes;
  double vertices = 0;
  double triangles = 0;
  for (const NamedDraw& named : list_draws(list)) {
    Draw& draw = draws.emplace_back(read_draw(named.table, convention, catalog, assets));
    draw.name = named.name;
    if (!meshes.insert(draw.mesh.get()).second) continue;
    vertices += static_cast<double>(draw.mesh->positions.size());
    triangles += static_cast<double>(draw.mesh->triangles.size());
    named.table["mesh"].blame([&] { check_mesh_size(vertices, triangles); });
  }
  return draws;
}

}  // namespace

Scene read_scene(const Field& root, const Catalog& catalog, Assets& assets) {
  // First, because a newer file's new keys would give a less helpful message.
  if (const Field format = root["format"];
      format && format.integer(1, kLargestInt) > kSceneFormat) {
    format.fail(fmt::format("this version of Plumbline reads format {}, not {}; use a newer one",
                            kSceneFormat, format.number()));
  }
  root.allow_only(word_list("format", "convention", "time", "image", "camera", "draw"));
  Scene scene;
  update(scene.convention, root["convention"], "convention");
  update(scene.time, root["time"]);
  scene.image = read_target(root["image"]);
  scene.camera = read_camera(root["camera"]);
  if (root["draw"]) scene.draws = read_draws(root["draw"], scene.convention, catalog, assets);
  return scene;
}

}  // namespace plumbline::detail
