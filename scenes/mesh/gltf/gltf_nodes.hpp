// Where a glTF file's nodes put its meshes.
#pragma once

#include <cstddef>
#include <glm/mat4x4.hpp>
#include <plumbline/scene.hpp>
#include <vector>

#include "scenes/mesh/gltf/gltf_file.hpp"

namespace plumbline::detail {

struct GltfNode {
  std::size_t index;
  glm::dmat4 to_world;
};

/// Those of the default scene, depth first.
std::vector<GltfNode> list_nodes(const GltfFile& file);

struct GltfInstance {
  std::size_t mesh;
  glm::dmat4 to_world;
  GltfValue copies;  ///< the attributes of EXT_mesh_gpu_instancing, or absent

  /// Reads no buffer.
  std::size_t count_copies(const GltfFile& file) const;
  /// The matrix to the world of each copy.
  std::vector<glm::dmat4> place_copies(GltfFile& file) const;
};

/// The nodes that have a mesh. A file without nodes gives each of its meshes once.
std::vector<GltfInstance> list_instances(const GltfFile& file, const std::vector<GltfNode>& nodes);

/// Normals and tangents keep their length, and front faces stay in front under a mirroring.
void transform_mesh(Mesh& mesh, const glm::dmat4& matrix);

}  // namespace plumbline::detail
