#include "tests/rasterizer/probe.hpp"

namespace plumbline::test {
namespace {

template <class T>
struct EveryMode {
  T smooth;
  T on_screen;
  T flat;
  T centroid;

  void fields(auto&& field) {
    field("smooth", smooth);
    field("on_screen", on_screen, Interpolation::NoPerspective);
    field("flat", flat, Interpolation::Flat);
    field("centroid", centroid, Interpolation::Smooth, true);
  }
};

/// Shows the corners' red, interpolated in each way.
void add_every_mode(Scene& scene, const std::vector<Corner>& corners) {
  const auto vertex = []<class T>(const Vertex<T>& v, const Uniforms<T>& /*u*/) {
    const T red = v.color.r;
    return VertexOutput<T, EveryMode>{{v.position, v.uv1.x}, {red, red, red, red}};
  };
  const auto fragment = []<class T>(const EveryMode<T>& in, const Fragment<T>& /*f*/) {
    return Vec4<T>(in.smooth, in.on_screen, in.flat, in.centroid) / 255;
  };
  add_triangles(scene, corners).shader = Shader({"modes"}, vertex, fragment);
}

}  // namespace

TEST_CASE("derivatives are taken within each row and column of a quad, with y running as v does") {
  Scene scene = stage(2, 2);
  scene.convention = GENERATE(Convention::Xna, Convention::Unity, Convention::OpenGl);
  add_probe(scene, []<class T>(const UvColor<T>& in, const Fragment<T>& f) {
    const T product = in.uv.x * in.uv.y * 160;  // 10, 30; 30, 90
    return (Vec4<T>(f.ddx(product), f.ddy(product), f.fwidth(product), f.ddx(f.time)) + 100) / 255;
  });
  const int down = scene.convention == Convention::Xna ? 1 : -1;
  const Image image = picture_of(scene);
  for (int i = 0; i < 4; ++i) {
    const int along_x = i < 2 ? 20 : 60;
    const int along_y = i % 2 == 0 ? 20 : 60;
    const Rgba8 pixel = image.pixels()[i];
    CHECK(Levels(pixel.begin(), pixel.end()) ==
          Levels{100 + along_x, 100 + down * along_y, 100 + along_x + along_y, 100});
  }
}

TEST_CASE("a fragment knows its pixel, its depth and its w") {
  Scene scene = stage(70, 5);
  scene.convention = GENERATE(Convention::Xna, Convention::Unity, Convention::OpenGl);
  shaded_by(add_triangles(scene, {{{-4, 4, 1, 4}}, {{12, 4, 1, 4}}, {{-4, -12, 1, 4}}}),
            []<class T>(const UvColor<T>&, const Fragment<T>& f) {
              return f.pixel() * Vec4<T>(2, 2, 200, 200) / 255;
            });
  const Rgba8 pixel = picture_of(scene).at(66, 1);
  CHECK(pixel[0] == 133);
  CHECK(pixel[1] == (scene.convention == Convention::Xna ? 3 : 7));
  CHECK(pixel[2] == (scene.convention == Convention::OpenGl ? 125 : 50));
  CHECK(pixel[3] == 50);
}

TEST_CASE("varyings are smooth, flat or linear on the screen, also when they are clipped") {
  Scene scene = stage(1, 1);
  const bool is_opengl = GENERATE(false, true);
  if (is_opengl) scene.convention = Convention::OpenGl;
  const float z = GENERATE(1.0F, 5.0F, -2.5F);
  // On the screen, the pixel has half of the first corner and a quarter of each other one.
  add_every_mode(scene, {{{-1, 1, 0.9F, 1}, glm::vec4(20)},
                         {{6, 2, z / 2, 2}, glm::vec4(200)},
                         {{-2, -6, 1.8F, 2}, glm::vec4(100)}});
  CHECK(picture_of(scene).at(0, 0) == Rgba8{63, 85, grey(is_opengl ? 100 : 20)[0], 63});
}

TEST_CASE("a centroid varying is taken at the first covered sample of a pixel that is cut") {
  Scene scene = stage(2, 1);
  scene.image.samples = 4;
  // Red is 128 x. The left half of the second pixel holds samples 0 and 2.
  std::vector<Corner> corners{at_pixel(scene, 1.5F, -20), at_pixel(scene, 1.5F, 20),
                              at_pixel(scene, -2.5F, 0)};
  corners[0].color.r = corners[1].color.r = 192;
  corners[2].color.r = -320;
  add_every_mode(scene, corners);
  const Image image = picture_of(scene);
  CHECK(image.at(0, 0)[3] == 64);
  CHECK(image.at(1, 0)[0] == 192 / 2);
  CHECK(image.at(1, 0)[3] == 176 / 2);
}

TEST_CASE("a written depth is clamped, tested and stored in place of the triangle's") {
  Scene scene = stage(4, 1);
  add_layer(scene, glm::vec4(0.2F), 0.7F);
  add_probe(scene, []<class T>(const UvColor<T>& in, const Fragment<T>& f) {
    f.write_depth(in.uv.x * 1.6 - 0.4);  // -0.2, 0.2, 0.6, 1
    return Vec4<T>(0.4);
  });
  CHECK(reds_of(scene) == Levels{102, 102, 102, 51});
  add_layer(scene, glm::vec4(1), 0.3F);
  CHECK(reds_of(scene) == Levels{102, 102, 255, 255});
  add_layer(scene, glm::vec4(0.6F), 0).state.ztest = DepthTest::Equal;
  CHECK(reds_of(scene) == Levels{153, 102, 255, 255});
}

TEST_CASE("alpha to coverage keeps the nearest number of samples") {
  Scene scene = stage(10, 1);
  scene.image.samples = 4;
  add_probe(scene, []<class T>(const UvColor<T>& in, const Fragment<T>& /*f*/) {
    return Vec4<T>(Vec3<T>(200.0 / 255), in.uv.x);
  }).state.alpha_to_coverage = true;
  CHECK(reds_of(scene) == Levels{0, 50, 50, 50, 100, 100, 150, 150, 150, 200});
  scene.image.samples = 1;
  CHECK(reds_of(scene) == Levels{0, 0, 0, 0, 0, 200, 200, 200, 200, 200});
  scene.convention = Convention::OpenGl;
  CHECK(reds_of(scene) == Levels(10, 200));
}

}  // namespace plumbline::test
