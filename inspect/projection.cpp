#include "inspect/projection.hpp"

#include <cmath>
#include <glm/geometric.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <glm/trigonometric.hpp>

#include "rasterizer/geometry/camera.hpp"
#include "rasterizer/geometry/viewport.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail {

glm::dvec4 with_depth_from_zero(glm::dvec4 clip, Convention convention) {
  if (convention == Convention::OpenGl) clip.z = (clip.z + clip.w) / 2;
  return clip;
}

std::optional<glm::vec3> pixel_position(const glm::dvec4& clip, const Target& target) {
  if (!std::isfinite(clip.x + clip.y + clip.z + clip.w) || clip.w <= 0) return std::nullopt;
  const Viewport viewport(target);
  return glm::vec3((viewport.centre.x + clip.x / clip.w * viewport.scale_x) / kSubpixels,
                   (viewport.centre.y + clip.y / clip.w * viewport.scale_y) / kSubpixels,
                   clip.z / clip.w);
}

Projection::Projection(const Scene& scene) : camera_(scene.camera) {
  const CameraAxes axes = camera_axes(scene.camera, scene.convention);
  right_ = glm::make_vec3(axes.right.data());
  up_ = glm::make_vec3(axes.up.data());
  forward_ = glm::make_vec3(axes.forward.data());
  const double half_height = camera_.ortho_height ? *camera_.ortho_height / 2.0
                                                  : std::tan(glm::radians(camera_.fov / 2.0));
  half_extent_ = {half_height * scene.image.width / scene.image.height, half_height};
}

// In perspective w is the distance, and holds it more exactly than z does.
glm::dvec3 Projection::world_of(const glm::dvec4& clip) const {
  const glm::dvec4 point = camera_.ortho_height ? clip / clip.w : clip;
  const double distance = camera_.ortho_height ? distance_of_depth(point.z) : point.w;
  return glm::dvec3(camera_.position) + forward_ * distance + right_ * (point.x * half_extent_.x) +
         up_ * (point.y * half_extent_.y);
}

glm::dvec3 Projection::world_of(double x, double y, double distance) const {
  const glm::dvec4 ahead = clip_of(glm::dvec3(camera_.position) + forward_ * distance);
  return world_of({x * ahead.w, y * ahead.w, ahead.z, ahead.w});
}

glm::dvec4 Projection::clip_of(const glm::dvec3& world) const {
  const glm::dvec3 offset = world - glm::dvec3(camera_.position);
  const glm::dvec2 across = glm::dvec2(dot(offset, right_), dot(offset, up_)) / half_extent_;
  const double distance = dot(offset, forward_);
  const double depth = (distance - camera_.near) / (double{camera_.far} - camera_.near);
  if (camera_.ortho_height) return {across, depth, 1};
  return {across, camera_.far * depth, distance};
}

double Projection::distance_of_depth(double depth) const {
  const double near = camera_.near;
  const double far = camera_.far;
  if (camera_.ortho_height) return near + depth * (far - near);
  return near * far / (far - depth * (far - near));
}

glm::dvec3 unshaded_position(std::span<const float> uniforms, const glm::vec3& position) {
  // glm reads the rows as columns, so the vector goes on the left.
  return glm::dvec3(glm::vec4(position, 1) * glm::make_mat4(&uniforms[slot::kObjectToWorld]));
}

}  // namespace plumbline::detail
