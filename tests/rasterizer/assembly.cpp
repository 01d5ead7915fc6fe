#include "tests/rasterizer/probe.hpp"

namespace plumbline::test {
namespace {

/// Sprites with these centres and sizes, in pixels.
Draw& add_sprites(Scene& scene, const std::vector<glm::vec3>& sprites, const auto& fragment) {
  const auto vertex = []<class T>(const Vertex<T>& v, const Uniforms<T>& u) {
    u.write_point_size(u[VertexAttribute<1>{"size"}]);
    return VertexOutput<T>{Vec4<T>(v.position, 1) * 3, {v.uv, Vec4<T>(u[kVertexIndex])}};
  };
  Mesh mesh{.points = true};
  for (const glm::vec3& sprite : sprites) {
    mesh.positions.emplace_back(at_pixel(scene, sprite.x, sprite.y).clip);
    mesh.attributes["size"].numbers.push_back(sprite.z);
  }
  return scene.draws.emplace_back(Shader({"sprites"}, vertex, fragment), std::move(mesh));
}

constexpr auto kTenth = []<class T>(const UvColor<T>&, const Fragment<T>&) {
  return as_level(T(10));
};

}  // namespace

TEST_CASE("front faces follow the convention, the draw's state and a mirroring scale") {
  Scene scene = stage(1, 1);
  Draw& draw = add_probe(scene, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    return Vec4<T>(select(f.front_facing(), 1, 0.2));
  });
  const auto clockwise_is_front = [&] {
    draw.state.cull = Cull::Off;
    const bool is_front = reds_of(scene)[0] == 255;
    draw.state.cull = Cull::Back;
    CHECK(reds_of(scene)[0] == (is_front ? 255 : 0));
    return is_front;
  };
  CHECK(clockwise_is_front());
  scene.convention = Convention::OpenGl;
  CHECK(!clockwise_is_front());
  CHECK_THAT(render(scene).warnings.at(0), Catch::Contains("its back (it runs clockwise"));
  draw.state.front_face = FrontFace::Clockwise;
  draw.scale = {-1, 1, 1};
  CHECK(clockwise_is_front());
  draw.state.mirror_flips_faces = true;
  CHECK(!clockwise_is_front());
  draw.scale = {-1, 1, -1};
  CHECK(clockwise_is_front());
}

TEST_CASE("under OpenGL the near plane is at z = -w") {
  Scene scene = stage(1, 1);
  scene.convention = Convention::OpenGl;
  add_layer(scene, glm::vec4(0.2F), -0.9F);
  add_layer(scene, glm::vec4(1), -1.1F);
  add_layer(scene, glm::vec4(1), -0.8F);
  CHECK(reds_of(scene) == Levels{51});
}

TEST_CASE("instances are drawn in order, each with its own index, attributes and element") {
  static constexpr int kWidth = 100;
  const int count = GENERATE(3, 5000);
  Scene scene = stage(kWidth, 1);
  Draw& draw = add_triangles(
      scene, {at_pixel(scene, 0, 0), at_pixel(scene, 1.4F, 0), at_pixel(scene, 0, 1.4F)});
  draw.shader = Shader({"instanced"}, []<class T>(const Vertex<T>& v, const Uniforms<T>& u) {
    const T shift = u[VertexAttribute<2>{"place"}].y * 2 / kWidth;
    const T level = u[BufferParameter<1>{"levels"}][Int<T>(u[kInstanceIndex])];
    return VertexOutput<T>{{v.position + Vec3<T>(shift, 0, 0), 1}, {v.uv, as_level(level)}};
  });
  draw.instances = count;
  AttributeValues places{2};
  Levels expected(kWidth);
  for (int i = 0; i < count; ++i) {
    places.numbers.insert(places.numbers.end(), {0, static_cast<float>(i * 7 % kWidth)});
    draw.params["levels"].push_back(static_cast<float>(expected[i * 7 % kWidth] = i % 251 + 1));
  }
  draw.instance_attributes = std::make_shared<NamedAttributes>(NamedAttributes{{"place", places}});
  CHECK(reds_of(scene) == expected);
}

TEST_CASE("each instance of a mesh that fills several jobs is drawn once") {
  Scene scene = stage(3000, 1);
  std::vector<glm::vec3> sprites(3000);
  for (std::size_t i = 0; i < sprites.size(); ++i)
    sprites[i] = {static_cast<float>(i) + 0.5F, 0.5F, 1};
  Draw& draw = add_sprites(scene, sprites, []<class T>(const UvColor<T>& in, const Fragment<T>&) {
    return as_level(fmod(in.color.r, 80));
  });
  draw.instances = 3;
  draw.state.blend = kAdditive;
  Levels expected(3000);
  for (int i = 0; i < 3000; ++i) expected[i] = i % 80 * 3;
  CHECK(reds_of(scene) == expected);
}

TEST_CASE("a sprite covers the samples of its square once, and its size is not rounded") {
  Scene scene = stage(8, 1);
  const auto row_of = [&](float x, float size) {
    scene.draws.clear();
    add_sprites(scene, {{x, 0.5F, size}}, kTenth).state = {kAdditive, Cull::Front};
    return reds_of(scene);
  };
  CHECK(row_of(4.1F, 3.1F) == Levels{0, 0, 0, 10, 10, 10, 0, 0});
  CHECK(row_of(4.1F, 3.3F) == Levels{0, 0, 10, 10, 10, 10, 0, 0});
  CHECK(row_of(4.1F, -2) == Levels{0, 0, 0, 0, 10, 0, 0, 0});
  CHECK(row_of(-1, 6) == Levels{10, 10, 0, 0, 0, 0, 0, 0});
  CHECK(row_of(4, 1e30F) == Levels(8, 10));
}

TEST_CASE("a sprite's coordinates run right and down in every convention") {
  Scene scene = stage(2, 2);
  scene.convention = GENERATE(Convention::Xna, Convention::Unity, Convention::OpenGl);
  add_sprites(scene, {{1, 1, 2}}, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    return as_level(dot(f.point_coord(), Vec2<T>(40, 80)) + select(f.front_facing(), 0, 99));
  });
  CHECK(reds_of(scene) == Levels{30, 50, 70, 90});
}

TEST_CASE("a sprite without a finite position is dropped and counted") {
  Scene scene = stage(2, 2);
  add_sprites(scene, {{1, 1, 2}, {std::nanf(""), 1, 2}, {1, 1, 2}}, kTenth).instances = 2;
  CHECK_THAT(render_all_ways(scene).warnings.at(0),
             Catch::Contains("2 of 6 points dropped") && Catch::Contains("for vertex 1;"));
}

TEST_CASE("a depth offset adds the steepest slope times its factor, and its units") {
  Scene scene = stage(4, 4);
  // Depth rises by 1/32 for each pixel across, and by 1/64 down.
  Draw& draw =
      add_triangles(scene, {{{-1, 1, 0.25F, 1}}, {{3, 1, 0.5F, 1}}, {{-1, -3, 0.375F, 1}}});
  shaded_by(draw, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    return as_level(f.pixel().z * 256);
  });
  CHECK(reds_of(scene)[0] == 70);
  draw.state.depth_offset = {-2, 3 * 65536};
  CHECK(reds_of(scene)[0] == 70 - 16 + 3);
}

}  // namespace plumbline::test
