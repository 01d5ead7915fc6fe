// Between the world, clip space and the picture, for showing where things are.
#pragma once

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <optional>
#include <plumbline/scene.hpp>

namespace plumbline::detail {

/// From a shader's clip space to that of the functions below, which has 0 <= z <= w.
glm::dvec4 with_depth_from_zero(glm::dvec4 clip, Convention convention);

/// x and y in pixels, before snapping, and the depth. None unless `clip` is finite and w is above
/// 0.
std::optional<glm::vec3> pixel_position(const glm::dvec4& clip, const Target& target);

/// The scene's camera, in double. The scene must be valid.
class Projection {
 public:
  explicit Projection(const Scene& scene);

  /// The point that the camera sees at `clip`, whichever way the shader came by it.
  glm::dvec3 world_of(const glm::dvec4& clip) const;
  /// The point on the ray through (x, y), each from -1 to 1, that lies `distance` ahead.
  glm::dvec3 world_of(double x, double y, double distance) const;
  glm::dvec4 clip_of(const glm::dvec3& world) const;
  /// How far ahead of the camera a value of the depth buffer is.
  double distance_of_depth(double depth) const;

 private:
  Camera camera_;
  glm::dvec3 right_{};
  glm::dvec3 up_{};
  glm::dvec3 forward_{};
  glm::dvec2 half_extent_{};  ///< of the picture, at w = 1
};

/// Where the draw's transform alone puts a vertex: a place to mark one whose shader gave NaN.
glm::dvec3 unshaded_position(std::span<const float> uniforms, const glm::vec3& position);

}  // namespace plumbline::detail
