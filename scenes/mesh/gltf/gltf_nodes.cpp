// Products are written out, because glm promises no order of operations.
#include "scenes/mesh/gltf/gltf_nodes.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "scenes/mesh/formats.hpp"
#include "scenes/mesh/gltf/gltf_accessor.hpp"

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

glm::dmat4 product_in_order(const glm::dmat4& outer, glm::dmat4 inner) {
  for (int i = 0; i < 4; ++i) inner[i] = apply_matrix(outer, inner[i]);
  return inner;
}

/// `turned`, at the length of `old`.
glm::dvec3 with_length_of(const glm::dvec3& old, const glm::dvec3& turned) {
  const double squared_length = dot_in_order(turned, turned);
  return turned * (squared_length == 0 ? 0 : std::sqrt(dot_in_order(old, old) / squared_length));
}

glm::dmat4 compose_matrix(const std::array<double, 3>& translation,
                          const std::array<double, 4>& rotation, const std::array<double, 3>& scale,
                          const GltfValue& rotation_source) {
  glm::dmat4 matrix(1);
  // Dividing by the squared length forgives a quaternion that was rounded to a few digits.
  const auto [x, y, z, w] = rotation;
  const double squared_length = x * x + y * y + z * z + w * w;
  if (squared_length == 0) rotation_source.fail("is zero, and so not a rotation");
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

glm::dmat4 local_matrix(const GltfValue& node) {
  if (node["matrix"]) {
    glm::dmat4 matrix(1);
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
  return compose_matrix(translation, rotation, scale, node["rotation"]);
}

template <std::size_t N>
std::vector<std::array<double, N>> read_for_each_copy(GltfFile& file, const GltfValue& index,
                                                      std::size_t copies,
                                                      const std::array<double, N>& fallback) {
  if (!index) return std::vector(copies, fallback);
  const GltfAccessor accessor(file, file["accessors"].named_by(index), N, N);
  if (accessor.count() != copies) index.fail("has not as many elements as the other attributes");
  return accessor.read(fallback);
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

std::vector<GltfNode> list_nodes(const GltfFile& file) {
  const GltfValue nodes = file["nodes"];
  std::vector<GltfNode> listed;
  if (nodes.size() == 0) return listed;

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
  push(root_nodes(file), glm::dmat4(1));
  while (!waiting.empty()) {
    const auto [index, parent] = waiting.back();
    waiting.pop_back();
    const GltfValue node = nodes.at(index);
    listed.push_back({index, product_in_order(parent, local_matrix(node))});
    push(node_indices(node["children"], nodes), listed.back().to_world);
  }
  return listed;
}

std::vector<GltfInstance> list_instances(const GltfFile& file, const std::vector<GltfNode>& nodes) {
  const GltfValue meshes = file["meshes"];
  const glm::dmat4 identity(1);
  std::vector<GltfInstance> instances;
  if (file["nodes"].size() == 0) {
    for (std::size_t i = 0; i < meshes.size(); ++i) instances.push_back({i, identity, {}});
  }
  for (const auto& [index, to_world] : nodes) {
    const GltfValue node = file["nodes"].at(index);
    if (!node["mesh"]) continue;
    // glTF says that the transform of a skinned mesh's node is ignored.
    instances.push_back({node["mesh"].index_in(meshes), node["skin"] ? identity : to_world,
                         node["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]});
  }
  return instances;
}

std::size_t GltfInstance::count_copies(const GltfFile& file) const {
  const std::vector<std::string> names = copies.keys();
  return names.empty() ? 1 : file["accessors"].named_by(copies[names[0]])["count"].whole();
}

std::vector<glm::dmat4> GltfInstance::place_copies(GltfFile& file) const {
  if (!copies) return {to_world};
  const std::size_t count = count_copies(file);
  const auto translations = read_for_each_copy<3>(file, copies["TRANSLATION"], count, {0, 0, 0});
  const auto rotations = read_for_each_copy<4>(file, copies["ROTATION"], count, {0, 0, 0, 1});
  const auto scales = read_for_each_copy<3>(file, copies["SCALE"], count, {1, 1, 1});
  const GltfValue source = copies["ROTATION"];
  std::vector<glm::dmat4> matrices(count);
  for (std::size_t i = 0; i < count; ++i) {
    matrices[i] = product_in_order(
        to_world, compose_matrix(translations[i], rotations[i], scales[i], source));
  }
  return matrices;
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
    normal = with_length_of(old, turned) * (mirrors ? -1.0 : 1.0);
  }
  for (glm::vec4& tangent : mesh.tangents) {
    const glm::dvec3 old(tangent);
    tangent = glm::vec4(with_length_of(old, apply_matrix(matrix, glm::dvec4(old, 0))),
                        mirrors ? -tangent.w : tangent.w);
  }
  if (mirrors) reverse_winding(mesh);
}

}  // namespace plumbline::detail
