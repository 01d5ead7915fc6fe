#include <plumbline/xna.hpp>
#include <string_view>

#include "billboard/xna_axes.hpp"
#include "rasterizer/machine/float_environment.hpp"

namespace plumbline::xna {
namespace {

using Vector = Vec3<detail::Real>;

struct UnnamedSteps {
  static Vector step(std::string_view /*name*/, const Vector& value) { return value; }
};

Vector from_glm(const glm::vec3& v) { return {v.x, v.y, v.z}; }

std::optional<Vector> from_glm(const std::optional<glm::vec3>& v) {
  return v ? std::optional(from_glm(*v)) : std::nullopt;
}

Vector direction(const glm::vec3& object, const glm::vec3& camera,
                 const std::optional<glm::vec3>& camera_forward) {
  return away_from_camera(from_glm(object), from_glm(camera), from_glm(camera_forward),
                          UnnamedSteps{});
}

glm::mat4 to_matrix(const detail::BillboardAxes<detail::Real>& axes, const glm::vec3& position) {
  const auto column = [](const Vector& v) { return glm::vec4(v.x.value, v.y.value, v.z.value, 0); };
  return {column(axes.right), column(axes.up), column(axes.backward), glm::vec4(position, 1)};
}

}  // namespace

glm::mat4 create_billboard(const glm::vec3& object_position, const glm::vec3& camera_position,
                           const glm::vec3& camera_up,
                           const std::optional<glm::vec3>& camera_forward) {
  const detail::StandardFloats standard_floats;
  const Vector d = direction(object_position, camera_position, camera_forward);
  return to_matrix(spherical_axes(d, from_glm(camera_up), UnnamedSteps{}), object_position);
}

glm::mat4 create_constrained_billboard(const glm::vec3& object_position,
                                       const glm::vec3& camera_position, const glm::vec3& axis,
                                       const std::optional<glm::vec3>& camera_forward,
                                       const std::optional<glm::vec3>& object_forward) {
  const detail::StandardFloats standard_floats;
  const Vector d = direction(object_position, camera_position, camera_forward);
  return to_matrix(constrained_axes(d, from_glm(axis), from_glm(object_forward), UnnamedSteps{}),
                   object_position);
}

}  // namespace plumbline::xna
