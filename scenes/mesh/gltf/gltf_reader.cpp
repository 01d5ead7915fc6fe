// After the glTF 2.0 specification, on nlohmann-json. tinygltf would read "a+b.bin" as "a b.bin"
// and an offset of 48.0 as 0, and drop a faulty primitive without a word.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "files/limits.hpp"
#include "files/place.hpp"
#include "scenes/mesh/formats.hpp"
#include "scenes/mesh/gltf/gltf_accessor.hpp"
#include "scenes/mesh/gltf/gltf_nodes.hpp"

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
  std::size_t triangles;
};

GltfPrimitive measure_primitive(const GltfFile& file, const GltfValue& json) {
  const std::size_t mode = json["mode"].whole_or(kGltfTriangles);
  if (mode > kGltfFan) json["mode"].fail(fmt::format("{} is not a primitive mode", mode));
  if (mode < kGltfTriangles) {
    json.fail(fmt::format("{} cannot be drawn; remove them or export only triangles",
                          mode == kGltfPoints ? "points" : "lines"));
  }
  const auto count_of = [&](const GltfValue& index) {
    return file["accessors"].named_by(index)["count"].whole();
  };
  const std::size_t vertices = count_of(json["attributes"]["POSITION"]);
  const std::size_t corners = json["indices"] ? count_of(json["indices"]) : vertices;
  if (corners < 3 || (mode == kGltfTriangles && corners % 3 != 0)) {
    json.fail(fmt::format("{} corners do not make whole triangles", corners));
  }
  return {json, mode, vertices, mode == kGltfTriangles ? corners / 3 : corners - 2};
}

std::vector<GltfPrimitive> measure_primitives(const GltfFile& file, std::size_t mesh) {
  const GltfValue list = file["meshes"].at(mesh)["primitives"];
  std::vector<GltfPrimitive> primitives;
  for (std::size_t i = 0; i < list.size(); ++i) {
    // glTF says to skip those without positions.
    if (list.at(i)["attributes"]["POSITION"]) {
      primitives.push_back(measure_primitive(file, list.at(i)));
    }
  }
  return primitives;
}

std::vector<glm::uvec3> read_gltf_triangles(GltfFile& file, const GltfPrimitive& primitive) {
  const GltfValue index = primitive.json["indices"];
  std::vector<std::array<unsigned, 1>> listed;
  if (index) {
    const GltfAccessor accessor(file, file["accessors"].named_by(index), 1, 1);
    if (!accessor.holds_indices()) index.fail("must be unsigned integers");
    listed = accessor.read(std::array<unsigned, 1>{});
  }
  const auto corner = [&](std::size_t i) {
    const unsigned vertex = listed.empty() ? static_cast<unsigned>(i) : listed[i][0];
    if (vertex >= primitive.vertices) {
      index.fail(fmt::format("the index {} is out of range: the primitive has {} vertices", vertex,
                             primitive.vertices));
    }
    return vertex;
  };

  std::vector<glm::uvec3> triangles(primitive.triangles);
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    if (primitive.mode == kGltfStrip) {
      triangles[i] = {corner(i), corner(i + 1 + i % 2), corner(i + 2 - i % 2)};
    } else if (primitive.mode == kGltfFan) {
      triangles[i] = {corner(i + 1), corner(i + 2), corner(0)};
    } else {
      triangles[i] = {corner(3 * i), corner(3 * i + 1), corner(3 * i + 2)};
    }
  }
  return triangles;
}

template <int N>
std::vector<glm::vec<N, float>> read_gltf_attribute(GltfFile& file, const GltfPrimitive& primitive,
                                                    const std::string& name) {
  const GltfValue index = primitive.json["attributes"][name];
  if (!index) return {};
  const bool color = N == 4;  // which may lack its alpha
  const GltfAccessor accessor(file, file["accessors"].named_by(index), std::min(N, 3), N, color);
  if (accessor.count() != primitive.vertices) {
    index.fail(
        fmt::format("has {} elements, but POSITION has {}", accessor.count(), primitive.vertices));
  }
  return accessor.read(glm::vec<N, float>(1));
}

Mesh read_gltf_primitive(GltfFile& file, const GltfPrimitive& primitive, bool flip_v) {
  Mesh mesh{read_gltf_attribute<3>(file, primitive, "POSITION"),
            read_gltf_attribute<3>(file, primitive, "NORMAL"),
            read_gltf_attribute<4>(file, primitive, "COLOR_0"),
            read_gltf_attribute<2>(file, primitive, "TEXCOORD_0"),
            read_gltf_attribute<2>(file, primitive, "TEXCOORD_1"),
            read_gltf_triangles(file, primitive)};
  if (flip_v) {
    for (glm::vec2& uv : mesh.uv) uv.y = 1 - uv.y;
    for (glm::vec2& uv : mesh.uv1) uv.y = 1 - uv.y;
  }
  return mesh;
}

/// An attribute that only one of the two has gets its default in the other.
void append_mesh(Mesh& whole, Mesh part) {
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
  for (const glm::uvec3& triangle : part.triangles) {
    whole.triangles.push_back(triangle + static_cast<unsigned>(first));
  }
}

Mesh merge_gltf_meshes(GltfFile& file, bool flip_v) {
  // All is counted first, since a few bytes of JSON can ask for any number of vertices.
  struct Measured {
    std::vector<GltfPrimitive> primitives;
    glm::dvec2 vertices_and_triangles{0};
  };
  const std::vector<GltfInstance> instances = list_instances(file);
  std::map<std::size_t, Measured> meshes;
  glm::dvec2 total(0);
  for (const GltfInstance& instance : instances) {
    const auto [entry, added] = meshes.try_emplace(instance.mesh);
    Measured& mesh = entry->second;
    if (added) {
      mesh.primitives = measure_primitives(file, instance.mesh);
      for (const GltfPrimitive& primitive : mesh.primitives) {
        mesh.vertices_and_triangles += glm::dvec2(primitive.vertices, primitive.triangles);
      }
    }
    total += mesh.vertices_and_triangles;
  }
  check_mesh_size(total.x, total.y);
  if (total.y == 0) throw Error("its scene has no triangles; export it with a mesh selected");

  Mesh whole;
  for (const GltfInstance& instance : instances) {
    for (const GltfPrimitive& primitive : meshes[instance.mesh].primitives) {
      Mesh part = read_gltf_primitive(file, primitive, flip_v);
      transform_mesh(part, instance.to_world);
      append_mesh(whole, std::move(part));
    }
  }
  return whole;
}

}  // namespace

Mesh decode_gltf(std::string bytes, const std::filesystem::path& path, MeshReading& reading) {
  return with_place(path.string(), [&] {
    GltfFile file(std::move(bytes), path.parent_path());
    return merge_gltf_meshes(file, reading.flip_v);
  });
}

}  // namespace plumbline::detail
