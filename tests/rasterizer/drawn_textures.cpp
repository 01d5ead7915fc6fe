#include "rasterizer/plain/pipeline.hpp"
#include "tests/rasterizer/probe.hpp"

namespace plumbline::test {
namespace {

constexpr Texture2D kDrawn{"drawn"};

/// Adds `gain` times a texture, read at the pixel's own place or one to the right.
Draw& add_reader(Scene& scene, TextureSource source, float gain = 1, float shift = 0) {
  Draw& draw = add_probe(scene, [=]<class T>(const UvColor<T>&, const Fragment<T>& f) {
    return f[kDrawn].sample((f.pixel().xy() + Vec2<T>(shift, 0)) / f.picture_size()) * gain;
  });
  draw.textures["drawn"].source = source;
  draw.state.ztest = DepthTest::Always;
  draw.state.zwrite = false;
  return draw;
}

/// Different in each corner.
Scene four_greys(Convention convention) {
  Scene scene = stage(2, 2);
  scene.convention = convention;
  add_probe(scene, []<class T>(const UvColor<T>& in, const Fragment<T>& /*f*/) {
    return as_level(in.uv.x * 40 + in.uv.y * 80);
  });
  return scene;
}

}  // namespace

TEST_CASE("the colour target is read as it stood before the draw, the right way up") {
  Scene scene = four_greys(GENERATE(Convention::Unity, Convention::Xna, Convention::OpenGl));
  REQUIRE(reds_of(scene) == Levels{30, 50, 70, 90});
  add_reader(scene, TextureSource::Color, 2, 1).instances = 2;
  CHECK(reds_of(scene) == Levels{100, 100, 180, 180});
  add_reader(scene, TextureSource::Color).textures["drawn"].draws_earlier = 1;
  CHECK(reds_of(scene) == Levels{30, 50, 70, 90});
}

TEST_CASE("a first draw reads the clear colour and a depth of 1") {
  Scene scene = stage(70, 1);
  scene.image.clear = glm::vec4(0.2F);
  add_reader(scene, TextureSource::Color, 2);
  CHECK(reds_of(scene) == Levels(70, 102));
  scene.draws.clear();
  add_reader(scene, TextureSource::Depth);
  CHECK(picture_of(scene).at(69, 0) == Rgba8{255, 0, 0, 255});
}

TEST_CASE("depth is read with all its bits, and again after each draw that writes it") {
  Scene scene = stage(3, 2);
  for (const int steps : {200, 7}) {
    add_layer(scene, glm::vec4(0), 0.5F + static_cast<float>(steps) * 0x1p-24F);
    Draw& draw = add_probe(scene, []<class T>(const UvColor<T>& in, const Fragment<T>& f) {
      return as_level((f[Texture2D{"z", {}, TextureSource::Depth}].sample(in.uv).r - 0.5) * 0x1p24);
    });
    draw.state = {.ztest = DepthTest::Always, .zwrite = false};
    CHECK(reds_of(scene) == Levels(6, steps));
  }
}

TEST_CASE("with four samples, a draw reads the resolved colour and the depth of sample 0") {
  Scene scene = stage(1, 1);
  scene.image.samples = 4;
  const bool is_opengl = GENERATE(false, true);
  if (is_opengl) scene.convention = Convention::OpenGl;
  // The top quarter of the pixel, which holds sample 0; or sample 3 when the pattern is mirrored.
  add_triangles(scene,
                {at_pixel(scene, -9, 0.25F), at_pixel(scene, 9, 0.25F), at_pixel(scene, 0, -9)});
  Scene other = scene;
  add_reader(scene, TextureSource::Color, 2);
  CHECK(reds_of(scene) == Levels{128});
  add_reader(other, TextureSource::Depth, 0.8F);
  CHECK(reds_of(other) == Levels{is_opengl ? 204 : 102});
}

TEST_CASE("another scene's picture is a texture, and its warnings are passed on") {
  auto inner = std::make_shared<Scene>(four_greys(Convention::Xna));
  inner->draws[0].warnings = {"a remark"};
  auto middle = std::make_shared<Scene>(stage(2, 2));
  add_reader(*middle, TextureSource::Scene, 2).textures["drawn"].scene = inner;
  Scene scene = stage(2, 2);
  scene.convention = Convention::Unity;
  add_reader(scene, TextureSource::Scene).textures["drawn"].scene = middle;
  const Frame frame = render_all_ways(scene);
  CHECK(reds(frame.image) == Levels{60, 100, 140, 180});
  REQUIRE(frame.warnings.size() == 1);
  CHECK_THAT(frame.warnings[0], Catch::Contains("texture 'drawn': draw '0': a remark"));

  add_reader(*inner, TextureSource::Scene).textures["drawn"].scene = middle;
  CHECK_THROWS_WITH(render(scene), Catch::Contains("texture 'drawn' closes a cycle"));
  inner->draws.clear();  // or the two would keep each other alive
}

TEST_CASE("one pixel of the plain path sees all of the frame that its draws read") {
  Scene scene = four_greys(Convention::Unity);
  add_reader(scene, TextureSource::Color, 2, 1);
  CHECK(reds(detail::render_plain(scene, {0, 1, 1, 2}).image) == Levels{180});
}

}  // namespace plumbline::test
