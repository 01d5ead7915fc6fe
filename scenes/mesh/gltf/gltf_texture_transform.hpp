// KHR_texture_transform, and the choice of a uv set, which glTF keeps in a primitive's material.
#pragma once

#include <glm/vec2.hpp>
#include <map>
#include <span>

#include "scenes/mesh/gltf/gltf_file.hpp"

namespace plumbline::detail {

struct GltfUvTransform {
  glm::dvec2 offset{0};
  double rotation = 0;  ///< in radians
  glm::dvec2 scale{1};

  bool operator==(const GltfUvTransform&) const = default;
  /// To uv with v = 0 at the top.
  void apply(std::span<glm::vec2> uv) const;
};

struct GltfUvUse {
  /// By uv set, for the foremost texture that reads the set: base colour, then emission and so on.
  std::map<std::size_t, GltfUvTransform> transforms;
  std::size_t color_texture_set = 0;  ///< that the base colour's texture reads
};

GltfUvUse read_uv_use(const GltfValue& material);

}  // namespace plumbline::detail
