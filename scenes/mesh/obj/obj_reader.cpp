#include <fmt/core.h>
#include <tiny_obj_loader.h>

#include <map>
#include <plumbline/error.hpp>
#include <sstream>

#include "files/limits.hpp"
#include "files/place.hpp"
#include "files/text.hpp"
#include "scenes/mesh/formats.hpp"
#include "scenes/mesh/obj/obj_check.hpp"
#include "scenes/mesh/obj/triangulate.hpp"

namespace plumbline::detail {
namespace {

glm::vec3 obj_triple(const std::vector<float>& list, std::size_t index) {
  return {list.at(3 * index), list.at(3 * index + 1), list.at(3 * index + 2)};
}

/// Gives each `v` line the vertex of the same number. A position that is used with a second uv or
/// normal gets another vertex at the end.
class ObjMeshBuilder {
 public:
  ObjMeshBuilder(const tinyobj::attrib_t& lists, std::vector<glm::vec4> colors, bool flip_v)
      : lists_(lists), flip_v_(flip_v), first_uses_(lists.vertices.size() / 3, kUnused) {
    for (std::size_t i = 0; i < first_uses_.size(); ++i) {
      mesh_.positions.push_back(obj_triple(lists.vertices, i));
    }
    mesh_.colors = std::move(colors);
  }

  void add_face(std::span<const tinyobj::index_t> corners) {
    polygon_.clear();
    for (const tinyobj::index_t& corner : corners) polygon_.push_back(vertex_of(corner));
    add_polygon(mesh_, polygon_);
  }

  Mesh finish() {
    if (!mesh_.uv.empty()) mesh_.uv.resize(mesh_.positions.size(), glm::vec2(0));
    if (!mesh_.normals.empty()) mesh_.normals.resize(mesh_.positions.size(), glm::vec3(0));
    return std::move(mesh_);
  }

 private:
  using UvAndNormal = std::pair<int, int>;  ///< indices, -1 where there is none
  static constexpr UvAndNormal kUnused{-2, -2};

  unsigned vertex_of(const tinyobj::index_t& corner) {
    const auto position = static_cast<unsigned>(corner.vertex_index);
    const UvAndNormal use{corner.texcoord_index, corner.normal_index};
    if (first_uses_.at(position) == kUnused) {
      first_uses_[position] = use;
      set_attributes(position, corner);
    }
    if (first_uses_[position] == use) return position;

    const auto next = static_cast<unsigned>(mesh_.positions.size());
    const auto [entry, added] = later_uses_.try_emplace({position, use}, next);
    if (added) {
      check_mesh_size(next + 1, 0);
      mesh_.positions.push_back(mesh_.positions[position]);
      if (!mesh_.colors.empty()) mesh_.colors.push_back(mesh_.colors[position]);
      set_attributes(next, corner);
    }
    return entry->second;
  }

  void set_attributes(unsigned vertex, const tinyobj::index_t& corner) {
    if (corner.texcoord_index >= 0) {
      const float u = lists_.texcoords.at(2 * corner.texcoord_index);
      const float v = lists_.texcoords.at(2 * corner.texcoord_index + 1);
      mesh_.uv.resize(mesh_.positions.size(), glm::vec2(0));
      mesh_.uv[vertex] = {u, flip_v_ ? 1 - v : v};
    }
    if (corner.normal_index >= 0) {
      mesh_.normals.resize(mesh_.positions.size(), glm::vec3(0));
      mesh_.normals[vertex] = obj_triple(lists_.normals, corner.normal_index);
    }
  }

  const tinyobj::attrib_t& lists_;
  bool flip_v_;
  std::vector<UvAndNormal> first_uses_;
  std::map<std::pair<unsigned, UvAndNormal>, unsigned> later_uses_;
  std::vector<unsigned> polygon_;
  Mesh mesh_;
};

/// Those of the `v` lines. A channel that a line lacks is 1.
std::vector<glm::vec4> listed_obj_colors(const tinyobj::attrib_t& lists, const ObjOutline& outline,
                                         MeshReading& reading) {
  if (outline.channels.empty()) return {};
  std::vector<glm::vec4> colors(lists.vertices.size() / 3);
  for (std::size_t i = 0; i < colors.size(); ++i) {
    colors[i] = {obj_triple(lists.colors, i), i < outline.alphas.size() ? outline.alphas[i] : 1.0F};
  }
  reading.scale_colors(colors);
  for (std::size_t i = 0; i < colors.size(); ++i) {
    for (int c = i < outline.channels.size() ? outline.channels[i] : 0; c < 4; ++c)
      colors[i][c] = 1;
  }
  return colors;
}

/// Set 0 is in the `v` lines, and set 1 in ZBrush's comments.
std::vector<glm::vec4> choose_obj_colors(const tinyobj::attrib_t& lists, const ObjOutline& outline,
                                         MeshReading& reading) {
  const std::optional<int> set = reading.options.color_set;
  const auto& [polypaint, other_colors] = outline.comments;
  if (!set && !polypaint.empty()) {
    reading.warn(
        "the colours in its #MRGB comments, ZBrush's polypaint, are not used; set color_set = 1 on "
        "the draw to use them, or color_set = 0");
  }
  if (!set && !other_colors.empty()) {
    reading.warn(fmt::format(
        "the colours in its #{} comments are not used; export it as glTF, or set color_set = 0 on "
        "the draw",
        other_colors));
  }
  if (set.value_or(0) == 0) return listed_obj_colors(lists, outline, reading);
  if (set != 1 || polypaint.empty()) {
    throw Error(
        fmt::format("it has no colour set {}; in an OBJ file, set 0 is in the 'v' lines, "
                    "and set 1 in #MRGB comments",
                    *set));
  }
  if (polypaint.size() != lists.vertices.size() / 3) {
    throw Error(fmt::format("its #MRGB comments hold {} colours, but it has {} vertices",
                            polypaint.size(), lists.vertices.size() / 3));
  }
  return polypaint;
}

Mesh build_obj_mesh(std::string text, const ObjOutline& outline, MeshReading& reading) {
  tinyobj::attrib_t lists;
  std::vector<tinyobj::shape_t> shapes;
  std::vector<tinyobj::material_t> materials;
  std::string warning;
  std::string error;
  {
    std::istringstream stream(std::move(text));
    // Its own triangulation fills the holes of concave faces.
    if (!tinyobj::LoadObj(&lists, &shapes, &materials, &warning, &error, &stream, nullptr,
                          /*triangulate=*/false)) {
      throw Error(printable(error));
    }
  }

  ObjMeshBuilder builder(lists, choose_obj_colors(lists, outline, reading), reading.flip_v);
  if (outline.face_corners.empty()) return points_of(builder.finish(), outline.points);
  // With the groups blanked, all faces are in one shape.
  std::span<const tinyobj::index_t> corners = shapes.at(0).mesh.indices;
  for (const unsigned count : outline.face_corners) {
    builder.add_face(corners.first(count));
    corners = corners.subspan(count);
  }
  return builder.finish();
}

}  // namespace

Mesh decode_obj(std::string bytes, const std::filesystem::path& path, MeshReading& reading) {
  std::string text = decode_text(std::move(bytes), path.string());
  const ObjOutline outline = check_obj(text, path.string(), reading);
  return with_place(path.string(),
                    [&] { return build_obj_mesh(std::move(text), outline, reading); });
}

}  // namespace plumbline::detail
