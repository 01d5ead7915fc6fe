#include "scenes/scene_reader.hpp"

#include <fmt/core.h>

#include <limits>
#include <map>
#include <set>

#include "files/limits.hpp"
#include "scenes/mesh/inline_mesh.hpp"
#include "scenes/toml/update.hpp"

namespace plumbline::detail {
namespace {

constexpr int kSceneFormat = 1;
constexpr int kLargestInt = std::numeric_limits<int>::max();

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

std::vector<Draw> read_draws(const Field& list, const Scene& scene, const DrawContext& context) {
  const std::vector<NamedDraw> listed = list_draws(list);
  std::set<std::string> names;
  for (const NamedDraw& named : listed) names.insert(named.name);
  std::vector<Draw> draws;
  std::set<const Mesh*> meshes;
  std::set<std::string> warned;
  context.assets.take_warnings();  // of a scene that failed
  double vertices = 0;
  double triangles = 0;
  for (const NamedDraw& named : listed) {
    const std::size_t first = draws.size();
    for (Draw& pass : read_draw(named.table, named.name, scene, context)) {
      if (draws.size() > first && !names.insert(pass.name).second) {
        named.table["name"].fail(fmt::format(
            "duplicate name: a later pass of this draw goes by '{}', and so does another draw",
            printable(pass.name)));
      }
      draws.push_back(std::move(pass));
    }
    Draw& draw = draws[first];
    for (const std::string& warning : context.assets.take_warnings()) {
      if (warned.insert(warning).second) draw.warnings.push_back(warning);
    }
    if (!meshes.insert(draw.mesh.get()).second) continue;
    vertices += static_cast<double>(draw.mesh->positions.size());
    triangles += static_cast<double>(draw.mesh->triangles.size());
    named.table["mesh"].blame([&] { check_mesh_size(vertices, triangles); });
  }
  return draws;
}

}  // namespace

Scene read_scene(const Field& root, const DrawContext& context) {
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
  if (root["draw"]) scene.draws = read_draws(root["draw"], scene, context);
  return scene;
}

}  // namespace plumbline::detail
