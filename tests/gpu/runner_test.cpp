// The runner's state and read-back, against answers worked out by hand.
#include <catch2/catch.hpp>
#include <numeric>
#include <plumbline/catalog.hpp>

#include "gpu/vertex_check.hpp"
#include "tests/gpu/drivers.hpp"
#include "tests/support/blends.hpp"

namespace plumbline::test {
namespace {

using namespace detail::ports;

/// 8 x 8 pixels of one world unit each: the picture runs from -4 to 4.
Scene grid_scene() {
  Scene scene;
  scene.image = {8, 8};
  scene.camera = {.position = {0, 0, -5}, .ortho_height = 8};
  return scene;
}

/// Faces the camera. Its uv is (0, 0) at `low`.
Draw& add_rectangle(Scene& scene, glm::vec2 low, glm::vec2 high, const std::vector<float>& color) {
  Mesh mesh{.positions = {{low, 0}, {high.x, low.y, 0}, {low.x, high.y, 0}, {high, 0}},
            .uv = {{0, 0}, {1, 0}, {0, 1}, {1, 1}},
            .triangles = {{0, 3, 1}, {3, 0, 2}}};
  Draw& draw = scene.draws.emplace_back(builtin_catalog().at("unlit"), std::move(mesh));
  draw.params["_Color"] = color;
  return draw;
}

Draw& add_grey_layer(Scene& scene, float grey, float alpha = 1) {
  return add_rectangle(scene, {-4, -4}, {4, 4}, {grey, grey, grey, alpha});
}

Image drawn(Gpu& gpu, const Scene& scene) {
  return gpu.prepare(scene, choose_ports(scene))->image();
}

int red_at(Gpu& gpu, const Scene& scene, int x = 4, int y = 4) {
  return drawn(gpu, scene).at(x, y)[0];
}

TEMPLATE_TEST_CASE("the runner sets a scene's state", "", Lavapipe, SwiftShader) {
  const auto gpu = gpu_or_skip(TestType::kName);
  if (!gpu) return;
  Scene scene = grid_scene();

  // With no draws, the clear.
  scene.image.clear = {0.2F, 2, -1, 1};
  CHECK(drawn(*gpu, scene).at(0, 0) == Rgba8{51, 255, 0, 255});

  // y is up, and clockwise faces front.
  scene = grid_scene();
  Draw& corner = add_rectangle(scene, {-4, 3}, {-3, 4}, {1, 1, 1, 1});
  CHECK(red_at(*gpu, scene, 0, 0) == 255);
  CHECK(red_at(*gpu, scene, 0, 7) == 0);
  corner.state.cull = Cull::Front;
  CHECK(red_at(*gpu, scene, 0, 0) == 0);

  // Direct3D 9's centres move an edge from x = 4.25 to 4.75, and likewise y.
  scene = grid_scene();
  add_rectangle(scene, {-9, -0.25F}, {0.25F, 9}, {1, 1, 1, 1});
  CHECK(red_at(*gpu, scene) == 0);
  scene.image.pixel_center = PixelCenter::D3d9;
  CHECK(red_at(*gpu, scene) == 255);
  CHECK(red_at(*gpu, scene, 5, 4) == 0);
  CHECK(red_at(*gpu, scene, 4, 5) == 0);

  // That edge, unmoved, has one sample of four on its left.
  scene.image = {.width = 8, .height = 8, .samples = 4};
  CHECK(red_at(*gpu, scene, 4, 1) == Approx(64).margin(1));

  // Two added layers of level 64.
  for (const auto& [space, grey, sum] : {std::tuple{ColorSpace::Gamma, 64 / 255.0F, 128},
                                         std::tuple{ColorSpace::Linear, 0.05127F, 90}}) {
    scene = grid_scene();
    scene.image.color_space = space;
    for (int i = 0; i < 2; ++i) add_grey_layer(scene, grey).state.blend = kAdditive;
    CHECK(red_at(*gpu, scene) == Approx(sum).margin(1));
  }

  // Alpha less than the cutoff is discarded, and writes no depth.
  for (const auto& [alpha, cutoff, red] :
       {std::tuple{0.5F, 0.5F, 255}, std::tuple{0.25F, 0.5F, 51}, std::tuple{3.0F, 2.0F, 51}}) {
    scene = grid_scene();
    add_grey_layer(scene, 1, alpha).state.alpha_cutoff = cutoff;
    add_grey_layer(scene, 0.2F).position.z = 1;
    CHECK(red_at(*gpu, scene) == red);
  }

  // Under Unity's convention v = 0 is the image's bottom row.
  scene = grid_scene();
  Image stripes(1, 2, {0, 0, 0, 255});
  stripes.at(0, 0)[0] = 200;
  Draw& layer = add_grey_layer(scene, 1);
  layer.texture = Texture(stripes);
  layer.state.filter = Filter::Nearest;
  CHECK(red_at(*gpu, scene, 4, 0) == 200);
  CHECK(red_at(*gpu, scene, 4, 7) == 0);

  // Far minified, the last mip level.
  layer.state.filter = Filter::Trilinear;
  layer.params["_MainTex_ST"] = {1, 64, 0, 0.25F};
  CHECK(red_at(*gpu, scene) == 100);
}

TEMPLATE_TEST_CASE("every frame of a prepared scene starts from the clear", "", Lavapipe,
                   SwiftShader) {
  const auto gpu = gpu_or_skip(TestType::kName);
  if (!gpu) return;
  Scene scene = grid_scene();
  add_grey_layer(scene, 0.2F).state.blend = kAdditive;
  const auto prepared = gpu->prepare(scene, choose_ports(scene));
  for (int frame = 0; frame < 3; ++frame) prepared->draw();
  CHECK(prepared->image().at(4, 4)[0] == 51);
}

TEMPLATE_TEST_CASE("every vertex is read back, however many and whether drawn or not", "", Lavapipe,
                   SwiftShader) {
  const auto gpu = gpu_or_skip(TestType::kName);
  if (!gpu) return;
  Scene scene = grid_scene();
  for (const int count : {0, 1, 200'000}) {
    Mesh mesh;
    for (int i = 0; i < count; ++i) mesh.uv.emplace_back(i + 1, 0);
    mesh.positions.resize(count);
    scene.draws.emplace_back(builtin_catalog().at("vertex-color"), std::move(mesh));
  }
  const auto prepared = gpu->prepare(scene, choose_ports(scene));
  for (std::size_t draw = 0; draw < scene.draws.size(); ++draw) {
    const PortVertices vertices = prepared->vertices(draw);
    REQUIRE(vertices.count() == scene.draws[draw].mesh->positions.size());
    std::size_t wrong = 0;
    for (std::size_t i = 0; i < vertices.count(); ++i) {
      const auto outputs = vertices.of(i);
      wrong += outputs[4] != static_cast<float>(i + 1) || outputs[9] != 1;  // uv.x, and white
    }
    CHECK(wrong == 0);
  }
}

TEMPLATE_TEST_CASE("the vertices of every instance are read back", "", Lavapipe, SwiftShader) {
  const auto gpu = gpu_or_skip(TestType::kName);
  if (!gpu) return;
  Scene scene = grid_scene();
  Draw& draw = scene.draws.emplace_back(builtin_catalog().at("vertex-color"),
                                        Mesh{.positions = std::vector<glm::vec3>(4)});
  draw.instances = 40'000;  // more than one batch
  AttributeValues numbers{1, std::vector<float>(draw.instances)};
  std::iota(numbers.numbers.begin(), numbers.numbers.end(), 0.0F);
  draw.instance_attributes = std::make_shared<NamedAttributes>(NamedAttributes{{"uv", numbers}});
  const PortVertices vertices = gpu->prepare(scene, choose_ports(scene))->vertices(0);
  REQUIRE(vertices.count() == 160'000);
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < vertices.count(); ++i) {
    wrong += vertices.of(i)[4] != numbers.numbers[i / 4];
  }
  CHECK(wrong == 0);
}

TEST_CASE("more draws than a device has allocations or samplers for are drawn") {
  const auto gpu = gpu_or_skip(SwiftShader::kName);
  if (!gpu) return;
  Scene scene = grid_scene();
  scene.draws.assign(5000, Draw(add_grey_layer(scene, 0)));
  scene.draws.back().params["_Color"] = {0.2F, 0, 0, 1};
  CHECK(red_at(*gpu, scene) == 51);
}

TEST_CASE("what a device cannot draw is refused before it reaches the driver") {
  const auto gpu = gpu_or_skip(SwiftShader::kName);
  if (!gpu) return;
  Scene scene = grid_scene();
  scene.image.width = kMaxImageSide;
  CHECK_THROWS_WITH(drawn(*gpu, scene), Catch::Contains("draws at most"));

  scene = grid_scene();
  scene.draws.emplace_back(builtin_catalog().at("unlit"),
                           Mesh{.positions = {{0, 0, 0}}, .triangles = {{0, 0, 7}}});
  CHECK_THROWS_AS(drawn(*gpu, scene), Error);
}

}  // namespace
}  // namespace plumbline::test
