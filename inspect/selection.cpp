#include "inspect/selection.hpp"

#include <fmt/format.h>

#include <plumbline/error.hpp>

#include "inspect/trace/fields.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {
namespace {

std::string list_of_draws(const Scene& scene) {
  constexpr std::size_t kMostListed = 40;
  if (scene.draws.empty()) return "the scene has no draws";
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(scene.draws.size(), kMostListed); ++i) {
    names.push_back(draw_name(scene, i));
  }
  if (const std::size_t rest = scene.draws.size() - names.size(); rest > 0) {
    names.push_back(fmt::format("and {} more", rest));
  }
  return fmt::format("the draws are {}", fmt::join(names, ", "));
}

}  // namespace

std::size_t choose_draw(const Scene& scene, std::string_view name) {
  validate(scene);
  if (name.empty()) {
    if (scene.draws.size() == 1) return 0;
    if (const std::optional<std::size_t> draw = only_shader_file(scene)) return *draw;
    throw Error("name a draw: " + list_of_draws(scene));
  }
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    if (draw_name(scene, i) == name) return i;
  }
  throw Error(fmt::format("unknown draw '{}'; {}", name, list_of_draws(scene)));
}

std::optional<std::size_t> only_shader_file(const Scene& scene) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    if (!is_from_file(scene.draws[i].shader)) continue;
    if (found && !draw_name(scene, i).starts_with(draw_name(scene, *found) + '#'))
      return std::nullopt;
    found = found.value_or(i);
  }
  return found;
}

std::size_t choose_vertex(const Scene& scene, std::size_t draw, std::int64_t vertex) {
  const std::int64_t count = std::ssize(scene.draws[draw].mesh->positions);
  if (vertex >= 0 && vertex < count) return vertex;
  throw Error(fmt::format(
      "draw '{}' has no vertex {}; {}", draw_name(scene, draw), vertex,
      count == 0 ? "its mesh is empty" : fmt::format("its vertices are 0 to {}", count - 1)));
}

std::size_t choose_instance(const Scene& scene, std::size_t draw, std::int64_t instance) {
  const int count = scene.draws[draw].instances;
  if (instance >= 0 && instance < count) return instance;
  throw Error(fmt::format(
      "draw '{}' has no instance {}; {}", draw_name(scene, draw), instance,
      count == 0 ? "it has none" : fmt::format("its instances are 0 to {}", count - 1)));
}

void check_pixel(const Scene& scene, int x, int y) {
  validate(scene);
  const Target& image = scene.image;
  if (x >= 0 && x < image.width && y >= 0 && y < image.height) return;
  throw Error(
      fmt::format("there is no pixel {},{} in a {}x{} picture; x is 0 to {} and y is 0 to {}", x, y,
                  image.width, image.height, image.width - 1, image.height - 1));
}

std::string draw_title(const Scene& scene, std::size_t draw) {
  return fmt::format("draw '{}' ({})", draw_name(scene, draw),
                     scene.draws[draw].shader.info().name);
}

}  // namespace plumbline::detail
