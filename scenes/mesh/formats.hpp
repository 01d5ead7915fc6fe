// The readers of each mesh format, and what they share.
#pragma once

#include <filesystem>
#include <plumbline/scene.hpp>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "scenes/mesh/mesh_file.hpp"

namespace plumbline::detail {

/// What a reader is asked for, and what it has to say.
struct MeshReading {
  MeshOptions options;
  bool flip_v = false;  ///< the readers do that themselves, because a vertex without uv keeps zero
  std::vector<std::string> warnings{};

  /// Says each thing once, and no more than a person would read.
  void warn(std::string warning);
  /// Applies `color_max`, or warns of colours that seem to need it.
  void scale_colors(std::span<glm::vec4> colors);
};

Mesh decode_obj(std::string bytes, const std::filesystem::path& path, MeshReading& reading);

/// Takes both JSON and the binary container.
Mesh decode_gltf(std::string bytes, const std::filesystem::path& path, MeshReading& reading);

/// A mesh of points: these vertices, in this order.
Mesh points_of(const Mesh& mesh, std::span<const unsigned> vertices);

inline void reverse_winding(Mesh& mesh) {
  for (glm::uvec3& triangle : mesh.triangles) std::swap(triangle.y, triangle.z);
}

}  // namespace plumbline::detail
