#include <plumbline/error.hpp>

#include "tests/verdict/stage.hpp"
#include "verdict/sharpness.hpp"

namespace plumbline::test {
namespace {

using Catch::Contains;

/// Of the pixels within `radius` of the centre.
int widest_range(const Scene& scene, int radius) {
  const RangeImages range = permitted_range(scene);
  int widest = 0;
  for (int y = 32 - radius; y < 32 + radius; ++y) {
    for (int x = 32 - radius; x < 32 + radius; ++x) {
      widest =
          std::max(widest, detail::oracle::range_width(range.low.at(x, y), range.high.at(x, y)));
    }
  }
  return widest;
}

std::string verdict_warnings(const Scene& scene, Profile profile = Profile::Portable) {
  std::string all;
  for (const std::string& warning : verify(scene, render(scene).image, {profile}).warnings) {
    all += warning + "\n";
  }
  return all;
}

}  // namespace

TEST_CASE("a shared edge through the samples leaves no seam of doubt") {
  Scene scene = flat_stage();
  const Blend blend = GENERATE(kAdditive, Blend{});
  Mesh mesh = card({0, 0, 0}, 6);
  SECTION("welded") {}
  SECTION("with another triangle drawn between its two") {
    add_card(mesh, {0.6F, 0, 0}, 40);
    std::swap(mesh.triangles[1], mesh.triangles[2]);
    mesh.triangles.pop_back();
    mesh.positions[4].x = -90;
  }
  SECTION("unwelded") {
    add_card(mesh, {0, 0, 0}, 6);
    mesh.triangles = {mesh.triangles[0], mesh.triangles[3]};
  }
  Draw& draw = scene.draws.emplace_back(builtin_catalog().at("unlit"), mesh);
  draw.params["_Color"] = {0.2F, 0.2F, 0.2F, 1};
  draw.state.zwrite = false;
  draw.state.blend = blend;
  CHECK(widest_range(scene, 12) <= 1);
}

TEST_CASE("a sample on an outer edge may be covered or not, whatever the fill rule") {
  Scene scene = flat_stage();
  scene.draws.push_back(plain_card({0, 0, 0}, 2.125F, {1, 1, 1, 1}));
  const RangeImages range = permitted_range(scene, {Profile::D3d11});
  for (const int y : {23, 40}) {
    CHECK(range.low.at(30, y)[0] <= 26);
    CHECK(range.high.at(30, y)[0] == 255);
  }
  CHECK(range.low.at(30, 24)[0] == 255);
  CHECK(range.high.at(30, 22)[0] <= 26);
}

TEST_CASE("a stack of forty added layers still shows that one is missing") {
  Scene scene = flat_stage();
  scene.draws.assign(40, plain_card({0, 0, 0}, 6, {0.02F, 0.02F, 0.02F, 1}));
  for (Draw& draw : scene.draws) draw.state = {.blend = kAdditive, .zwrite = false};
  Scene fewer = scene;
  fewer.draws.pop_back();
  CHECK(widest_range(scene, 12) < 40 / 3);
  CHECK_FALSE(verify(scene, render(fewer).image).pass);
}

TEST_CASE("three percent less light and one percent more size are caught") {
  Scene scene = deep_stage();
  scene.image.samples = GENERATE(1, 4);
  scene.image.color_space = GENERATE(ColorSpace::Gamma, ColorSpace::Linear);
  Draw& draw = scene.draws.emplace_back(plain_card({0, 0, 0}, 3, {1, 1, 1, 1}));
  draw.texture = Texture(lopsided_image());
  draw.state.blend = kOver;
  Scene dim = scene;
  dim.draws[0].params["_Color"] = {0.97F, 0.97F, 0.97F, 1};
  Scene large = scene;
  large.draws[0].scale *= 1.01F;
  CHECK_FALSE(verify(scene, render(dim).image).pass);
  CHECK_FALSE(verify(scene, render(large).image).pass);
}

TEST_CASE("a second pass over the same triangles has the very same depths") {
  Scene scene = deep_stage();
  scene.draws = {plain_card({0, 0, 0}, 9, {1, 0, 0, 1}), plain_card({0, 0, 0}, 9, {0, 1, 0, 1})};
  scene.draws[1].state.ztest = GENERATE(DepthTest::Equal, DepthTest::LEqual, DepthTest::Less);
  CHECK(widest_range(scene, 10) == 0);
  CHECK(verdict_warnings(scene).empty());
}

TEST_CASE("overlapping cards in one plane may fight, and that is warned of") {
  Scene scene = deep_stage();
  scene.draws = {plain_card({0, 0, 0}, 9, {1, 0, 0, 1}), plain_card({0, 0, 0}, 8, {0, 1, 0, 1})};
  CHECK(widest_range(scene, 10) == 255);
  CHECK_THAT(verdict_warnings(scene), Contains("draw '1': the depth test may go either way") &&
                                          Contains("a wrong picture may pass"));
}

TEST_CASE("a branch on its threshold passes both ways, and is warned of") {
  const auto seen_from = [](double height) {
    Scene scene = deep_stage();
    scene.camera.position = glm::dvec3(0.6, 0, -0.8) * 5.0 * std::sqrt(1 - height * height);
    scene.camera.position.y = static_cast<float>(5 * height);
    scene.draws.emplace_back(builtin_catalog().at("rune-billboard"), card({0, 0, 0}, 2));
    return scene;
  };
  const Scene scene = seen_from(0.999);
  const Image below = render(seen_from(0.999 - 1e-6)).image;
  const Image above = render(seen_from(0.999 + 1e-6)).image;
  CHECK(verify(scene, below).pass);
  CHECK(verify(scene, above).pass);
  CHECK_FALSE(verify(seen_from(0.999 - 1e-4), above).pass);
  CHECK_THAT(verdict_warnings(scene),
             Contains("a branch at ") && Contains("either way at vertex 0"));
}

TEST_CASE("a blink at the very end of its period is still judged") {
  Scene scene = deep_stage();
  scene.time = 3;
  Draw& draw =
      scene.draws.emplace_back(builtin_catalog().at("godrays-blinking"), card({0, 0, 0}, 9));
  draw.params = {{"_FadeOutDistNear", {1}}, {"_Bias", {0.3F}}};
  CHECK(widest_range(scene, 10) <= 2);
}

TEST_CASE("triangles whose position is NaN must not be drawn") {
  Scene scene = flat_stage();
  scene.camera = {.position = {0, 5, 0}, .up = {0, 0, 1}};
  scene.draws.emplace_back(builtin_catalog().at("rune-billboard"), card({0, 0, 0}, 2));
  const Image drawn = render(scene).image;
  scene.draws[0].params["_VerticalBillboarding"] = {0};
  CHECK_FALSE(verify(scene, drawn).pass);
  CHECK_THAT(verdict_warnings(scene), Contains("NaN position") && Contains("nothing is drawn"));
}

TEST_CASE("sin is warned of past the profile's range, and only where it counts") {
  Scene scene = deep_stage();
  scene.time = 2.2F;
  scene.draws.emplace_back(builtin_catalog().at("godrays-blinking"), card({0, 0, 0}, 3));
  CHECK_THAT(verdict_warnings(scene), !Contains("angles"));
  scene.draws[0].params["_NoiseAmount"] = {0.5F};
  CHECK_THAT(verdict_warnings(scene), Contains(" in step 'noise'") && Contains("past 3.14"));
  CHECK_THAT(verdict_warnings(scene, Profile::D3d11), !Contains("angles"));
}

TEST_CASE("an sRGB store may take the farther neighbour, as lavapipe's does") {
  Scene scene = flat_stage();
  scene.image.color_space = ColorSpace::Linear;
  const auto red = static_cast<float>(detail::oracle::srgb_to_linear(10.65) / 255);
  scene.draws.push_back(plain_card({0, 0, 0}, 6, {red, 0, 1, 1}));
  const RangeImages range = permitted_range(scene);
  CHECK(range.low.at(30, 20)[0] == 10);
  CHECK(range.high.at(30, 20)[0] == 11);
}

TEST_CASE("the profiles widen from d3d11 through portable to mobile") {
  Scene scene = deep_stage();
  scene.draws.emplace_back(plain_card({0, 0, 0}, 3, {1, 1, 1, 1})).texture =
      Texture(lopsided_image());
  const Image image = render(scene).image;
  const auto width = [&](Profile profile) {
    return verify(scene, image, {profile}).sharpness.mean_width;
  };
  CHECK(width(Profile::D3d11) < width(Profile::Portable));
  CHECK(width(Profile::Portable) < width(Profile::Mobile));
}

TEST_CASE("one wrong pixel fails, and is placed") {
  Scene scene = flat_stage();
  scene.draws = {plain_card({-2, 0, 0}, 2, {0.4F, 0, 0, 1}),
                 plain_card({2, 0, 0}, 2, {0.4F, 0, 0, 1})};
  scene.draws[1].name = "right";
  Image image = render(scene).image;
  image.at(43, 27)[0] += 9;
  image.at(2, 60)[3] = 250;

  const Verdict verdict = verify(scene, image);
  CHECK(verdict.failing_pixels == 2);
  REQUIRE(verdict.worst);
  CHECK(std::array{verdict.worst->x, verdict.worst->y, verdict.worst->excess} ==
        std::array{43, 27, 9});
  REQUIRE(verdict.regions.size() == 2);
  REQUIRE(verdict.regions[0].draws.size() == 1);
  CHECK(verdict.regions[0].draws[0].draw == "right");
  CHECK(verdict.regions[0].draws[0].triangles == std::vector<std::uint32_t>{1});
  CHECK(verdict.regions[1].draws.empty());
  CHECK(verdict.sharpness.drawn_pixels == 2 * 16 * 16);
  CHECK(verify(scene, image, {.ignore_alpha = true}).failing_pixels == 1);
}

TEST_CASE("an image of the wrong size, or a scene that is not valid, is an error") {
  Scene scene = flat_stage();
  CHECK_THROWS_WITH(verify(scene, Image(128, 128)), Contains("128x128") && Contains("64x64"));
  Mesh mesh = card({0, 0, 0}, 1);
  mesh.triangles[1].z = 4;
  scene.draws.emplace_back(builtin_catalog().at("unlit"), mesh);
  CHECK_THROWS_AS(verify(scene, Image(64, 64)), Error);
}

}  // namespace plumbline::test
