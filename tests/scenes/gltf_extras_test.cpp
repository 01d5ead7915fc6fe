// What a glTF file may hold beyond triangles with the five common attributes.
#include <fmt/core.h>

#include <glm/geometric.hpp>
#include <limits>

#include "scenes/mesh/mesh_file.hpp"
#include "tests/scenes/helpers.hpp"

namespace plumbline::test {
namespace {

/// One triangle, to which a test adds. Each string is JSON that follows a comma, or nothing.
struct GltfTriangle {
  std::string attributes;
  std::string primitive;
  std::string primitives;
  std::string mesh;
  std::string node;
  std::string nodes;
  std::string root;

  GltfTriangle() { floats("VEC3", {1, 0, 0, 0, 2, 0, 0, 0, 3}); }

  /// Returns the accessor's index.
  int floats(std::string_view type, const std::vector<float>& numbers) {
    const std::size_t size = type == "SCALAR" ? 1 : type == "MAT4" ? 16 : type.back() - '0';
    accessors_ += fmt::format(
        R"(, {{"bufferView": 0, "byteOffset": {}, "componentType": 5126, "type": "{}", "count": {}}})",
        buffer_.size(), type, numbers.size() / size);
    buffer_.append(reinterpret_cast<const char*>(numbers.data()), 4 * numbers.size());
    return count_++;
  }

  void add(std::string_view name, std::string_view type, const std::vector<float>& numbers) {
    attributes += fmt::format(R"(, "{}": {})", name, floats(type, numbers));
  }

  void set_material(const std::string& json) {
    primitive = R"(, "material": 0)";
    root = R"(, "materials": [)" + json + "]";
  }

  detail::MeshFile read(const detail::MeshOptions& options = {}) const {
    const TempDir folder;
    folder.write("m.bin", buffer_);
    const std::string json = fmt::format(
        R"({{"asset": {{"version": "2.0"}}, "nodes": [{{"mesh": 0{}}}{}],
            "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0{}}}{}}}{}]{}}}],
            "accessors": [{}], "bufferViews": [{{"buffer": 0, "byteLength": {}}}],
            "buffers": [{{"uri": "m.bin", "byteLength": {}}}]{}}})",
        node, nodes, attributes, primitive, primitives, mesh, accessors_.substr(1), buffer_.size(),
        buffer_.size(), root);
    return detail::read_mesh_file(folder.write("m.gltf", json), options);
  }

  /// The only warning, or nothing.
  std::string warning(const detail::MeshOptions& options = {}) const {
    const std::vector<std::string> warnings = read(options).warnings;
    REQUIRE(warnings.size() <= 1);
    return warnings.empty() ? "" : warnings[0];
  }

 private:
  std::string buffer_;
  std::string accessors_;
  int count_ = 0;
};

bool are_close_uv(const Vec2s& a, const Vec2s& b, float gap = 1e-6F) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [&](glm::vec2 p, glm::vec2 q) { return glm::distance(p, q) < gap; });
}

const std::vector<float> kGltfCornerUv{0, 0, 1, 0, 0, 1};

}  // namespace

TEST_CASE("glTF tangents follow the surface through a node and into Unity's world") {
  GltfTriangle gltf;
  gltf.add("TANGENT", "VEC4", {1, 0, 0, 1, 0, 1, 0, -1, 0, 0, 1, 1});
  CHECK(gltf.read({Convention::OpenGl}).mesh.tangents ==
        Vec4s{{1, 0, 0, 1}, {0, 1, 0, -1}, {0, 0, 1, 1}});
  CHECK(gltf.read({Convention::Unity}).mesh.tangents ==
        Vec4s{{-1, 0, 0, -1}, {0, 1, 0, 1}, {0, 0, 1, -1}});
  gltf.node = R"(, "scale": [2, -3, 4], "translation": [5, 5, 5])";
  CHECK(gltf.read().mesh.tangents == Vec4s{{1, 0, 0, -1}, {0, -1, 0, 1}, {0, 0, 1, -1}});
}

TEST_CASE("further glTF sets and an application's attributes are named, and filled where absent") {
  GltfTriangle gltf;
  gltf.add("TEXCOORD_2", "VEC2", kGltfCornerUv);
  gltf.add("COLOR_2", "VEC3", std::vector(9, 0.5F));
  gltf.add("_SIZE", "SCALAR", {7, 8, 9});
  gltf.primitives = R"(, {"attributes": {"POSITION": 0, "_OTHER": 0}})";
  const NamedAttributes found = gltf.read({Convention::Unity}).mesh.attributes;
  CHECK(found.at("TEXCOORD2") == AttributeValues{2, {0, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0}});
  CHECK(found.at("_SIZE") == AttributeValues{1, {7, 8, 9, 0, 0, 0}});
  CHECK(found.at("_OTHER") ==
        AttributeValues{3, {0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3}});
  const std::vector<float>& colors = found.at("COLOR2").numbers;
  CHECK(std::vector(colors.begin() + 8, colors.begin() + 16) ==
        std::vector<float>{0.5, 0.5, 0.5, 1, 1, 1, 1, 1});
}

TEST_CASE("a fault in a part of a glTF file that the mesh can do without is a warning") {
  GltfTriangle gltf;
  std::string place;
  SECTION("attribute") { gltf.add(place = "TANGENT", "VEC4", {1, 0, 0, 1}); }
  SECTION("material") {
    gltf.add("TEXCOORD_0", "VEC2", kGltfCornerUv);
    gltf.primitive = R"(, "material": 3)";
    place = "material";
  }
  SECTION("skin") {
    gltf.node = R"(, "skin": 0)";
    place = "skin";
  }
  CHECK(gltf.read().mesh.triangles.size() == 1);
  CHECK_THAT(gltf.warning(), Contains(place + ": ") && Contains("left out"));
}

TEST_CASE("glTF points are drawn where there are no faces; else they and lines get a warning") {
  GltfTriangle gltf;
  gltf.add("_SIZE", "SCALAR", {7, 8, 9});
  const Mesh alone = gltf.read().mesh;
  const auto [mode, what] =
      GENERATE(table<int, std::string>({{0, "points"}, {1, "lines"}, {3, "lines"}}));
  gltf.primitives = fmt::format(R"(, {{"attributes": {{"POSITION": 0}}, "mode": {}}})", mode);
  CHECK(same_mesh(gltf.read().mesh, alone));
  CHECK_THAT(gltf.warning(), Contains("m.gltf: " + what) && Contains("meshes[0].primitives[1]"));

  gltf.primitive = R"(, "mode": 0)";
  const Mesh points = gltf.read().mesh;
  CHECK(points.points);
  CHECK(points.triangles.empty());
  CHECK(points.positions.size() == (mode == 0 ? 6U : 3U));
  CHECK(points.attributes.at("_SIZE").numbers.at(2) == 9);
}

TEST_CASE("a glTF normal that is no number is zero, with a warning") {
  GltfTriangle gltf;
  gltf.add("NORMAL", "VEC3", {0, 0, 1, 1, std::numeric_limits<float>::quiet_NaN(), 0, 0, 1, 0});
  CHECK(gltf.read().mesh.normals == Vec3s{{0, 0, 1}, {0, 0, 0}, {0, 1, 0}});
  CHECK_THAT(gltf.warning(), Contains("normals that are not finite"));
}

TEST_CASE("a second glTF colour set gets a warning, until color_set chooses") {
  GltfTriangle gltf;
  gltf.add("COLOR_0", "VEC3", std::vector(9, 1.0F));
  CHECK(gltf.warning().empty());
  gltf.add("COLOR_1", "VEC4", std::vector(12, 0.5F));
  CHECK(gltf.read().mesh.colors == Vec4s(3, glm::vec4(1)));
  CHECK_THAT(gltf.warning(), Contains("COLOR_1") && Contains("color_set = 1"));
  CHECK(gltf.warning({.color_set = 0}).empty());
  CHECK(gltf.read({.color_set = 1}).mesh.colors == Vec4s(3, glm::vec4(0.5)));
  CHECK_THAT(error_from([&] { gltf.read({.color_set = 2}); }), Contains("no colour set 2"));
}

TEST_CASE("glTF colours in floats up to 255 get a warning, until color_max scales them") {
  GltfTriangle gltf;
  gltf.add("COLOR_0", "VEC3", std::vector(9, 127.5F));
  CHECK_THAT(gltf.warning(), Contains("color_max = 255"));
  CHECK(gltf.read({.color_max = 255}).mesh.colors == Vec4s(3, {0.5, 0.5, 0.5, 1}));
}

TEST_CASE("a texture transform of plain uv gets a warning, until the draw asks for it") {
  GltfTriangle gltf;
  gltf.add("TEXCOORD_0", "VEC2", kGltfCornerUv);
  // The extension's own example: the lower left quadrant, turned by a right angle.
  gltf.set_material(R"({"emissiveTexture": {"extensions": {"KHR_texture_transform":
      {"offset": [0, 1], "rotation": 1.57079632679, "scale": [0.5, 0.25]}}}})");
  CHECK(gltf.read().mesh.uv == Vec2s{{0, 0}, {1, 0}, {0, 1}});
  CHECK_THAT(gltf.warning(),
             Contains("KHR_texture_transform") && Contains("texture_transform = true"));
  CHECK(gltf.warning({.texture_transform = false}).empty());
  CHECK(
      are_close_uv(gltf.read({.texture_transform = true}).mesh.uv, {{0, 1}, {0, 0.5}, {0.25, 1}}));
  CHECK(
      are_close_uv(gltf.read({.convention = Convention::Unity, .texture_transform = true}).mesh.uv,
                   {{0, 0}, {0, 0.5}, {0.25, 0}}));

  gltf.set_material(
      R"({"emissiveTexture": {"extensions": {"KHR_texture_transform": {"scale": [1, 1]}}}})");
  CHECK(gltf.warning().empty());
}

TEST_CASE("following the material, uv is the set that its base colour reads") {
  GltfTriangle gltf;
  gltf.add("TEXCOORD_0", "VEC2", std::vector(6, 0.0F));
  gltf.add("TEXCOORD_1", "VEC2", kGltfCornerUv);
  gltf.set_material(R"({"pbrMetallicRoughness": {"baseColorTexture": {"texCoord": 1}}})");
  CHECK_THAT(gltf.warning(), Contains("reads TEXCOORD_1"));
  gltf.set_material(R"({"pbrMetallicRoughness": {"baseColorTexture": {"texCoord": 0, "extensions":
      {"KHR_texture_transform": {"texCoord": 1, "offset": [1, 2]}}}}})");
  CHECK(gltf.read().mesh.uv == Vec2s(3, {0, 0}));
  CHECK(are_close_uv(gltf.read({.texture_transform = true}).mesh.uv, {{1, 2}, {2, 2}, {1, 3}}));
}

TEST_CASE("gltfpack's quantized uv are scaled back unasked") {
  const auto read = [](const char* name) {
    return detail::read_mesh_file(source_dir() / "tests/data/faults/meshes" / name,
                                  {Convention::Unity});
  };
  const detail::MeshFile packed_file = read("qp.gltf");
  CHECK(packed_file.warnings.empty());
  CHECK(read("q.gltf").warnings.empty());
  CHECK(are_close_uv(packed_file.mesh.uv, read("q.gltf").mesh.uv, 1.0F / 4095));
}

TEST_CASE("morph targets, skins and visibility get a warning only where they would show") {
  GltfTriangle gltf;
  gltf.mesh = R"(, "weights": [0, 0.5])";
  CHECK_THAT(gltf.warning(), Contains("morph weights"));
  gltf.node = R"(, "weights": [0, 0])";
  CHECK(gltf.warning().empty());

  gltf.mesh = "";
  gltf.node = R"(, "skin": 0)";
  gltf.root = fmt::format(R"(, "skins": [{{"joints": [1], "inverseBindMatrices": {}}}])",
                          gltf.floats("MAT4", {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -2, 0, 1}));
  gltf.nodes = R"(, {"translation": [0, 2, 0]})";
  CHECK(gltf.warning().empty());
  gltf.nodes = R"(, {"translation": [0, 3, 0]})";
  CHECK_THAT(gltf.warning(), Contains("bind pose"));

  gltf.node = R"(, "extensions": {"KHR_node_visibility": {"visible": false}})";
  CHECK_THAT(gltf.warning(), Contains("KHR_node_visibility"));
}

TEST_CASE("GPU instancing copies the mesh, each instance's transform before the node's") {
  GltfTriangle gltf;
  const int translation = gltf.floats("VEC3", {0, 0, 0, 10, 0, 0});
  const int rotation = gltf.floats("VEC4", {0, 0, 0, 1, 0, 0, 1, 0});
  gltf.root = R"(, "extensionsRequired": ["EXT_mesh_gpu_instancing"])";
  gltf.node = fmt::format(R"(, "scale": [2, 1, 1], "extensions": {{"EXT_mesh_gpu_instancing":
      {{"attributes": {{"TRANSLATION": {0}, "ROTATION": {1}, "_COLOR_0": {0}}}}}}})",
                          translation, rotation);
  const Mesh mesh = gltf.read().mesh;
  CHECK(mesh.positions ==
        Vec3s{{2, 0, 0}, {0, 2, 0}, {0, 0, 3}, {18, 0, 0}, {20, -2, 0}, {20, 0, 3}});
  CHECK(mesh.triangles == Triangles{{0, 1, 2}, {3, 4, 5}});
  CHECK_THAT(gltf.warning(), Contains("_COLOR_0 of its instances"));
}

}  // namespace plumbline::test
