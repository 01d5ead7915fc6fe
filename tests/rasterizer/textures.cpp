#include <cmath>

#include "rasterizer/pixels/texture.hpp"
#include "tests/rasterizer/stage.hpp"
#include "tests/support/random.hpp"

namespace plumbline::test {
namespace {

Image greys(int width, const std::vector<int>& levels) {
  Image image(width, static_cast<int>(levels.size()) / width);
  std::transform(levels.begin(), levels.end(), image.pixels().begin(), grey);
  return image;
}

/// A row of pixels across u from `from` to `to`.
std::vector<int> sampled(const std::vector<int>& texels, int pixels, float from, float to,
                         Filter filter, Wrap wrap, ColorSpace space = ColorSpace::Gamma) {
  Scene scene = stage(pixels, 1);
  scene.image.color_space = space;
  Draw& layer = add_layer(scene, glm::vec4(1), 0.5F, {from, 0}, {to, 0});
  layer.texture = Texture(greys(static_cast<int>(texels.size()), texels));
  layer.state.filter = filter;
  layer.state.wrap = wrap;
  return reds(picture_of(scene));
}

}  // namespace

TEST_CASE("a texture of any size, drawn texel for pixel, comes out unchanged") {
  Random random(2);
  Image image(GENERATE(1, 37, 256), 19);
  for (Rgba8& pixel : image.pixels()) {
    for (auto& channel : pixel) channel = static_cast<std::uint8_t>(random.integer(0, 255));
  }
  Scene scene = stage(image.width(), image.height());
  scene.image.color_space = GENERATE(ColorSpace::Gamma, ColorSpace::Linear);
  Draw& layer = add_layer(scene, glm::vec4(1));
  layer.texture = Texture(image);
  layer.state.filter = GENERATE(Filter::Nearest, Filter::Bilinear, Filter::Trilinear);
  layer.state.wrap = GENERATE(Wrap::Repeat, Wrap::Clamp, Wrap::Mirror);
  CHECK(picture_of(scene) == image);
}

TEST_CASE("v = 0 is the bottom row under Unity's convention") {
  Scene scene = stage(1, 3);
  scene.convention = Convention::Unity;
  add_layer(scene, glm::vec4(1)).texture = Texture(greys(1, {10, 20, 30}));
  CHECK(reds(picture_of(scene)) == std::vector{30, 20, 10});
}

TEST_CASE("coordinates outside 0 to 1 repeat, clamp or mirror") {
  const auto row = [](Wrap wrap) { return sampled({1, 2, 3}, 9, -1, 2, Filter::Nearest, wrap); };
  CHECK(row(Wrap::Repeat) == std::vector{1, 2, 3, 1, 2, 3, 1, 2, 3});
  CHECK(row(Wrap::Clamp) == std::vector{1, 1, 1, 1, 2, 3, 3, 3, 3});
  CHECK(row(Wrap::Mirror) == std::vector{3, 2, 1, 1, 2, 3, 3, 2, 1});
}

TEST_CASE("bilinear filtering wraps each of its texels") {
  const auto row = [](Wrap wrap) { return sampled({0, 200}, 8, 0, 2, Filter::Bilinear, wrap); };
  CHECK(row(Wrap::Repeat) == std::vector{50, 50, 150, 150, 50, 50, 150, 150});
  CHECK(row(Wrap::Clamp) == std::vector{0, 50, 150, 200, 200, 200, 200, 200});
  CHECK(row(Wrap::Mirror) == std::vector{0, 50, 150, 200, 200, 150, 50, 0});
}

TEST_CASE("linear colour filters and mipmaps decoded values") {
  CHECK(sampled({0, 255}, 1, 0, 1, Filter::Bilinear, Wrap::Clamp, ColorSpace::Linear)[0] == 188);
  CHECK(sampled({0, 255}, 1, 0, 8.5F, Filter::Trilinear, Wrap::Repeat, ColorSpace::Linear)[0] ==
        188);
  CHECK(sampled({0, 255}, 1, 0, 8.5F, Filter::Trilinear, Wrap::Repeat)[0] == 128);
}

TEST_CASE("mipmaps average 2 x 2 texels, round half up, and halve odd sides downwards") {
  const detail::MipChain chain =
      detail::make_mip_chain(greys(5, {0, 1, 10, 10, 99, 0, 1, 10, 11, 99, 99, 99, 99, 99, 99}),
                             {Convention::Xna, ColorSpace::Gamma, true});
  REQUIRE(chain.size() == 3);
  CHECK(chain[1] == greys(2, {1, 10}));
  CHECK(chain[2] == greys(1, {6}));
}

TEST_CASE("the level of detail is log2 of the longer derivative") {
  // At the centre of texel 0, level 0 is 240 and level 1 is 120.
  const float texels_per_pixel = GENERATE(0.5F, 1.0F, 1.1F, 1.41421F, 1.7F, 2.0F, 5.0F);
  const float half_step = texels_per_pixel / 4;
  const int found =
      sampled({240, 0}, 1, 0.25F - half_step, 0.25F + half_step, Filter::Trilinear, Wrap::Clamp)[0];
  CHECK(found ==
        Approx(240 - 120 * std::clamp(std::log2(texels_per_pixel), 0.0F, 1.0F)).margin(0.8));
}

}  // namespace plumbline::test
