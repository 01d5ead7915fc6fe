// Where a glTF file's nodes put its meshes.
#pragma once

#include <cstddef>
#include <glm/mat4x4.hpp>
#include <plumbline/scene.hpp>
#include <vector>

#include "scenes/mesh/gltf/gltf_file.hpp"

namespace plumbline::detail {

struct GltfInstance {
  std::size_t mesh;
  glm::dmat4 to_world;
};

/// Those of the default scene, depth first. A file without nodes gives each of its meshes once.
std::vector<GltfInstance> list_instances(const GltfFile& file);

/// Normals keep their length, and front faces stay in front under a mirroring.
void transform_mesh(Mesh& mesh, const glm::dmat4& matrix);

}  // namespace plumbline::detail
