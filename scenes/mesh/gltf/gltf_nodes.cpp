// Products are written out, because glm promises no order of operations.
#include "scenes/mesh/gltf/gltf_nodes.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "scenes/mesh/formats.hpp"

namespace plumbline::detail {
namespace {

glm::dvec4 apply_matrix(const glm::dmat4& m, const glm::dvec4& v) {
  return m[0] * v.x + m[1] * v.y + m[2] * v.z + m[3] * v.w;
}

double dot_in_order(const glm::dvec3& a, const glm::dvec3& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

glm::dvec3 cross_in_order(const glm::dvec3& a, const glm::dvec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

glm::dmat4 local_matrix(const GltfValue& node) {
  glm::dmat4 matrix(1);
  if (node["matrix"]) {
    std::array<double, 16> numbers{};
    node["matrix"].read_numbers(numbers);
    for (int i = 0; i < 16; ++i) matrix[i / 4][i % 4] = numbers[i];
    return matrix;
  }
  std::array<double, 3> translation{0, 0, 0};
  std::array<double, 4> rotation{0, 0, 0, 1};
  std::array<double, 3> scale{1, 1, 1};
  node["translation"].read_numbers(translation);
  node["rotation"].read_numbers(rotation);
  node["scale"].read_numbers(scale);

  // Dividing by the squared length forgives a quaternion that was rounded to a few digits.
  const auto [x, y, z, w] = rotation;
  const double squared_length = x * x + y * y + z * z + w * w;
  if (squared_length == 0) node["rotation"].fail("is zero, and so not a rotation");
  const double k = 2 / squared_length;
  matrix[0] = {1 - k * (y * y + z * z), k * (x * y + z * w), k * (x * z - y * w), 0};
  matrix[1] = {k * (x * y - z * w), 1 - k * (x * x + z * z), k * (y * z + x * w), 0};
  matrix[2] = {k * (x * z + y * w), k * (y * z - x * w), 1 - k * (x * x + y * y), 0};
  for (int i = 0; i < 3; ++i) {
    matrix[i] *= scale[i];
    matrix[3][i] = translation[i];
  }
  return matrix;
}

std::vector<std::size_t> node_indices(const GltfValue& list, const GltfValue& nodes) {
  std::vector<std::size_t> indices(list.size());
  for (std::size_t i = 0; i < indices.size(); ++i) indices[i] = list.at(i).index_in(nodes);
  return indices;
}

std::vector<std::size_t> root_nodes(const GltfFile& file) {
  const GltfValue nodes = file["nodes"];
  const GltfValue scenes = file["scenes"];
  if (scenes.size() > 0) {
    const GltfValue scene = file["scene"] ? scenes.named_by(file["scene"]) : scenes.at(0);
    return node_indices(scene["nodes"], nodes);
  }
  std::vector<bool> is_child(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const std::size_t child : node_indices(nodes.at(i)["children"], nodes)) {
      is_child[child] = true;
    }
  }
  std::vector<std::size_t> roots;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (!is_child[i]) roots.push_back(i);
  }
  return roots;
}

}  // namespace

std::vector<GltfInstance> list_instances(const GltfFile& file) {
  const GltfValue nodes = file["nodes"];
  const GltfValue meshes = file["meshes"];
  const glm::dmat4 identity(1);
  std::vector<GltfInstance> instances;
  if (nodes.size() == 0) {
    for (std::size_t i = 0; i < meshes.size(); ++i) instances.push_back({i, identity});
    return instances;
  }

  // A stack of our own, so that a long chain of nodes cannot exhaust the real one.
  std::vector<std::pair<std::size_t, glm::dmat4>> waiting;
  std::vector<bool> seen(nodes.size());
  const auto push = [&](std::vector<std::size_t> children, const glm::dmat4& parent) {
    std::reverse(children.begin(), children.end());
    for (const std::size_t child : children) {
      if (seen[child]) nodes.at(child).fail("has two parents, or is part of a cycle");
      seen[child] = true;
      waiting.emplace_back(child, parent);
    }
  };
  push(root_nodes(file), identity);
  while (!waiting.empty()) {
    const GltfValue node = nodes.at(waiting.back().first);
    glm::dmat4 world = local_matrix(node);
    for (int i = 0; i < 4; ++i) world[i] = apply_matrix(waiting.back().second, world[i]);
    waiting.pop_back();
    if (node["extensions"]["EXT_mesh_gpu_instancing"]) {
      node.fail("EXT_mesh_gpu_instancing is not supported; export the mesh without it");
    }
    // glTF says that the transform of a skinned mesh's node is ignored.
    if (node["mesh"]) {
      instances.push_back({node["mesh"].index_in(meshes), node["skin"] ? identity : world});
    }
    push(node_indices(node["children"], nodes), world);
  }
  return instances;
}

void transform_mesh(Mesh& mesh, const glm::dmat4& matrix) {
  if (matrix == glm::dmat4(1)) return;
  for (glm::vec3& position : mesh.positions) {
    position = glm::dvec3(apply_matrix(matrix, glm::dvec4(position, 1)));
  }

  // The cofactors are the inverse transpose times the determinant, and exist where that does not.
  const std::array<glm::dvec3, 3> cofactors{cross_in_order(matrix[1], matrix[2]),
                                            cross_in_order(matrix[2], matrix[0]),
                                            cross_in_order(matrix[0], matrix[1])};
  const bool mirrors = dot_in_order(matrix[0], cofactors[0]) < 0;
  for (glm::vec3& normal : mesh.normals) {
    const glm::dvec3 old = normal;
    const glm::dvec3 turned = cofactors[0] * old.x + cofactors[1] * old.y + cofactors[2] * old.z;
    const double squared_length = dot_in_order(turned, turned);
    const double factor =
        squared_length == 0 ? 0 : std::sqrt(dot_in_order(old, old) / squared_length);
    normal = turned * (mirrors ? -factor : factor);
  }
  if (mirrors) reverse_winding(mesh);
}

}  // namespace plumbline::detail
