// After the glTF 2.0 specification, on nlohmann-json. tinygltf would read "a+b.bin" as "a b.bin"
// and an offset of 48.0 as 0, and drop a faulty primitive without a word.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "files/limits.hpp"
#include "files/place.hpp"
#include "files/text.hpp"
#include "scenes/mesh/formats.hpp"
#include "scenes/mesh/gltf/gltf_accessor.hpp"
#include "scenes/mesh/gltf/gltf_nodes.hpp"
#include "scenes/mesh/gltf/gltf_unused.hpp"
#include "scenes/mesh/gltf/gltf_vertices.hpp"

namespace plumbline::detail {
namespace {

enum GltfMode : std::size_t {
  kGltfPoints = 0,
  kGltfTriangles = 4,
  kGltfStrip = 5,
  kGltfFan = 6,
};

struct GltfPrimitive {
  GltfValue json;
  std::size_t mode;
  std::size_t vertices;
  std::size_t corners;

  std::size_t triangles() const {
    return mode == kGltfPoints ? 0 : mode == kGltfTriangles ? corners / 3 : corners - 2;
  }
};

/// The primitives of a mesh, by what they draw.
struct GltfPrimitives {
  std::vector<GltfValue> faces;
  std::vector<GltfValue> points;
  std::vector<GltfValue> lines;
};

GltfPrimitives sort_primitives(const GltfValue& list) {
  GltfPrimitives sorted;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const GltfValue json = list.at(i);
    if (!json["attributes"]["POSITION"]) continue;  // as glTF says
    const std::size_t mode = json["mode"].whole_or(kGltfTriangles);
    if (mode > kGltfFan) json["mode"].fail(fmt::format("{} is not a primitive mode", mode));
    (mode >= kGltfTriangles ? sorted.faces
     : mode == kGltfPoints  ? sorted.points
                            : sorted.lines)
        .push_back(json);
  }
  return sorted;
}

GltfPrimitive measure_primitive(const GltfFile& file, const GltfValue& json) {
  const std::size_t mode = json["mode"].whole_or(kGltfTriangles);
  const auto count_of = [&](const GltfValue& index) {
    return file["accessors"].named_by(index)["count"].whole();
  };
  const std::size_t vertices = count_of(json["attributes"]["POSITION"]);
  const std::size_t corners = json["indices"] ? count_of(json["indices"]) : vertices;
  if (mode == kGltfPoints) {
    if (corners == 0) json.fail("has no points");
  } else if (corners < 3 || (mode == kGltfTriangles && corners % 3 != 0)) {
    json.fail(fmt::format("{} corners do not make whole triangles", corners));
  }
  return {json, mode, vertices, corners};
}

/// By the index of their mesh.
using GltfMeshes = std::map<std::size_t, std::vector<GltfPrimitive>>;

/// A mesh has either triangles or points, and points only where the file has nothing better.
GltfMeshes choose_primitives(const GltfFile& file, const std::vector<GltfInstance>& instances,
                             MeshReading& reading) {
  std::map<std::size_t, GltfPrimitives> meshes;
  for (const GltfInstance& instance : instances) {
    if (meshes.contains(instance.mesh)) continue;
    meshes[instance.mesh] = sort_primitives(file["meshes"].at(instance.mesh)["primitives"]);
  }
  const auto first_of = [&](auto kind) {
    for (const auto& [index, sorted] : meshes) {
      if (!(sorted.*kind).empty()) return (sorted.*kind).front();
    }
    return GltfValue();
  };
  const GltfValue face = first_of(&GltfPrimitives::faces);
  const GltfValue point = first_of(&GltfPrimitives::points);
  const GltfValue line = first_of(&GltfPrimitives::lines);
  if (!face && !point) {
    if (line) line.fail("lines cannot be drawn, and there are no triangles");
    throw Error("its scene has no triangles; export it with a mesh selected");
  }
  if (line) reading.warn(fmt::format("lines cannot be drawn, and are left out ({})", line.path()));
  if (face && point) {
    reading.warn(fmt::format("points are left out of a mesh that has faces ({})", point.path()));
  }

  GltfMeshes chosen;
  for (const auto& [index, sorted] : meshes) {
    std::vector<GltfPrimitive>& primitives = chosen[index];
    for (const GltfValue& json : face ? sorted.faces : sorted.points) {
      primitives.push_back(measure_primitive(file, json));
    }
  }
  return chosen;
}

/// A few bytes of JSON can ask for any number of vertices, so all is counted before it is read.
void check_gltf_size(const GltfFile& file, const std::vector<GltfInstance>& instances,
                     const GltfMeshes& meshes) {
  std::map<std::size_t, glm::dvec2> sizes;
  for (const auto& [index, primitives] : meshes) {
    glm::dvec2& size = sizes.emplace(index, glm::dvec2(0)).first->second;
    for (const GltfPrimitive& primitive : primitives) {
      const std::size_t points = primitive.mode == kGltfPoints ? primitive.corners : 0;
      size += glm::dvec2(std::max(primitive.vertices, points), primitive.triangles());
    }
  }
  glm::dvec2 total(0);
  for (const GltfInstance& instance : instances) {
    total += sizes.at(instance.mesh) * static_cast<double>(instance.count_copies(file));
  }
  check_mesh_size(total.x, total.y);
}

void check_gltf_color_set(const GltfMeshes& meshes, int set) {
  const std::string name = fmt::format("COLOR_{}", set);
  for (const auto& [index, primitives] : meshes) {
    for (const GltfPrimitive& primitive : primitives) {
      if (primitive.json["attributes"][name]) return;
    }
  }
  throw Error(fmt::format("it has no colour set {}: no primitive has {}", set, name));
}

/// The vertex of each corner.
std::vector<unsigned> read_gltf_corners(GltfFile& file, const GltfPrimitive& primitive) {
  std::vector<unsigned> corners(primitive.corners);
  const GltfValue index = primitive.json["indices"];
  if (!index) {
    std::iota(corners.begin(), corners.end(), 0);
    return corners;
  }
  const GltfAccessor accessor(file, file["accessors"].named_by(index), 1, 1);
  if (!accessor.holds_indices()) index.fail("must be unsigned integers");
  const auto listed = accessor.read(std::array<unsigned, 1>{});
  for (std::size_t i = 0; i < corners.size(); ++i) {
    corners[i] = listed[i][0];
    if (corners[i] >= primitive.vertices) {
      index.fail(fmt::format("the index {} is out of range: the primitive has {} vertices",
                             corners[i], primitive.vertices));
    }
  }
  return corners;
}

Mesh read_gltf_primitive(GltfFile& file, const GltfPrimitive& primitive, MeshReading& reading) {
  Mesh mesh = read_gltf_vertices(file, primitive.json, primitive.vertices, reading);
  const std::vector<unsigned> corners = read_gltf_corners(file, primitive);
  if (primitive.mode == kGltfPoints) return points_of(mesh, corners);

  mesh.triangles.resize(primitive.triangles());
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    if (primitive.mode == kGltfStrip) {
      mesh.triangles[i] = {corners[i], corners[i + 1 + i % 2], corners[i + 2 - i % 2]};
    } else if (primitive.mode == kGltfFan) {
      mesh.triangles[i] = {corners[i + 1], corners[i + 2], corners[0]};
    } else {
      mesh.triangles[i] = {corners[3 * i], corners[3 * i + 1], corners[3 * i + 2]};
    }
  }
  return mesh;
}

/// `whole` has `first` vertices before the part, and `total` with it.
void append_attributes(NamedAttributes& whole, const NamedAttributes& part, std::size_t first,
                       std::size_t total, MeshReading& reading) {
  for (const auto& [name, values] : part) {
    if (whole.size() < kMaxNamedAttributes)
      whole.try_emplace(name, AttributeValues{values.size, {}});
    if (!whole.contains(name) || whole[name].size != values.size) {
      reading.warn(
          fmt::format("its primitives' attributes do not fit together, and {} is left out of some",
                      printable(name)));
    }
  }
  for (auto& [name, values] : whole) {
    values.numbers.resize(total * values.size, name.starts_with("COLOR") ? 1 : 0);
    const auto from = part.find(name);
    if (from == part.end() || from->second.size != values.size) continue;
    std::ranges::copy(from->second.numbers, &values.numbers[first * values.size]);
  }
}

/// An attribute that only one of the two has gets its default in the other.
void append_mesh(Mesh& whole, Mesh part, MeshReading& reading) {
  if (whole.positions.empty()) {
    whole = std::move(part);
    return;
  }
  const std::size_t first = whole.positions.size();
  const std::size_t total = first + part.positions.size();
  const auto append = [&]<class Vector>(std::vector<Vector>& to, const std::vector<Vector>& from,
                                        float fill) {
    if (to.empty() && from.empty()) return;
    to.resize(total, Vector(fill));
    std::copy(from.begin(), from.end(), to.data() + first);
  };
  append(whole.positions, part.positions, 0);
  append(whole.normals, part.normals, 0);
  append(whole.colors, part.colors, 1);
  append(whole.uv, part.uv, 0);
  append(whole.uv1, part.uv1, 0);
  append(whole.tangents, part.tangents, 0);
  append_attributes(whole.attributes, part.attributes, first, total, reading);
  for (const glm::uvec3& triangle : part.triangles) {
    whole.triangles.push_back(triangle + static_cast<unsigned>(first));
  }
}

Mesh merge_gltf_meshes(GltfFile& file, MeshReading& reading) {
  const std::vector<GltfNode> nodes = list_nodes(file);
  const std::vector<GltfInstance> instances = list_instances(file, nodes);
  const GltfMeshes meshes = choose_primitives(file, instances, reading);
  check_gltf_size(file, instances, meshes);
  if (reading.options.color_set > 0) check_gltf_color_set(meshes, *reading.options.color_set);

  Mesh whole;
  for (const GltfInstance& instance : instances) {
    const std::vector<GltfPrimitive>& primitives = meshes.at(instance.mesh);
    if (primitives.empty() || instance.count_copies(file) == 0) continue;
    const std::vector<glm::dmat4> copies = instance.place_copies(file);
    const auto add = [&](Mesh part, const glm::dmat4& to_world) {
      transform_mesh(part, to_world);
      append_mesh(whole, std::move(part), reading);
    };
    for (const GltfPrimitive& primitive : primitives) {
      Mesh part = read_gltf_primitive(file, primitive, reading);
      for (std::size_t i = 0; i + 1 < copies.size(); ++i) add(part, copies[i]);
      add(std::move(part), copies.back());
    }
  }
  warn_of_unused_node_data(file, nodes, reading);
  return whole;
}

}  // namespace

Mesh decode_gltf(std::string bytes, const std::filesystem::path& path, MeshReading& reading) {
  return with_place(path.string(), [&] {
    GltfFile file(std::move(bytes), path.parent_path());
    return merge_gltf_meshes(file, reading);
  });
}

}  // namespace plumbline::detail
