#include "rasterizer/validate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <plumbline/error.hpp>
#include <utility>
#include <vector>

#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/geometry/camera.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

std::optional<Problem> find_lens_problem(const Camera& camera) {
  if (camera.ortho_height) {
    if (!(*camera.ortho_height > 0) || std::isinf(*camera.ortho_height)) {
      return Problem{"ortho_height", "ortho_height must be finite and more than 0"};
    }
  } else if (!(camera.fov > 0 && camera.fov < 180)) {
    return Problem{"fov", fmt::format("fov is {}, but must lie between 0 and 180", camera.fov)};
  } else if (camera.near <= 0) {
    return Problem{"near", "near must be more than 0 for a perspective camera"};
  }
  if (camera.far <= camera.near) {
    return Problem{"far",
                   fmt::format("far ({}) must be more than near ({})", camera.far, camera.near)};
  }
  return std::nullopt;
}

void validate_alone(const Scene& scene) {
  if (const auto problem = find_problem(scene.image)) throw Error(problem->cause);
  if (const auto problem = find_problem(scene.camera)) throw Error(problem->cause);
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    if (const auto problem = find_problem(scene.draws[i])) {
      throw Error(fmt::format("draw '{}': {}", draw_name(scene, i), problem->cause));
    }
    const ShaderCode& code = ShaderCode::of(scene.draws[i].shader);
    if (code.vertex.outputs.empty() || code.fragment.outputs.empty()) {
      throw Error(fmt::format("draw '{}': shader '{}' has no {} stage", draw_name(scene, i),
                              code.info.name, code.vertex.outputs.empty() ? "vertex" : "fragment"));
    }
  }
}

}  // namespace

std::optional<Problem> first_not_finite(
    std::initializer_list<std::pair<const char*, glm::vec3>> fields) {
  for (const auto& [key, value] : fields) {
    if (!std::isfinite(value.x) || !std::isfinite(value.y) || !std::isfinite(value.z)) {
      return Problem{key, fmt::format("{} must be finite", key)};
    }
  }
  return std::nullopt;
}

std::optional<Problem> find_problem(const Target& target) {
  if (std::min(target.width, target.height) < 1 ||
      std::max(target.width, target.height) > kMaxImageSide) {
    return Problem{"size", fmt::format("size is {} x {}, but each side must be from 1 to {}",
                                       target.width, target.height, kMaxImageSide)};
  }
  if (target.samples != 1 && target.samples != 4) {
    return Problem{"samples", fmt::format("samples is {}, but must be 1 or 4", target.samples)};
  }
  return std::nullopt;
}

std::optional<Problem> find_problem(const Camera& camera) {
  // Nearer than this, the rounding of the numbers as typed would decide which way is up.
  constexpr double kLeastSine = 1e-6;
  const StandardFloats standard_floats;
  if (auto problem = first_not_finite({{"position", camera.position},
                                       {"target", camera.target},
                                       {"up", camera.up},
                                       {"near", glm::vec3(camera.near)},
                                       {"far", glm::vec3(camera.far)}})) {
    return problem;
  }
  if (camera.position == camera.target) {
    return Problem{"target", "the camera's target is at its position, so it looks nowhere"};
  }
  if (camera.up == glm::vec3(0)) return Problem{"up", "the camera's up is zero"};
  if (sine_of_up_to_view(camera) < kLeastSine) {
    const bool vertical = std::fabs(camera.up.y) > std::fabs(camera.up.z);
    return Problem{"up", fmt::format("the camera's up lies along its view direction; give one "
                                     "across it, such as up = {}",
                                     vertical ? "[0, 0, 1]" : "[0, 1, 0]")};
  }
  return find_lens_problem(camera);
}

void validate(const Scene& scene) {
  validate_alone(scene);
  for (const Scene* other : scenes_read_by(scene)) {
    try {
      validate_alone(*other);
    } catch (const Error& error) {
      throw Error(fmt::format("in a scene that is read as a texture: {}", error.what()));
    }
  }
}

void validate_indices(const Scene& scene, std::size_t draw, std::span<const glm::uvec3> triangles) {
  const Mesh& mesh = *scene.draws[draw].mesh;
  for (const glm::uvec3& triangle : triangles) {
    const unsigned highest = std::max({triangle.x, triangle.y, triangle.z});
    if (highest >= mesh.positions.size()) {
      throw Error(fmt::format("draw '{}': index {} is out of range: the mesh has {} vertices",
                              draw_name(scene, draw), highest, mesh.positions.size()));
    }
  }
}

std::string draw_name(const Scene& scene, std::size_t draw) {
  const std::string& name = scene.draws[draw].name;
  return name.empty() ? std::to_string(draw) : name;
}

std::size_t find_draw(const Scene& scene, std::string_view name) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    names.push_back(draw_name(scene, i));
    if (names.back() == name) return i;
  }
  throw Error(
      unknown_name("draw", name, std::vector<std::string_view>(names.begin(), names.end())));
}

}  // namespace plumbline::detail
