#include <fmt/core.h>
#include <sys/stat.h>

#include <glm/geometric.hpp>

#include "scenes/mesh/mesh_file.hpp"
#include "tests/scenes/helpers.hpp"

namespace plumbline::test {
namespace {

template <class Number>
std::string bytes_of(std::initializer_list<Number> numbers) {
  return {reinterpret_cast<const char*>(numbers.begin()), numbers.size() * sizeof(Number)};
}

/// Four positions in 48 bytes, then 8 bytes that tests read in many ways.
const std::string kGltfBuffer = bytes_of<float>({1, 0, 0, 0, 2, 0, 0, 0, 3, 1, 1, 1}) +
                                bytes_of<std::uint8_t>({3, 1, 0, 0, 255, 127, 0, 128});

const std::string kGltf = R"({
  "asset": {"version": "2.0"},
  "images": [{"uri": "missing.png"}],
  "scenes": [{"nodes": [0]}],
  "nodes": [{"mesh": 0}],
  "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "mode": 5}]}],
  "accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"}, "SECOND"],
  "bufferViews": [{"buffer": 0, "byteLength": 48}, {"buffer": 0, "byteOffset": 48.0, "byteLength": 8}],
  "buffers": [{"uri": "a+b%20%E6%A0%91.bin", "byteLength": 56}]
})";

Mesh gltf_from(const std::string& json, std::optional<Convention> convention = {}) {
  const TempDir folder;
  folder.write("a+b 树.bin", kGltfBuffer);
  mkfifo((folder / "pipe").c_str(), 0600);
  return detail::read_mesh_file(folder.write("m.gltf", json), {convention}).mesh;
}

std::string with_attribute(const std::string& name, const std::string& accessor) {
  return replaced(replaced(kGltf, R"("POSITION": 0)", R"("POSITION": 0, ")" + name + R"(": 1)"),
                  R"("SECOND")", accessor);
}

/// Zeros, but for vertex 3, which has the last four bytes of the buffer.
std::string sparse_accessor(int component_type, std::string_view type, bool normalized) {
  return fmt::format(R"({{"componentType": {}, "type": "{}", "normalized": {}, "count": 4,
      "sparse": {{"count": 1, "indices": {{"bufferView": 1, "componentType": 5121}},
                 "values": {{"bufferView": 1, "byteOffset": 4}}}}}})",
                     component_type, type, normalized);
}

bool all_face_plus_z(const Mesh& mesh) {
  return std::all_of(mesh.triangles.begin(), mesh.triangles.end(), [&](const glm::uvec3& t) {
    const Vec3s& p = mesh.positions;
    return glm::cross(p[t.y] - p[t.x], p[t.z] - p[t.x]).z > 0;
  });
}

Mesh khronos_model(const std::filesystem::path& data, std::string_view group, int number) {
  return detail::read_mesh_file(data / fmt::format("gltf/{0}/{0}_{1:02}.gltf", group, number), {})
      .mesh;
}

}  // namespace

TEST_CASE("glTF strips and fans keep their winding") {
  CHECK(gltf_from(kGltf).triangles == Triangles{{0, 1, 2}, {1, 3, 2}});
  CHECK(gltf_from(replaced(kGltf, R"("mode": 5)", R"("mode": 6)")).triangles ==
        Triangles{{1, 2, 0}, {2, 3, 0}});
}

TEST_CASE("glTF attributes read in every component type, also where sparse") {
  const auto uv1 = [](int type, bool normalized) {
    return gltf_from(with_attribute("TEXCOORD_1", sparse_accessor(type, "VEC2", normalized))).uv1;
  };
  CHECK(uv1(5121, true) == Vec2s{{0, 0}, {0, 0}, {0, 0}, {1, 127 / 255.0}});
  CHECK(uv1(5121, false).at(3) == glm::vec2(255, 127));
  CHECK(uv1(5120, true).at(3) == glm::vec2(-1 / 127.0, 1));
  CHECK(uv1(5123, true).at(3) == glm::vec2(32767 / 65535.0, 32768 / 65535.0));
  CHECK(uv1(5122, true).at(3) == glm::vec2(1, -1));
  CHECK(uv1(5122, false).at(3) == glm::vec2(32767, -32768));

  const auto color = [](std::string_view type) {
    return gltf_from(with_attribute("COLOR_0", sparse_accessor(5121, type, true))).colors.at(3);
  };
  CHECK(color("VEC3") == glm::vec4(1, 127 / 255.0, 0, 1));
  CHECK(color("VEC4") == glm::vec4(1, 127 / 255.0, 0, 128 / 255.0));
}

TEST_CASE("glTF is brought into each convention") {
  const std::string json = with_attribute("TEXCOORD_1", sparse_accessor(5121, "VEC2", false));
  const Mesh unity = gltf_from(json, Convention::Unity);
  CHECK(unity.positions[3] == glm::vec3(-1, 1, 1));
  CHECK(unity.uv1[3] == glm::vec2(255, -126));
  CHECK(unity.uv.empty());
  CHECK(unity.triangles[0] == glm::uvec3(0, 2, 1));
  const Mesh xna = gltf_from(json, Convention::Xna);
  CHECK(xna.positions[3] == glm::vec3(1, 1, 1));
  CHECK(xna.uv1[3] == glm::vec2(255, 127));
  CHECK(xna.triangles == unity.triangles);
  const Mesh opengl = gltf_from(json, Convention::OpenGl);
  CHECK(opengl.positions == xna.positions);
  CHECK(opengl.uv1 == unity.uv1);
  CHECK(opengl.triangles[0] == glm::uvec3(0, 1, 2));
}

TEST_CASE("glTF nodes scale, rotate and move a mesh, the child's transform first") {
  const Mesh mesh = gltf_from(replaced(
      replaced(kGltf, R"("POSITION": 0)", R"("POSITION": 0, "NORMAL": 0)"), R"({"mesh": 0})",
      R"({"children": [1], "translation": [0, 0, 10], "rotation": [0, 0, 0.5, 0.5]},
                  {"mesh": 0, "scale": [-2, 1, 1], "translation": [1, 0, 0]}, {"mesh": 0})"));
  CHECK(mesh.positions == Vec3s{{0, -1, 10}, {-2, 1, 10}, {0, 1, 13}, {-1, -1, 11}});
  CHECK(mesh.triangles[0] == glm::uvec3(0, 2, 1));
  // (1, 1, 1) divided by the scale, turned, and brought back to its length.
  CHECK(glm::distance(mesh.normals[3], glm::vec3(-2, -1, 2) / std::sqrt(3.0F)) < 1e-6);
}

TEST_CASE(
    "a GLB equals its glTF, and an attribute that one primitive lacks has its default there") {
  const auto corpus = source_dir() / "tests/fuzz/corpus/mesh";
  const Mesh mesh = detail::read_mesh_file(corpus / "sparse-strip.glb", {Convention::Unity}).mesh;
  CHECK(same_mesh(mesh,
                  detail::read_mesh_file(corpus / "sparse-strip.gltf", {Convention::Unity}).mesh));
  REQUIRE(mesh.positions.size() == 16);
  CHECK(mesh.colors[1] == glm::vec4(1, 1, 0, 128 / 255.0));
  CHECK(mesh.colors[4] == glm::vec4(1));
  CHECK(mesh.uv[0] == glm::vec2(0, 0));
  CHECK(mesh.uv[5] == glm::vec2(2, -2));

  const std::string glb = detail::read_file(corpus / "sparse-strip.glb");
  CHECK_THAT(error_from([&] { detail::decode_mesh(glb.substr(0, glb.size() - 1), "m.glb", {}); }),
             Contains("truncated"));
}

TEST_CASE("a bad glTF file names the place and the cause") {
  const auto [from, to, cause] = GENERATE(table<std::string, std::string, std::string>({
      {R"("mode": 5)", R"("mode": 3)", "meshes[0].primitives[0]: lines cannot be drawn"},
      {R"("mode": 5)", R"("mode": 4)", "4 corners do not make whole triangles"},
      {R"("mode": 5)", R"("mode": 5, "indices": 7)", "indices: the index 7 is out of range"},
      {R"("images")", R"("extensionsRequired": ["KHR_draco_mesh_compression"], "images")",
       "export it without compression"},
      {R"("images")", R"("extensionsRequired": ["EXT_meshopt_compression"], "images")",
       "export it without compression"},
      {"2.0", "1.0", "only glTF 2"},
      {R"("count": 4)", R"("count": 5)", "accessors[0]: reaches past the end"},
      {R"("count": 4)", R"("count": -4)", "expected a whole number"},
      {R"("count": 4)", R"("count": 4000000000)", "too many vertices"},
      {"VEC3", "VEC2", "expected VEC3"},
      {"48}", "57}", "bufferViews[0]: reaches past the end"},
      {"56}", "57}", "buffers[0]: is truncated"},
      {R"({"mesh": 0})", R"({"mesh": 0, "children": [0]})", "cycle"},
      {R"({"mesh": 0})", "{}", "no triangles"},
      {"a+b", "none", "no such file"},
      {"a+b%20%E6%A0%91.bin", "pipe", "not a regular file"},
      {"a+b%20%E6%A0%91.bin", "/dev/zero", "not a regular file"},
      {"a+b", "https://example.invalid/", "is a URL"},
      {R"("scenes")", "scenes", "line 4"},
      {R"("SECOND")", repeated("[", 100'000), "nested too deeply"},
  }));
  const std::string json = replaced(kGltf, from, to);
  CHECK_THAT(error_from([&] { gltf_from(json); }), Contains("m.gltf: ") && Contains(cause));
}

TEST_CASE("a glTF index past the last vertex is refused") {
  const std::string json =
      replaced(replaced(kGltf, R"("mode": 5)", R"("indices": 1)"), R"("SECOND")",
               R"({"bufferView": 1, "componentType": 5121, "count": 6, "type": "SCALAR"})");
  CHECK_THAT(error_from([&] { gltf_from(json); }), Contains("the index 255 is out of range"));
}

TEST_CASE("Khronos' primitive modes make the same square, of triangles or points, or are refused") {
  const auto data = public_data_or_skip();
  if (!data) return;
  for (int number = 0; number <= 15; ++number) {
    CAPTURE(number);
    const auto read = [&] { return khronos_model(*data, "Mesh_PrimitiveMode", number); };
    if (number == 0 || number == 7) {
      CHECK(read().points);
      CHECK(read().positions.size() == 1024);
      continue;
    }
    if (number <= 3 || (number >= 8 && number <= 10)) {
      CHECK_THAT(error_from(read), Contains("lines"));
      continue;
    }
    CHECK(read().triangles.size() == 2);
    CHECK(all_face_plus_z(read()));
    if (number >= 13) CHECK(read().triangles == Triangles{{1, 0, 3}, {1, 3, 2}});
  }
}

TEST_CASE("Khronos' colours and uv are the same in every type, also interleaved") {
  const auto data = public_data_or_skip();
  if (!data) return;
  const auto largest_gap = [](const auto& a, const auto& b) {
    REQUIRE(a.size() == b.size());
    float gap = 0;
    for (std::size_t i = 0; i < a.size(); ++i) gap = std::max(gap, glm::distance(a[i], b[i]));
    return gap;
  };
  for (int number = 0; number < 6; ++number) {
    const Mesh mesh = khronos_model(*data, "Mesh_PrimitiveVertexColor", number);
    const float a = number < 3 ? 1 : 0.2F;
    CHECK(mesh.colors == Vec4s{{0, 1, 0, a}, {1, 0, 0, a}, {1, 1, 0, a}, {0, 0, 1, a}});
  }
  const Mesh floats = khronos_model(*data, "Buffer_Interleaved", 0);
  REQUIRE(floats.uv.size() == 4);
  for (int number = 1; number < 5; ++number) {
    const Mesh mesh = khronos_model(*data, "Buffer_Interleaved", number);
    CHECK(mesh.positions == floats.positions);
    CHECK(largest_gap(mesh.colors, floats.colors) < 1.0 / 255);
    // The buffers of models 1 and 2 hold some uv at other offsets than their JSON says.
    if (number >= 3) CHECK(largest_gap(mesh.uv, floats.uv) < 1.0 / 255);
  }
}

TEST_CASE("Khronos' pairs of primitives have uv sets where their table says") {
  const auto data = public_data_or_skip();
  if (!data) return;
  // For each model: uv of primitives 0 and 1, then uv1 of each.
  const std::array<std::string, 9> table{"----", "x---", "-x--", "xx--", "x-x-",
                                         "-x-x", "xx-x", "xxx-", "xxxx"};
  for (int number = 0; number < 9; ++number) {
    const Mesh mesh = khronos_model(*data, "Mesh_PrimitivesUV", number);
    REQUIRE(mesh.positions.size() == 6);
    std::string found;
    for (const Vec2s& set : {mesh.uv, mesh.uv1}) {
      for (const int i : {0, 3}) found += !set.empty() && set[i] != set[i + 1] ? 'x' : '-';
    }
    CHECK(found == table[number]);
  }
}

TEST_CASE("Khronos' negative scales turn no mesh inside out") {
  const auto data = public_data_or_skip();
  if (!data) return;
  const Mesh plain = khronos_model(*data, "Node_NegativeScale", 0);
  for (int number = 1; number <= 12; ++number) {
    CAPTURE(number);
    const Mesh mesh = khronos_model(*data, "Node_NegativeScale", number);
    const int negated_axes = (number - 1) % 3 + 1;
    const glm::vec3 scale(-1, negated_axes > 1 ? -1 : 1, negated_axes > 2 ? -1 : 1);
    const std::size_t child = mesh.positions.size() / 2;
    int wrong = 0;
    for (std::size_t i = 0; i < child; ++i) {
      wrong += mesh.positions[child + i] != mesh.positions[i] * scale + glm::vec3(0, 2, 0) ? 1 : 0;
      if (number >= 7) wrong += mesh.normals.at(child + i) != mesh.normals[i] * scale ? 1 : 0;
    }
    CHECK(wrong == 0);
    const glm::uvec3 last = plain.triangles.back();
    CHECK(mesh.triangles.back() == (negated_axes == 2 ? last : glm::uvec3(last.x, last.z, last.y)));
  }
}

}  // namespace plumbline::test
