#include "rasterizer/pixels/cube.hpp"
#include "tests/rasterizer/probe.hpp"

namespace plumbline::test {
namespace {

constexpr Texture2D kOtherTexture{"other"};
constexpr TextureCube kProbedCube{"cube"};
constexpr Texture3D kProbedVolume{"volume"};
constexpr Parameter<4> kProbedAt{"at", {}};

/// Of 8 x 8 texels. Level i is all 60 i.
Texture graded_levels(int count) {
  std::vector<std::vector<Image>> levels(count);
  for (int i = 0; i < count; ++i) levels[i] = {Image(8 >> i, 8 >> i, grey(60 * i))};
  return {TextureShape::Flat, levels};
}

int red_at(Scene& scene, std::vector<float> at) {
  scene.draws.back().params["at"] = std::move(at);
  return reds_of(scene)[0];
}

}  // namespace

TEST_CASE("sixteen textures each have their own sampler, and a seventeenth is refused") {
  const auto sum_of = [](int count) {
    return [count]<class T>(const UvColor<T>& /*in*/, const Fragment<T>& f) {
      Vec4<T> sum = f.sample({0, 0}) * 0;
      for (int i = 1; i < count; ++i) sum += f[Texture2D{std::to_string(i)}].sample({1.25, 0.5});
      return sum;
    };
  };
  Scene scene = stage(1, 1);
  Draw& draw = add_probe(scene, sum_of(16));
  int expected = 0;
  for (int i = 1; i < 16; ++i) {
    const Wrap wrap = i % 2 == 0 ? Wrap::Repeat : Wrap::Clamp;
    draw.textures[std::to_string(i)] = {.texture = Texture(grey_image(2, {i, 2 * i})),
                                        .sampler = {Filter::Nearest, {wrap}}};
    expected += wrap == Wrap::Repeat ? i : 2 * i;
  }
  CHECK(reds_of(scene) == Levels{expected});
  CHECK_THROWS_WITH(add_probe(scene, sum_of(17)), Catch::Contains("17 textures; the most is 16"));
}

TEST_CASE("each axis has its own wrap mode, and a border fades in over one texel") {
  Scene scene = stage(1, 1);
  Draw& draw = add_probe(scene, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    return f[kOtherTexture].sample(f[kProbedAt].xy());
  });
  draw.textures["other"] = {
      .texture = Texture(grey_image(2, {10, 20, 30, 40})),
      .sampler = {Filter::Bilinear, {Wrap::Border, Wrap::Repeat}, {{200 / 255.0F, 0, 0, 0}}}};
  CHECK(red_at(scene, {0.25F, 1.25F, 0, 0}) == 10);
  CHECK(red_at(scene, {0.75F, -0.25F, 0, 0}) == 40);
  CHECK(red_at(scene, {0, 0.25F, 0, 0}) == 105);
  CHECK(red_at(scene, {1, 0.75F, 0, 0}) == 120);
  CHECK(red_at(scene, {1.25F, 0.75F, 0, 0}) == 200);
  CHECK(red_at(scene, {-1e9F, 0.75F, 0, 0}) == 200);
}

TEST_CASE("a level is given, biased, or taken from gradients, among the supplied ones") {
  Scene scene = stage(4, 4);  // two texels for each pixel: level 1
  Draw& draw = add_probe(scene, []<class T>(const UvColor<T>& in, const Fragment<T>& f) {
    const Vec4<T> at = f[kProbedAt];
    const auto texture = f[kMainTexture];
    return select(at.w == 0, texture.sample_level(in.uv, at.x),
                  select(at.w == 1, texture.sample_bias(in.uv, at.x),
                         texture.sample_grad(in.uv, {at.x, 0}, {0, at.y})));
  });
  draw.texture = graded_levels(4);
  draw.state.filter = Filter::Trilinear;
  CHECK(red_at(scene, {1.25F, 0, 0, 0}) == 75);
  CHECK(red_at(scene, {-3, 0, 0, 0}) == 0);
  CHECK(red_at(scene, {99, 0, 0, 0}) == 180);
  CHECK(red_at(scene, {0.5F, 0, 0, 1}) == 90);
  CHECK(red_at(scene, {-0.75F, 0, 0, 1}) == 15);
  CHECK(red_at(scene, {0.125F, 0.5F, 0, 2}) == 120);
  draw.state.filter = GENERATE(Filter::BilinearMipNearest, Filter::NearestMipNearest);
  CHECK(red_at(scene, {1.5F, 0, 0, 0}) == 60);
  CHECK(red_at(scene, {1.51F, 0, 0, 0}) == 120);
  draw.texture = graded_levels(2);
  CHECK(red_at(scene, {3, 0, 0, 0}) == 60);
  draw.state.filter = Filter::Bilinear;
  CHECK(red_at(scene, {3, 0, 0, 0}) == 0);
}

TEST_CASE("a bias lifts a magnified texture only as far as its own level allows") {
  Scene scene = stage(32, 32);  // level -2
  Draw& draw = add_probe(scene, []<class T>(const UvColor<T>& in, const Fragment<T>& f) {
    return f[kMainTexture].sample_bias(in.uv, 3);
  });
  draw.texture = graded_levels(4);
  draw.state.filter = Filter::Trilinear;
  CHECK(reds_of(scene) == Levels(1024, 60));
}

TEST_CASE("a fetch reads one texel with rows from v = 0, and zero outside") {
  Scene scene = stage(4, 1);
  scene.convention = GENERATE(Convention::Xna, Convention::Unity);
  Draw& draw = add_probe(scene, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    return f[kMainTexture].offset(-1, 0).fetch({Int<T>(f.pixel().x), 0});
  });
  draw.texture = Texture(grey_image(2, {10, 20, 30, 40}));
  CHECK(reds_of(scene) ==
        (scene.convention == Convention::Xna ? Levels{0, 10, 20, 0} : Levels{0, 30, 40, 0}));
}

TEST_CASE("an offset moves a lookup by whole texels before it is wrapped") {
  Scene scene = stage(4, 1);
  Draw& draw = add_probe(scene, []<class T>(const UvColor<T>& in, const Fragment<T>& f) {
    return f[kMainTexture].offset(-2, 0).sample(in.uv + Vec2<T>(0.75, 0));
  });
  draw.texture = Texture(grey_image(4, {10, 20, 30, 40}));
  CHECK(reds_of(scene) == Levels{20, 30, 40, 10});
  draw.state.wrap = Wrap::Clamp;
  CHECK(reds_of(scene) == Levels{20, 30, 40, 40});
}

TEST_CASE("a texture knows its size and its levels") {
  Scene scene = stage(1, 1);
  Draw& draw = add_probe(scene, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    return Vec4<T>(f[kProbedVolume].size(), f[kProbedVolume].levels()) / 255;
  });
  draw.textures["volume"] = {.texture = Texture(TextureShape::Volume, {{9, Image(3, 2)}}),
                             .sampler = {Filter::Trilinear}};
  CHECK(picture_of(scene).at(0, 0) == Rgba8{3, 2, 9, 4});
}

TEST_CASE("a cube's faces lie as in every API, and are filtered across edges and corners") {
  Scene scene = stage(1, 1);
  scene.convention = GENERATE(Convention::Xna, Convention::Unity);
  Draw& draw = add_probe(scene, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    return f[kProbedCube].sample(f[kProbedAt].xyz());
  });
  std::vector<Image> faces;
  for (int i = 0; i < 240; i += 40) faces.push_back(grey_image(2, {i, i + 6, i + 12, i + 18}));
  draw.textures["cube"].texture = Texture(TextureShape::Cube, {faces});
  // The top right texel of each face.
  CHECK(red_at(scene, {2, 1, -1, 0}) == 6);
  CHECK(red_at(scene, {-2, 1, 1, 0}) == 46);
  CHECK(red_at(scene, {1, 2, -1, 0}) == 86);
  CHECK(red_at(scene, {1, -2, 1, 0}) == 126);
  CHECK(red_at(scene, {1, 1, 2, 0}) == 166);
  CHECK(red_at(scene, {-1, 1, -2, 0}) == 206);
  CHECK(red_at(scene, {2, 1, 2, 0}) == (166 + 0) / 2);
  CHECK(red_at(scene, {1, 1, 1, 0}) == (166 + 0 + 98) / 3);
}

TEST_CASE("the texel past a cube's edge is the nearest one of the next face") {
  constexpr int kSide = 5;
  const auto centre = [](int face, int x, int y) {
    const std::array<int, 3> on_face{2 * x + 1 - kSide, 2 * y + 1 - kSide, kSide};
    Rgba8 place{};
    for (int i = 0; i < 3; ++i) {
      const detail::CubeAxis axis = detail::kCubeAxes[face][i];
      place[axis.coordinate] = static_cast<std::uint8_t>(100 + axis.sign * on_face[i]);
    }
    return place;
  };
  std::vector<Image> faces(6, Image(kSide, kSide));
  for (int i = 0; i < 6 * kSide * kSide; ++i) {
    faces[i % 6].at(i / 6 % kSide, i / 6 / kSide) = centre(i % 6, i / 6 % kSide, i / 6 / kSide);
  }
  const detail::TextureLevels cube = detail::make_levels(TextureShape::Cube, {faces}, {});
  for (int i = 0; i < 6 * kSide; ++i) {
    const int along = i / 6;
    for (const auto& [x, y] : {std::pair{-1, along}, {kSide, along}, {along, -1}, {along, kSide}}) {
      const Rgba8 found = detail::cube_texel(cube, 0, i % 6, x, y, ColorSpace::Gamma);
      const Rgba8 wanted = centre(i % 6, x, y);
      int distance = 0;
      for (int axis = 0; axis < 3; ++axis) distance += std::abs(found[axis] - wanted[axis]);
      CHECK(distance == 2);  // half a texel back, and half a texel down
    }
  }
}

TEST_CASE("a volume blends its slices, and its mipmaps average them") {
  Scene scene = stage(1, 1);
  Draw& draw = add_probe(scene, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    return f[kProbedVolume].sample_level(f[kProbedAt].xyz(), f[kProbedAt].w);
  });
  std::vector<Image> slices;
  for (const int level : {0, 40, 80, 200}) slices.push_back(grey_image(2, {level, level + 8}));
  TextureBinding& volume = draw.textures["volume"];
  volume = {.texture = Texture(TextureShape::Volume, {slices}), .sampler = {Filter::Trilinear}};
  CHECK(red_at(scene, {0.75F, 0.5F, 0.375F, 0}) == 48);
  CHECK(red_at(scene, {0.25F, 0.5F, 0.6875F, 0}) == 110);
  CHECK(red_at(scene, {0.25F, 0.5F, 0, 0}) == 100);
  CHECK(red_at(scene, {0.25F, 0.5F, 0.75F, 1}) == 144);
  CHECK(red_at(scene, {0.25F, 0.5F, 0.75F, 2}) == 84);
  volume.sampler.wrap[2] = Wrap::Border;
  CHECK(red_at(scene, {0.25F, 0.5F, 1, 0}) == 100);
  CHECK(red_at(scene, {0.25F, 0.5F, 1.5F, 0}) == 0);
}

TEST_CASE("the vertex stage reads level 0 unless it names another") {
  Scene scene = stage(1, 1);
  Draw& draw = add_layer(scene, glm::vec4(1));
  const auto vertex = []<class T>(const Vertex<T>& v, const Uniforms<T>& u) {
    const T first = u[kOtherTexture].sample(v.uv * 50).r;
    const T second = u[kOtherTexture].sample_level(v.uv, 2).r;
    return VertexOutput<T>{{v.position, 1}, {v.uv, {first, second, 0, 0}}};
  };
  draw.shader = Shader({"lookup"}, vertex);
  draw.textures["other"] = {.texture = graded_levels(4), .sampler = {Filter::Trilinear}};
  CHECK(picture_of(scene).at(0, 0) == Rgba8{0, 120, 0, 0});
}

}  // namespace plumbline::test
