// Our own renderer is one correct GPU, in every profile.
#include <plumbline/files.hpp>

#include "rasterizer/plain/shading.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/random.hpp"
#include "tests/support/random_scene.hpp"
#include "tests/verdict/stage.hpp"
#include "verdict/range/frame_range.hpp"
#include "verdict/range/geometry/vertex_ranges.hpp"

namespace plumbline::test {
namespace {

struct SwayingVertex {
  template <class T>
  VertexOutput<T> operator()(const Vertex<T>& v, const Uniforms<T>& u) const {
    const Vec3<T> sway(0.2F * sin(u.time + 3 * v.position.y), 0, frac(v.position.x) * 0.1F);
    const Vec4<T> world = mul(u.object_to_world, Vec4<T>(v.position + sway, 1));
    return {mul(u.projection, mul(u.view, world)), {v.uv * 1.7F - 0.2F, v.color}};
  }
};

struct DependentLookups {
  template <class T>
  Vec4<T> operator()(const UvColor<T>& in, const Fragment<T>& f) const {
    const Vec4<T> first = f.sample(in.uv * 3);
    return lerp(f.sample(first.xy() * 0.3F + in.uv), f.sample(frac(in.uv * 2)), first.a);
  }
};

struct RingsWithHoles {
  template <class T>
  Vec4<T> operator()(const UvColor<T>& in, const Fragment<T>& f) const {
    const Vec2<T> p = in.uv - 0.5F;
    const T radius = length(p);
    f.discard_if(fmod(radius, 0.2F) < 0.05F && !(p.x > 0.3F));
    const T ray = pow(abs(cos(3 * atan2(p.y, p.x))), 2.5F);
    return {ray, select(floor(in.uv.x * 5) == 2, exp(-radius), sqrt(p.y)),
            smoothstep(0.1F, 0.6F, radius) / max(in.color.r, 0.2F), round(4 * in.color.g) / 4};
  }
};

}  // namespace

TEST_CASE("our render of each conformance scene lies in its range") {
  for (const auto& path : files_in(conformance_dir() / "scenes", ".toml")) {
    CAPTURE(path);
    check_own_render_passes(load_scene(path, builtin_catalog()));
  }
}

TEST_CASE("our render of each gallery scene lies in its range") {
  for (const auto& path : files_in(source_dir() / "scenes" / "gallery", ".toml")) {
    CAPTURE(path);
    Scene scene = load_scene(path, builtin_catalog());
    // The width and the height keep their ratio, so that the picture is the same one, smaller.
    while (scene.image.width > 160) {
      scene.image.width /= 2;
      scene.image.height /= 2;
    }
    check_own_render_passes(scene);
  }
}

TEST_CASE("our render of a random scene lies in its range") {
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    check_own_render_passes(random_scene(seed));
  }
}

TEST_CASE("our render of a random scene with the wider pipeline lies in its range") {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Scene scene = random_wide_scene(seed);
    check_passes(scene, render(scene).image, kAllProfiles[seed % 3]);
  }
}

TEST_CASE("users' functors lie in their ranges, and are still judged") {
  const std::array shaders = {Shader({"dependent"}, SwayingVertex{}, DependentLookups{}),
                              Shader({"rings"}, SwayingVertex{}, RingsWithHoles{})};
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    Scene scene = random_scene(seed);
    for (Draw& draw : scene.draws) {
      draw.shader = shaders[seed % 2];
      draw.params.clear();
    }
    check_own_render_passes(scene);
  }
  for (const Shader& shader : shaders) {
    Scene scene = deep_stage();
    scene.draws.emplace_back(shader, card({0, 0, 0}, 5)).texture = Texture(lopsided_image());
    Scene later = scene;
    later.time = 0.1F;
    CHECK_FALSE(verify(scene, render(later).image).pass);
  }
}

TEST_CASE("slivers, edge-on cards and extreme coordinates lie in their ranges") {
  Random random(7);
  for (int i = 0; i < 120; ++i) {
    CAPTURE(i);
    Scene scene = deep_stage();
    scene.image.samples = i % 2 == 0 ? 1 : 4;
    Mesh mesh = card(random.vector(-1, 1), 3);
    const float tiny = std::ldexp(1.0F, random.integer(-22, -3));
    constexpr std::array kExtremes = {1e6F, -1e20F, 3e38F, INFINITY, NAN, 1e-41F};
    if (i % 3 == 0) mesh.positions[1] = (mesh.positions[0] + mesh.positions[3]) / 2.0F + tiny;
    if (i % 3 == 1) mesh.positions[3] = scene.camera.position + random.vector(-1, 1) * tiny;
    if (i % 3 == 2) mesh.positions[2][random.integer(0, 2)] = kExtremes[random.integer(0, 5)];
    Draw& draw = scene.draws.emplace_back(builtin_catalog().at("unlit"), mesh);
    draw.texture = Texture(lopsided_image());
    draw.state = {.blend = kOver,
                  .cull = random.up_to(Cull::Front),
                  .filter = random.up_to(Filter::Trilinear)};
    check_own_render_passes(scene);
  }
}

TEST_CASE("our vertices lie in their ranges") {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    const Scene scene = random_scene(seed);
    const Draw& draw = scene.draws.back();
    const detail::VertexRanges ranges =
        detail::permitted_vertices(scene, scene.draws.size() - 1, Profile::D3d11);
    detail::PlainShading shading(scene, draw);
    int outside = 0;
    for (std::size_t vertex = 0; vertex < draw.mesh->positions.size(); ++vertex) {
      const detail::ClipVertex ours = shading.shade_vertex(vertex);
      for (std::size_t i = 0; i < ranges.outputs_per_vertex; ++i) {
        outside +=
            ranges.of(vertex)[i].contains(i < 4 ? ours.clip[i] : ours.varyings[i - 4]) ? 0 : 1;
      }
    }
    CAPTURE(seed);
    CHECK(outside == 0);
  }
}

TEST_CASE("ranges do not depend on threads, batches, or which pixels are asked for") {
  Scene scene = random_scene(3);
  scene.draws.resize(600, scene.draws.front());  // more than one batch holds
  scene.image.width = scene.image.height = 16;
  const RangeImages one = permitted_range(scene, {.threads = 1});
  const RangeImages several = permitted_range(scene, {.threads = 3});
  CHECK(one.low == several.low);
  CHECK(one.high == several.high);
  check_passes(scene, render(scene).image, Profile::Portable);

  const std::vector<glm::ivec2> pixels = {{0, 0}, {7, 9}, {8, 8}, {15, 3}};
  const auto some = pixel_ranges(detail::oracle::Plan::of(scene, Profile::Portable), pixels);
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    CHECK(some[i].low == one.low.at(pixels[i].x, pixels[i].y));
    CHECK(some[i].high == one.high.at(pixels[i].x, pixels[i].y));
  }
}

}  // namespace plumbline::test
