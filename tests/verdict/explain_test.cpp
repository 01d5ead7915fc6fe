// Each mistake is made in a scene or a picture of our own, by other means than `--explain` has.
#include <functional>

#include "tests/verdict/stage.hpp"
#include "verdict/range/target/srgb_range.hpp"

namespace plumbline::test {
namespace {

Scene exhibit() {
  Scene scene = deep_stage();
  scene.time = 1.3F;
  Draw wall = plain_card({0, 0, 2}, 7, {0.6F, 0.6F, 0.6F, 1});
  wall.name = "wall";
  wall.params["_MainTex_ST"] = {2, 2, 0, 0};
  Draw sign = plain_card({-1, 0, 0}, 2.5F, {1, 1, 1, 1});
  sign.name = "sign";
  sign.state.blend = kOver;
  Mesh lamps;
  add_card(lamps, {1, 0.5F, -1}, 2, 0.1F);
  add_card(lamps, {1.4F, -0.3F, 0.5F}, 2, 0.7F);
  Draw lamp(builtin_catalog().at("godrays-blinking"), lamps);
  lamp.name = "lamps";
  lamp.params = {{"_FadeOutDistNear", {1}},
                 {"_NoiseAmount", {0.5F}},
                 {"_TimeOnDuration", {3}},
                 {"_Multiplier", {0.5F}}};
  scene.draws = {wall, sign, lamp};
  for (Draw& draw : scene.draws) draw.texture = Texture(lopsided_image());
  return scene;
}

Image changed(const Image& image, const std::function<Rgba8(int, int)>& pixel) {
  Image result = image;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) result.at(x, y) = pixel(x, y);
  }
  return result;
}

/// "mistake in draw", "mistake", or "none".
std::string explained(const Scene& scene, const Image& image, std::string* description = nullptr) {
  const Verdict verdict = verify(scene, image, {.explain = true});
  if (verdict.pass) return "passes";
  if (verdict.explanations.empty()) return "none";
  const Verdict::Explanation& first = verdict.explanations[0];
  if (description != nullptr) *description = first.description;
  return first.draw.empty() ? first.mistake : first.mistake + " in " + first.draw;
}

std::string explained(const std::function<void(Scene&)>& spoil,
                      std::string* description = nullptr) {
  Scene wrong = exhibit();
  spoil(wrong);
  return explained(exhibit(), render(wrong).image, description);
}

Rgba8 with_red_and_blue_swapped(Rgba8 c) { return {c[2], c[1], c[0], c[3]}; }

}  // namespace

TEST_CASE("mistakes in reading a picture back are named") {
  const Scene scene = exhibit();
  const Image right = render(scene).image;
  const auto after = [&](auto pixel) { return explained(scene, changed(right, pixel)); };
  const auto after_each_color = [&](auto convert) {
    return after([&](int x, int y) {
      Rgba8 pixel = right.at(x, y);
      for (int i = 0; i < 3; ++i)
        pixel[i] = static_cast<std::uint8_t>(std::lround(convert(pixel[i])));
      return pixel;
    });
  };
  CHECK(after([&](int x, int y) { return right.at(x, 63 - y); }) == "image-flipped");
  CHECK(after([&](int x, int y) { return right.at(79 - x, y); }) == "image-mirrored");
  CHECK(after([&](int x, int y) { return with_red_and_blue_swapped(right.at(x, y)); }) ==
        "red-blue-swapped");
  CHECK(after_each_color(detail::oracle::linear_to_srgb) == "color-space");
  CHECK(after_each_color(detail::oracle::srgb_to_linear) == "color-space");
  CHECK(after_each_color([](double level) { return level * 0.8; }) == "brightness");
  CHECK(after([&](int x, int y) {
          Rgba8 pixel = right.at(x, y);
          pixel[3] = 7;
          return pixel;
        }) == "alpha-only");
}

TEST_CASE("a wrong state is named, with its draw") {
  CHECK(explained([](Scene& s) { s.draws[1].state.filter = Filter::Nearest; }) == "filter in sign");
  CHECK(explained([](Scene& s) { s.draws[0].state.wrap = Wrap::Clamp; }) == "wrap in wall");
  CHECK(explained([](Scene& s) { s.draws[0].state.wrap = Wrap::Mirror; }) == "wrap in wall");
  CHECK(explained([](Scene& s) { s.draws[2].state.zwrite = true; }) == "depth-write in lamps");
  CHECK(explained([](Scene& s) { s.draws.erase(s.draws.begin() + 1); }) == "draw-missing in sign");
  CHECK(explained([](Scene& s) { s.draws[1].state.blend.color.source = BlendFactor::One; }) ==
        "premultiplied in sign");
}

TEST_CASE("a mistake in every draw is named") {
  CHECK(explained([](Scene& s) { s.image.pixel_center = PixelCenter::D3d9; }) == "half-pixel");
  CHECK(explained([](Scene& s) { s.image.color_space = ColorSpace::Linear; }) == "color-space");
  CHECK(explained([](Scene& s) {
          for (Draw& draw : s.draws) draw.state.filter = Filter::Nearest;
        }) == "filter");
}

TEST_CASE("wrong culling is named, whether it hides faces or shows them") {
  Scene scene = exhibit();
  Mesh both = card({-1, 0, 0}, 2);
  add_card(both, {1, 1, 0}, 2);
  for (const int i : {2, 3}) std::swap(both.triangles[i].x, both.triangles[i].y);
  scene.draws[1].mesh = std::make_shared<Mesh>(both);
  Scene wrong = scene;
  wrong.draws[1].state.cull = GENERATE(Cull::Off, Cull::Front);
  CHECK(explained(scene, render(wrong).image) == "cull in sign");
}

TEST_CASE("a texture that is read wrongly is named") {
  const Image right = lopsided_image();
  const auto uploaded = [&](auto pixel) {
    return explained([&](Scene& s) { s.draws[1].texture = Texture(changed(right, pixel)); });
  };
  CHECK(uploaded([&](int x, int y) { return right.at(x, 15 - y); }) == "v-flipped in sign");
  CHECK(uploaded([&](int x, int y) { return right.at(15 - x, y); }) == "u-mirrored in sign");
  CHECK(uploaded([&](int x, int y) { return with_red_and_blue_swapped(right.at(x, y)); }) ==
        "red-blue-swapped in sign");
  CHECK(explained([](Scene& s) {
          s.draws[1].params["_MainTex_ST"] = {1, 1, 0.5F / 16, 0.5F / 16};
        }) == "half-texel in sign");
}

TEST_CASE("a wrong brightness or time is named, with its size") {
  std::string description;
  CHECK(explained(
            [](Scene& s) {
              s.draws[1].params["_Color"] = {0.8F, 0.8F, 0.8F, 1};
            },
            &description) == "brightness in sign");
  CHECK_THAT(description, Catch::Matches(".* about 0\\.(79.|8|80.)"));
  CHECK(explained([](Scene& s) { s.time = 1.75F; }, &description) == "time in lamps");
  CHECK_THAT(description, Catch::Matches(".* about 1\\.7[45]. s.*"));
}

TEST_CASE("mod for fmod is named") {
  Scene scene = exhibit();
  scene.time = -6;
  scene.draws[2].params["_NoiseAmount"] = {0};
  scene.draws[2].params["_Bias"] = {0.2F};
  Scene floored = scene;
  floored.time += 2 * 3.5F;  // two periods
  CHECK(explained(scene, render(floored).image) == "mod-for-fmod in lamps");
}

TEST_CASE("a mistake that is not on the list gets no explanation") {
  CHECK(explained([](Scene& s) { s.draws[1].rotation.z = 4; }) == "none");
  CHECK(explained([](Scene& s) { s.camera.fov = 61; }) == "none");
  CHECK(explained([](Scene& s) { s.draws[1].params["_Color"] = {1, 0.7F, 1, 1}; }) == "none");
}

TEST_CASE("the guilty draw is found among many") {
  Scene scene = flat_stage();
  const Texture texture(lopsided_image(4));
  for (int i = 0; i < 256; ++i) {
    const glm::vec3 centre = glm::vec3(i % 16, i / 16, 7.5F) * 0.5F - 3.75F;
    scene.draws.emplace_back(plain_card(centre, 0.5F, {1, 1, 1, 1})).texture = texture;
  }
  Scene wrong = scene;
  wrong.draws[137].params["_MainTex_ST"] = {1, -1, 0, 1};
  CHECK(explained(scene, render(wrong).image) == "v-flipped in 137");
}

}  // namespace plumbline::test
