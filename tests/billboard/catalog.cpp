#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <plumbline/catalog.hpp>
#include <plumbline/render.hpp>
#include <set>

#include "rasterizer/plain/shading.hpp"
#include "tests/support/random.hpp"

namespace plumbline::test {
namespace {

constexpr float kViewSide = 20;

/// A 2 x 1 quad round the origin, in the form that the shader expects. Corner 0's neighbours are
/// 1, across, and 2.
Mesh one_billboard(std::string_view shader) {
  Mesh mesh{.triangles = {{0, 1, 2}}};
  for (const glm::vec2 corner : {glm::vec2(0, 0), {1, 0}, {0, 1}, {1, 1}}) {
    mesh.positions.emplace_back((corner - 0.5F) * glm::vec2(2, 1), 0);
    if (shader.starts_with("xna")) mesh.positions.back() = glm::vec3(0);
    mesh.colors.emplace_back(corner, 0, 0);
    mesh.uv.push_back(corner);
    mesh.uv1.emplace_back(2, 1);
  }
  return mesh;
}

/// An orthographic view of the origin, so that clip space is view space, scaled.
Scene looking_at(const std::string& shader, glm::vec3 eye) {
  Scene scene{.convention = shader.starts_with("xna") ? Convention::Xna : Convention::Unity,
              .image = {64, 64},
              .camera = {.position = eye, .ortho_height = kViewSide, .near = 0, .far = 100}};
  scene.draws.emplace_back(builtin_catalog().at(shader), one_billboard(shader));
  return scene;
}

std::array<glm::vec3, 4> corners_in_view(const Scene& scene) {
  detail::PlainShading shading(scene, scene.draws[0]);
  std::array<glm::vec3, 4> corners{};
  for (int i = 0; i < 4; ++i) {
    const auto clip = shading.shade_vertex(i).clip;
    corners[i] = {clip[0] * kViewSide / 2, clip[1] * kViewSide / 2, clip[2] * scene.camera.far};
  }
  return corners;
}

std::set<std::string> parameter_names(const char* shader) {
  std::set<std::string> names;
  const Catalog& catalog = builtin_catalog();
  for (const ParameterInfo& parameter : catalog.at(shader).parameters()) {
    names.insert(parameter.name);
  }
  return names;
}

}  // namespace

TEST_CASE("a billboard faces the camera and keeps its size") {
  const auto [shader, size] =
      GENERATE(table<std::string, glm::vec2>({{"godrays-billboard", {2, 1}},
                                              {"godrays-viewspace", {2, 1}},
                                              {"shadowgun-halo", {2, 1}},
                                              {"shadowgun-script", {2, 1}},
                                              {"urp-billboard", {2, 1}},
                                              {"urp-camera-up", {2, 1}},
                                              {"rune-billboard", {2, 1}},
                                              {"xna-spherical", {0.5F, 0.5F}},
                                              {"xna-sized", {2, 1}},
                                              {"xna-matrix-spherical", {2, 1}}}));
  Random random(11);
  for (int i = 0; i < 100; ++i) {
    CAPTURE(shader, i);
    const glm::vec3 direction = glm::normalize(random.vector(-1, 1));
    Scene scene = looking_at(shader, direction * random.real(2, 40));
    scene.camera.up = random.vector(-1, 1);
    if (shader != "xna-matrix-spherical") scene.draws[0].rotation = random.vector(-180, 180);
    const auto corners = corners_in_view(scene);
    for (const glm::vec3 corner : corners) REQUIRE(corner.z == Approx(corners[0].z).margin(1e-3));
    REQUIRE(glm::distance(corners[0], corners[1]) == Approx(size.x).margin(1e-3));
    REQUIRE(glm::distance(corners[0], corners[2]) == Approx(size.y).margin(1e-3));
    REQUIRE(glm::distance(corners[0], corners[3]) == Approx(glm::length(size)).margin(1e-3));
  }
}

TEST_CASE("an upright billboard keeps its width across the view, and its height on the vertical") {
  const auto [shader, width] = GENERATE(table<std::string, float>(
      {{"urp-upright", 2}, {"xna-cylindrical", 1}, {"xna-matrix-cylindrical", 2}}));
  Random random(12);
  for (int i = 0; i < 100; ++i) {
    CAPTURE(shader, i);
    const glm::vec3 eye{random.real(1, 9), random.real(-9, 9), random.real(-9, 9)};
    const auto corners = corners_in_view(looking_at(shader, eye));
    const glm::vec3 up = corners[2] - corners[0];
    REQUIRE(std::abs(corners[1].x - corners[0].x) == Approx(width).margin(1e-3));
    REQUIRE(glm::length(up) == Approx(1).margin(1e-3));
    REQUIRE(std::abs(up.z) == Approx(std::abs(eye.y) / glm::length(eye)).margin(1e-3));
  }
}

TEST_CASE("a shader accepts just the parameters that its formulas name") {
  using Names = std::set<std::string>;
  CHECK(parameter_names("godrays") ==
        Names{"_FadeOutDistNear", "_FadeOutDistFar", "_Multiplier", "_ContractionAmount"});
  CHECK(parameter_names("shadowgun-halo") == Names{"_Color", "_SizeGrowStartDist",
                                                   "_SizeGrowEndDist", "_MaxGrowSize",
                                                   "_VerticalBillboarding", "_ViewerOffset"});
  CHECK(parameter_names("rune-billboard") ==
        Names{"_Color", "_MainTex_ST", "_VerticalBillboarding"});
  CHECK(parameter_names("urp-upright") == Names{"_MainTex_ST"});
  CHECK(parameter_names("xna-matrix-cylindrical") == Names{"xAllowedRotDir"});
  CHECK(parameter_names("xna-spherical").empty());
}

TEST_CASE("the oddities that lose a draw are warned of") {
  const auto only_warning = [](const Scene& scene) {
    const auto warnings = render(scene).warnings;
    return warnings.size() == 1 ? warnings[0] : std::string();
  };
  Scene overhead = looking_at("urp-upright", {0, 5, 0});
  overhead.camera.up = {0, 0, 1};
  CHECK_THAT(only_warning(overhead), Catch::Contains("NaN"));

  Scene sizeless = looking_at("shadowgun-halo", {0, 0, -5});
  Mesh mesh = *sizeless.draws[0].mesh;
  mesh.uv1.clear();
  mesh.normals.resize(mesh.positions.size());
  sizeless.draws[0].mesh = std::make_shared<Mesh>(mesh);
  CHECK_THAT(only_warning(sizeless), Catch::Contains("the mesh has no uv1"));

  Scene left_handed = looking_at("xna-matrix-spherical", {0, 0, 5});
  CHECK(render(left_handed).warnings.empty());
  left_handed.convention = Convention::Unity;
  CHECK_THAT(only_warning(left_handed), Catch::Contains("wholly culled"));
}

}  // namespace plumbline::test
