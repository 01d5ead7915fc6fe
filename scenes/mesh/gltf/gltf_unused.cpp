#include "scenes/mesh/gltf/gltf_unused.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "files/text.hpp"
#include "scenes/mesh/gltf/gltf_accessor.hpp"

namespace plumbline::detail {
namespace {

bool has_morph_weight(const GltfValue& node, const GltfValue& mesh) {
  const GltfValue weights = node["weights"] ? node["weights"] : mesh["weights"];
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights.at(i).number_or(0) != 0) return true;
  }
  return false;
}

/// Whether `joint` undoes `inverse_bind`, to within what exporters round away.
bool is_at_rest(const glm::dmat4& joint, const std::array<double, 16>& inverse_bind) {
  constexpr double kRounding = 1e-3;
  for (int column = 0; column < 4; ++column) {
    for (int row = 0; row < 3; ++row) {
      double sum = row == column ? -1 : 0;
      double size = 1;
      for (int k = 0; k < 4; ++k) {
        const double term = joint[k][row] * inverse_bind[4 * column + k];
        sum += term;
        size = std::max(size, std::abs(term));
      }
      if (std::abs(sum) > kRounding * size) return false;
    }
  }
  return true;
}

bool is_posed(GltfFile& file, const GltfValue& skin,
              const std::map<std::size_t, glm::dmat4>& worlds) {
  constexpr std::array<double, 16> kIdentity{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  const GltfValue joints = skin["joints"];
  std::vector inverse_binds(joints.size(), kIdentity);
  if (const GltfValue index = skin["inverseBindMatrices"]) {
    const GltfAccessor accessor(file, file["accessors"].named_by(index), 16, 16);
    if (accessor.count() < joints.size()) index.fail("has fewer matrices than there are joints");
    inverse_binds = accessor.read_first(joints.size(), kIdentity);
  }
  for (std::size_t i = 0; i < joints.size(); ++i) {
    const auto world = worlds.find(joints.at(i).whole());
    if (world != worlds.end() && !is_at_rest(world->second, inverse_binds[i])) return true;
  }
  return false;
}

void warn_of_node(const GltfFile& file, const GltfValue& node, MeshReading& reading) {
  const GltfValue visible = node["extensions"]["KHR_node_visibility"]["visible"];
  if (visible && !visible.is_true()) {
    reading.warn("nodes that KHR_node_visibility hides are drawn; export it without them");
  }
  if (!node["mesh"]) return;
  if (has_morph_weight(node, file["meshes"].named_by(node["mesh"]))) {
    reading.warn("its morph weights are not used; apply the shape keys before exporting it");
  }
  for (const std::string& name :
       node["extensions"]["EXT_mesh_gpu_instancing"]["attributes"].keys()) {
    if (name == "TRANSLATION" || name == "ROTATION" || name == "SCALE") continue;
    reading.warn(fmt::format("the attribute {} of its instances is not used", printable(name)));
  }
}

}  // namespace

void warn_of_unused_node_data(GltfFile& file, const std::vector<GltfNode>& nodes,
                              MeshReading& reading) {
  std::set<std::size_t> skins;
  for (const GltfNode& listed : nodes) {
    read_or_warn(reading, [&] {
      const GltfValue node = file["nodes"].at(listed.index);
      warn_of_node(file, node, reading);
      if (node["mesh"] && node["skin"]) skins.insert(node["skin"].index_in(file["skins"]));
    });
  }
  if (skins.empty()) return;

  std::map<std::size_t, glm::dmat4> worlds;
  for (const auto& [index, to_world] : nodes) worlds.emplace(index, to_world);
  for (const std::size_t skin : skins) {
    read_or_warn(reading, [&] {
      if (!is_posed(file, file["skins"].at(skin), worlds)) return;
      reading.warn(
          "its skin's joints move the mesh, but it is drawn in its bind pose; apply the "
          "pose before exporting it");
    });
  }
}

}  // namespace plumbline::detail
