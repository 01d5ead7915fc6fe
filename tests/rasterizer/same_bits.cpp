#include <cfenv>
#include <limits>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include "rasterizer/shader/shader_code.hpp"
#include "tests/rasterizer/stage.hpp"
#include "tests/support/random.hpp"
#include "tests/support/random_scene.hpp"

namespace plumbline::test {
namespace {

/// What a game engine may have done to its thread.
class HostileFloats {
 public:
  HostileFloats() {
    std::fegetenv(&saved_);
    std::fesetround(FE_UPWARD);
#if defined(__x86_64__)
    _mm_setcsr(_mm_getcsr() | 0x8040);  // flush to zero, and denormals are zero
#else
    std::uint64_t control = 0;
    asm volatile("mrs %0, fpcr" : "=r"(control));
    asm volatile("msr fpcr, %0" : : "r"(control | 1 << 24));
#endif
  }
  ~HostileFloats() { std::fesetenv(&saved_); }

  static bool in_force() {
    volatile float tiny = std::numeric_limits<float>::min();
    tiny = tiny / 4;
    return std::fegetround() == FE_UPWARD && tiny * 0x1p100F == 0;
  }

 private:
  std::fenv_t saved_{};
};

float awkward_number(Random& random) {
  using Limits = std::numeric_limits<float>;
  constexpr std::array kNumbers{0.0F,
                                1.0F,
                                Limits::denorm_min(),
                                Limits::min(),
                                1e-30F,
                                1e-9F,
                                1e9F,
                                1e30F,
                                Limits::max(),
                                300.0F,
                                2.0F,
                                0.25F,
                                Limits::infinity(),
                                Limits::quiet_NaN()};
  const float size = kNumbers[random.integer(0, kNumbers.size() - 1)];
  return random.one_in(2) ? size : -size;
}

Corner awkward_corner(Random& random) {
  const auto number = [&](float low, float high) {
    return random.one_in(6) ? awkward_number(random) : random.real(low, high);
  };
  return {{number(-2, 2), number(-2, 2), number(-0.2F, 1), number(0.5F, 2)},
          {number(0, 1), number(0, 1), number(0, 1), number(0, 1)},
          {number(-3, 3), number(-3, 3)}};
}

}  // namespace

TEST_CASE("random scenes give the same bytes on every path and thread count") {
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    render_all_ways(random_scene(seed), {1, 2, 7});
  }
}

TEST_CASE("random scenes with every feature give the same bytes on every path") {
  for (std::uint32_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    render_all_ways(random_wide_scene(seed), {1, 3});
  }
}

TEST_CASE("a shader's programs give the bytes that its functors do") {
  for (std::uint32_t seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    Scene scene = random_wide_scene(seed);
    const Image expected = render(scene, {.simd = Simd::Scalar}).image;
    for (Draw& draw : scene.draws) {
      detail::ShaderCode code = detail::ShaderCode::of(draw.shader);
      code.plain.reset();
      draw.shader = detail::ShaderCode::finish(std::move(code));
    }
    REQUIRE(render(scene, {.simd = Simd::Scalar}).image == expected);
  }
}

TEST_CASE("infinite, huge and denormal numbers give the same bytes on every path") {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Scene scene = random_scene(seed);
    const Draw pattern = scene.draws.back();
    scene.draws.clear();
    scene.image.width = 70;
    scene.image.height = 13;
    std::vector<Corner> corners(60);
    for (Corner& corner : corners) corner = awkward_corner(random);
    Draw& draw = add_triangles(scene, corners);
    draw.state = pattern.state;
    draw.texture = pattern.texture;
    render_all_ways(scene);
  }
}

TEST_CASE("a frame of many waves, with scattered indices, keeps its order and its depths") {
  Random random(1);
  Scene scene = stage(200, 130);
  scene.image.samples = GENERATE(1, 4);
  std::vector<Corner> corners;
  for (int i = 0; i < 70'000; ++i) {
    const glm::vec3 centre = random.vector(-1, 1);
    const glm::vec4 color{random.vector(0, 1), 0.5F};
    for (int corner = 0; corner < 3; ++corner) {
      corners.push_back({{centre + random.vector(-0.02F, 0.02F), 1}, color});
    }
  }
  Mesh mesh = mesh_of(corners);
  for (int i = 0; i < 100; ++i)
    std::swap(mesh.triangles[i], mesh.triangles[random.integer(0, 69'999)]);
  Draw& draw = add_triangles(scene, {});
  draw.mesh = std::make_shared<Mesh>(std::move(mesh));
  draw.state.blend = {{BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha}};
  render_all_ways(scene, {1, 7});
}

TEST_CASE("a renderer keeps nothing of one frame in the next") {
  Renderer renderer;
  Frame frame;
  for (std::uint32_t seed = 0; seed < 30; ++seed) {
    Scene scene = random_scene(seed);
    scene.image.width = 90 + static_cast<int>(seed / 4);
    scene.image.height = 70;
    renderer.render(scene, frame);
    REQUIRE(frame.image == render(scene).image);
  }
}

TEST_CASE("the host's flush-to-zero and rounding modes change no byte, and are left as they were") {
  Scene scene = random_scene(3);
  // Only denormals make this layer's colour: 2^-127 times 2^126.
  Draw& layer = add_layer(scene, glm::vec4(0x1p-127F), 0);
  const auto magnify = []<class T>(const UvColor<T>& in, const Fragment<T>& /*f*/) {
    return in.color * 0x1p126F;
  };
  layer.shader = Shader({"denormal"}, Passthrough{}, magnify);
  layer.state.blend = kAdditive;
  layer.state.ztest = DepthTest::Always;
  const Image expected = picture_of(scene);
  REQUIRE(expected.at(0, 0)[0] >= 128);

  const HostileFloats hostile;
  REQUIRE(HostileFloats::in_force());
  CHECK(render_all_ways(scene, {0, 1, 2}).image == expected);
  CHECK(HostileFloats::in_force());
}

}  // namespace plumbline::test
