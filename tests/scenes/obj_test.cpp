#include <fmt/core.h>

#include <glm/geometric.hpp>
#include <numbers>
#include <random>

#include "scenes/mesh/mesh_file.hpp"
#include "tests/scenes/helpers.hpp"

namespace plumbline::test {
namespace {

const std::string kObjCorners = "v 1 0 0\nv 0 2 0\nv 0 0 3\n";

Mesh obj_from(const std::string& text, std::optional<Convention> convention = {}) {
  return detail::decode_mesh(text, "m.obj", {convention}).mesh;
}

struct Areas {
  double forward = 0;
  double backward = 0;
};

/// Of the triangles that face along `axis`, and of those that face against it.
Areas areas_of(const Mesh& mesh, const glm::dvec3& axis) {
  Areas areas;
  for (const glm::uvec3& t : mesh.triangles) {
    const glm::dvec3 a = mesh.positions[t.x];
    const glm::dvec3 b = mesh.positions[t.y];
    const glm::dvec3 c = mesh.positions[t.z];
    const double area = glm::dot(glm::cross(b - a, c - a), axis) / 2;
    (area > 0 ? areas.forward : areas.backward) += std::abs(area);
  }
  return areas;
}

}  // namespace

TEST_CASE("an OBJ file is brought into the scene's convention, unless it is raw") {
  const TempDir folder;
  folder.write("m.OBJ", kObjCorners + "vt 0.5 0.25\nvn 1 2 3\nf 1/1/1 2/1/1 3");
  const auto file = folder.write("s.toml", kDraw + "mesh = 'm.OBJ'");
  const auto mesh = [&](const std::string& setting) {
    return *load_scene(file, builtin_catalog(), {setting}).draws[0].mesh;
  };
  Mesh expected{.positions = {{1, 0, 0}, {0, 2, 0}, {0, 0, 3}},
                .normals = {{1, 2, 3}, {1, 2, 3}, {0, 0, 0}},
                .uv = {{0.5, 0.25}, {0.5, 0.25}, {0, 0}},
                .triangles = {{0, 1, 2}}};
  CHECK(same_mesh(mesh("draw.0.raw_mesh=true"), expected));

  expected.triangles = {{0, 2, 1}};
  Mesh xna = expected;
  xna.uv[0].y = xna.uv[1].y = 0.75;
  CHECK(same_mesh(mesh("convention=xna"), xna));

  expected.positions[0].x = expected.normals[0].x = expected.normals[1].x = -1;
  CHECK(same_mesh(mesh("convention=unity"), expected));
}

TEST_CASE("OBJ vertex colours are data, with or without alpha") {
  const Mesh mesh = obj_from("v 0 0 0 0.5 2 0\nv 0 0 0 0 0 1 0.25\nv 0 0 0 1\nf 1 2 3");
  CHECK(mesh.colors == Vec4s{{0.5, 2, 0, 1}, {0, 0, 1, 0.25}, {1, 1, 1, 1}});
}

TEST_CASE("OBJ vertices keep the file's order, and one with a second uv is split") {
  const Mesh mesh = obj_from(kObjCorners + "vt 0 0\nvt 1 1\nf 3/1 2/1 1/1\ng b\nf -1/-1 2/1 -1/2");
  CHECK(mesh.positions == Vec3s{{1, 0, 0}, {0, 2, 0}, {0, 0, 3}, {0, 0, 3}});
  CHECK(mesh.uv == Vec2s{{0, 0}, {0, 0}, {0, 0}, {1, 1}});
  CHECK(mesh.triangles == Triangles{{2, 1, 0}, {3, 1, 3}});
}

TEST_CASE("an OBJ file may be saved in many ways") {
  const std::string clean = kObjCorners + "f 1 2 3\n";
  const std::string saved =
      GENERATE_COPY("\xEF\xBB\xBF" + clean, replaced(clean, "\n", " \r\n"),
                    replaced(clean, " ", " \t"), replaced(clean, "\n", " # caf\xE9 \\\n"),
                    replaced(clean, " 2", " \\\n+2"), "mtllib none.mtl\nusemtl \x95\\\n" + clean,
                    "f 1 2 3\n" + kObjCorners, kObjCorners + "f 1// 2/ 3//");
  CHECK(same_mesh(obj_from(saved), obj_from(clean)));
}

TEST_CASE("a convex face becomes a fan") {
  CHECK(obj_from("v 0 0 0\nv 4 0 0\nv 5 1 0\nv 0 1 0\nf 1 2 3 4").triangles ==
        Triangles{{0, 1, 2}, {0, 2, 3}});
}

TEST_CASE("a concave face is covered exactly once") {
  std::mt19937 random(GENERATE(range(0, 20)));
  const int corners = 4 + static_cast<int>(random() % 400);
  std::string text;
  std::string face = "f";
  for (int i = 0; i < corners; ++i) {
    const double angle = 2 * std::numbers::pi * i / corners;
    const double radius = 1 + static_cast<double>(random() % 100);
    text += fmt::format("v {} 7 {}\n", radius * std::sin(angle), radius * std::cos(angle));
    face += fmt::format(" {}", i + 1);
  }
  // With none turned over, the triangles of a simple polygon cannot overlap.
  const Mesh mesh = obj_from(text + face);
  CHECK(mesh.triangles.size() == corners - 2U);
  CHECK(areas_of(mesh, {0, 1, 0}).backward == 0);
}

TEST_CASE("a bad OBJ file names the line and the cause") {
  const auto [line, cause] = GENERATE(table<std::string, std::string>({
      {"v 0,5 0 0", "decimal comma"},
      {"v 1 2", "takes 3, 4, 6 or 7 numbers, not 2"},
      {"vn 1 nan 0", "'nan' is not a finite number"},
      {"f 1 2", "at least three"},
      {"f 1 2 4", "the index 4 is out of range"},
      {"f 0 1 2", "the index 0 is out of range"},
      {"f -4 1 2", "the index -4 is out of range"},
      {"f 1/1 2/1 3/1", "0 'vt' lines"},
      {"f 1 2 4294967297", "out of range"},
      {"f 1 2 x", "not a corner"},
      {"l 1 2", "lines cannot be drawn"},
      {"p 1", "points cannot be drawn"},
      {"V 1 2 3", "not an OBJ statement"},
  }));
  const std::string text = kObjCorners + line + "\nf 1 2 3";
  CHECK_THAT(error_from([&] { obj_from(text); }), StartsWith("m.obj:4: ") && Contains(cause));
}

TEST_CASE("an OBJ file without faces is refused") {
  CHECK_THAT(error_from([] { obj_from(kObjCorners); }), StartsWith("m.obj: there are no faces"));
}

TEST_CASE("assimp's OBJ files read as they are written") {
  const auto data = public_data_or_skip();
  if (!data) return;
  const auto read = [&](const char* name) {
    return detail::read_mesh_file(*data / "obj" / name, {}).mesh;
  };

  const Mesh box = read("box_without_lineending.obj");
  CHECK(box.triangles.size() == 12);
  CHECK(areas_of(box, {1, 0, 0}).forward == 1);
  CHECK(same_mesh(read("box_UTF16BE.obj"), box));
  CHECK(read("cube_with_vertexcolors.obj").colors.at(1) == glm::vec4(0.09412, 0, 0.47451, 1));
  CHECK(read("cube_with_vertexcolors_uni.obj").colors.at(3) == glm::vec4(0.3, 0.6, 1, 1));
  CHECK(read("multiple_spaces.obj").positions.at(2) == glm::vec3(3, 1, 2));

  // A ring: 32-gons of radius 0.7425 and 0.6875, joined by a cut.
  const Areas ring = areas_of(read("concave_polygon.obj"), {1, 0, 0});
  const double area = 16 * std::sin(std::numbers::pi / 16) * (0.7425 * 0.7425 - 0.6875 * 0.6875);
  CHECK(ring.forward == Approx(area).epsilon(1e-3));
  CHECK(ring.backward == 0);
}

}  // namespace plumbline::test
