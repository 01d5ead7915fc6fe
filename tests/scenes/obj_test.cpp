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

detail::MeshFile obj_with(const std::string& text, const detail::MeshOptions& options = {}) {
  return detail::decode_mesh(text, "m.obj", options);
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
      {"v 1 nan 0", "'nan' is not a finite number"},
      {"v 1 0 -1.#IND", "is not a finite number"},
      {"vn 1 none 0", "'none' is not a finite number"},
      {"f 1 2", "at least three"},
      {"f 1 2 4", "the index 4 is out of range"},
      {"f 0 1 2", "the index 0 is out of range"},
      {"f -4 1 2", "the index -4 is out of range"},
      {"f 1/1 2/1 3/1", "0 'vt' lines"},
      {"f 1 2 4294967297", "out of range"},
      {"f 1 2 x", "not a corner"},
      {"p 4", "the index 4 is out of range"},
      {"V 1 2 3", "not an OBJ statement"},
  }));
  const std::string text = kObjCorners + line + "\nf 1 2 3";
  CHECK_THAT(error_from([&] { obj_from(text); }), StartsWith("m.obj:4: ") && Contains(cause));
}

TEST_CASE("an OBJ file without faces is refused") {
  CHECK_THAT(error_from([] { obj_from(kObjCorners); }), StartsWith("m.obj: there are no faces"));
  CHECK_THAT(error_from([] { obj_from(kObjCorners + "l 1 2"); }),
             StartsWith("m.obj:4: lines cannot be drawn"));
}

TEST_CASE("stray lines, points and curves leave an OBJ file's faces, and a warning") {
  const auto [stray, warning] = GENERATE(table<std::string, std::string>({
      {"l 1 2\nl 2 3 1", "lines cannot be drawn, and are left out (line 4 and 1 more)"},
      {"p 1 2", "points are left out of a mesh that has faces (line 4)"},
      {"cstype bspline\ndeg 2\ncurv 0 1 1 2 3\nparm u 0 1\nend",
       "curves and surfaces cannot be drawn, and are left out (line 6)"},
  }));
  const detail::MeshFile file = obj_with(kObjCorners + stray + "\nf 1 2 3");
  CHECK(same_mesh(file.mesh, obj_from(kObjCorners + "f 1 2 3")));
  CHECK(file.warnings == std::vector{"m.obj: " + warning});
}

TEST_CASE("an OBJ file of points alone is a mesh of points") {
  const detail::MeshFile file = obj_with(kObjCorners + "p 3 1\np -2");
  CHECK(file.mesh.points);
  CHECK(file.mesh.positions == Vec3s{{0, 0, 3}, {1, 0, 0}, {0, 2, 0}});
  CHECK(file.warnings.empty());
}

TEST_CASE("an OBJ normal or uv that is no number is zero, however the C library spelled it") {
  const std::string word =
      GENERATE("nan", "-NaN", "-nan(ind)", "inf", "-1.#IND00", "1.#QNAN0", "1.#INF");
  const detail::MeshFile file = obj_with(fmt::format(
      "{0}vn 1 0 {1}\nvn 0 1 0\nvt {1} 1 # odd\nf 1/1/1 2/1/2 3/1/1", kObjCorners, word));
  CHECK(file.mesh.normals == Vec3s{{0, 0, 0}, {0, 1, 0}, {0, 0, 0}});
  CHECK(file.mesh.uv == Vec2s(3, {0, 0}));
  REQUIRE(file.warnings.size() == 2);
  CHECK(file.warnings[0] == "m.obj: normals that are not finite are taken as zero (line 4)");
}

TEST_CASE("OBJ colours in bytes get a warning, until color_max scales them") {
  const std::string text = "v 0 0 0 255 51 0\nv 1 0 0 0 0 255 51\nv 0 1 0\nf 1 2 3";
  CHECK(obj_with(text).mesh.colors[0] == glm::vec4(255, 51, 0, 1));
  CHECK_THAT(obj_with(text).warnings.at(0), Contains("color_max = 255"));
  CHECK(obj_with(text, {.color_max = 1}).warnings.empty());
  CHECK(obj_with(text, {.color_max = 255}).mesh.colors ==
        Vec4s{{1, 0.2, 0, 1}, {0, 0, 1, 0.2}, {1, 1, 1, 1}});
  CHECK(obj_with(replaced(text, "255 51\n", "255 0.5\n"), {.color_max = 255}).mesh.colors[1].a ==
        0.5);
  CHECK(obj_with("v 0 0 0 1.5 1 0\nv 1 0 0\nv 0 1 0\nf 1 2 3").warnings.empty());
}

TEST_CASE("colours in an OBJ file's comments get a warning, and ZBrush's can be used") {
  const std::string plain =
      "# The following MRGB block has colours\n#vc is short for it\n" + kObjCorners + "f 1 2 3\n";
  CHECK(obj_with(plain).warnings.empty());
  CHECK_THAT(obj_with(plain + "#vcolor 255 0 0").warnings.at(0), Contains("#vcolor comments"));

  const std::string painted = plain + "#MRGB ffff0000ff00FF00\n#MRGB 00000033\n";
  CHECK(obj_with(painted).mesh.colors.empty());
  CHECK_THAT(obj_with(painted).warnings.at(0), Contains("#MRGB") && Contains("color_set = 1"));
  CHECK(obj_with(painted, {.color_set = 0}).warnings.empty());
  CHECK(obj_with(painted, {.color_set = 1}).mesh.colors ==
        Vec4s{{1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 0.2, 1}});
  CHECK_THAT(error_from([&] { obj_with(painted + "v 0 0 0", {.color_set = 1}); }),
             Contains("3 colours, but it has 4 vertices"));
  CHECK_THAT(error_from([&] { obj_with(plain, {.color_set = 1}); }), Contains("no colour set 1"));
}

TEST_CASE("an OBJ file is already in OpenGL's convention") {
  const std::string text = kObjCorners + "vt 0.5 0.25\nvn 1 2 3\nf 1/1/1 2/1/1 3/1/1";
  CHECK(same_mesh(obj_from(text, Convention::OpenGl), obj_from(text)));
}

TEST_CASE("assimp's OBJ files read as they are written") {
  const auto data = public_data_or_skip();
  if (!data) return;
  const auto read = [&](const char* name) {
    const detail::MeshFile file = detail::read_mesh_file(*data / "obj" / name, {});
    CHECK(file.warnings.empty());
    return file.mesh;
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
