#include "tests/support/random_scene.hpp"

#include <array>
#include <glm/geometric.hpp>
#include <map>
#include <plumbline/catalog.hpp>
#include <string_view>

#include "rasterizer/shader/shader_code.hpp"
#include "tests/support/random.hpp"
#include "tests/support/wide_shader.hpp"

namespace plumbline::test {
namespace {

/// Noise in blocks of one to eight texels.
Image with_noise(Random& random, Image image) {
  const int block = random.integer(1, 8);
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      for (auto& channel : image.at(x, y)) {
        channel = static_cast<std::uint8_t>(random.integer(0, 255));
      }
      image.at(x, y) = image.at(x - x % block, y - y % block);
    }
  }
  return image;
}

/// Its size is often no power of two.
Texture random_texture(Random& random) {
  const auto side = [&] {
    return random.one_in(2) ? 1 << random.integer(0, 6) : random.integer(1, 70);
  };
  return Texture(with_noise(random, Image{side(), side()}));
}

/// Quads with every attribute, laid out as cards, or as billboards with all corners at the centre.
Mesh random_quads(Random& random, bool billboards) {
  constexpr std::array<glm::vec2, 4> kCorners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  Mesh mesh;
  const float largest = random.one_in(4) ? 0.6F : 3.5F;
  for (int quad = random.integer(1, largest < 1 ? 40 : 6); quad > 0; --quad) {
    const auto first = static_cast<unsigned>(mesh.positions.size());
    const glm::vec3 centre = random.vector(-2, 2);
    const glm::vec2 size{random.real(0.1F, largest), random.real(0.1F, largest)};
    const float blue = random.real(0, 1);
    for (const glm::vec2 corner : kCorners) {
      const glm::vec3 outward(corner - 0.5F, 0);
      mesh.positions.push_back(billboards ? centre : centre + outward * glm::vec3(size, 0));
      mesh.normals.push_back(outward * 1.4F);
      mesh.colors.emplace_back(corner, blue, random.real(0, 1));
      mesh.uv.push_back(corner);
      mesh.uv1.push_back(size);
    }
    mesh.triangles.emplace_back(first + 2, first, first + 1);
    mesh.triangles.emplace_back(first + 2, first + 3, first);
  }
  return mesh;
}

std::vector<float> random_value(Random& random, const ParameterInfo& parameter) {
  static const std::map<std::string_view, std::pair<float, float>> kRanges{
      {"_MainTex_ST", {-3, 3}},           {"_FadeOutDistNear", {1, 8}},
      {"_FadeOutDistFar", {4, 12}},       {"_SizeGrowStartDist", {0, 6}},
      {"_SizeGrowEndDist", {2, 12}},      {"_ViewerOffset", {-0.2F, 0.3F}},
      {"_BlinkingTimeOffsScale", {0, 5}}, {"_TimeOnDuration", {0.3F, 3}},
      {"xAllowedRotDir", {-1, 1}}};
  const auto found = kRanges.find(parameter.name);
  const auto [low, high] = found == kRanges.end() ? std::pair{0.0F, 1.2F} : found->second;
  std::vector<float> value(parameter.default_value.size());
  for (float& number : value) number = random.real(low, high);
  return value;
}

void vary_state(Random& random, DrawState& state) {
  const auto factors = [&] {
    return BlendFactors{random.up_to(BlendFactor::SrcAlphaSaturate),
                        random.up_to(BlendFactor::SrcAlphaSaturate)};
  };
  if (random.one_in(4)) state.blend = {{BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha}};
  if (random.one_in(4)) state.blend = {factors()};
  if (random.one_in(6)) state.blend.alpha = factors();
  state.cull = random.one_in(4) ? random.up_to(Cull::Front) : Cull::Off;
  if (random.one_in(4)) state.ztest = random.up_to(DepthTest::Always);
  if (random.one_in(3)) state.zwrite = !state.zwrite;
  if (random.one_in(5)) state.alpha_cutoff = random.real(0, 0.8F);
  state.filter = random.up_to(Filter::Trilinear);
  state.wrap = random.up_to(Wrap::Mirror);
}

Draw random_draw(Random& random, const Shader& shader) {
  Draw draw(shader, random_quads(random, shader.info().name.starts_with("xna-")));
  if (!random.one_in(6)) draw.texture = random_texture(random);
  if (random.one_in(2)) {
    draw.position = random.vector(-1, 1);
    draw.rotation = random.vector(-180, 180);
    draw.scale = random.vector(0.5F, 1.6F);
  }
  for (const ParameterInfo& parameter : shader.parameters()) {
    if (!random.one_in(3)) draw.params[parameter.name] = random_value(random, parameter);
  }
  vary_state(random, draw.state);
  return draw;
}

Camera random_camera(Random& random) {
  Camera camera;
  const glm::vec3 direction = random.vector(-1, 1);
  camera.position = direction / glm::length(direction) * random.real(2.5F, 9);
  camera.target = random.vector(-0.4F, 0.4F);
  if (random.one_in(3)) camera.up = random.vector(-1, 1);
  camera.fov = random.real(30, 90);
  if (random.one_in(5)) camera.ortho_height = random.real(4, 10);
  camera.near = random.one_in(4) ? random.real(1, 4) : 0.3F;
  camera.far = random.one_in(4) ? random.real(6, 14) : 200;
  return camera;
}

std::vector<float> random_numbers(Random& random, std::size_t count, float low, float high) {
  std::vector<float> numbers(count);
  for (float& number : numbers) number = random.real(low, high);
  return numbers;
}

/// One in three has levels of its own, which may stop early.
Texture random_layered_texture(Random& random, TextureShape shape) {
  const bool is_volume = shape == TextureShape::Volume;
  int width = random.integer(1, shape == TextureShape::Flat ? 48 : 12);
  int height = shape == TextureShape::Cube ? width : random.integer(1, is_volume ? 12 : 48);
  int layers = is_volume ? random.integer(1, 9) : shape == TextureShape::Cube ? 6 : 1;
  std::vector<std::vector<Image>> levels;
  for (int left = random.one_in(3) ? random.integer(2, 6) : 1; left > 0; --left) {
    levels.emplace_back();
    for (int i = 0; i < layers; ++i) levels.back().push_back(with_noise(random, {width, height}));
    if (width == 1 && height == 1 && (!is_volume || layers == 1)) break;
    width = std::max(1, width / 2);
    height = std::max(1, height / 2);
    if (is_volume) layers = std::max(1, layers / 2);
  }
  return {shape, std::move(levels)};
}

SamplerState random_sampler(Random& random) {
  SamplerState sampler;
  sampler.filter = random.up_to(Filter::NearestMipLinear);
  for (auto& wrap : sampler.wrap) wrap = random.up_to(Wrap::Border);
  // The three that every GPU has, or any.
  const float grey = random.one_in(2) ? 1 : 0;
  sampler.border = {grey, grey, grey, random.one_in(2) ? 1 : grey};
  if (random.one_in(4)) sampler.border = {random.real(0, 1), random.real(0, 1), 0.2F, 0.6F};
  return sampler;
}

void bind_random_textures(Random& random, Draw& draw) {
  for (const detail::TextureInfo& info : detail::ShaderCode::of(draw.shader).textures) {
    if (info.is_main && random.one_in(2)) continue;
    TextureBinding& binding = draw.textures[info.name];
    if (!random.one_in(3)) binding.sampler = random_sampler(random);
    if (info.name == "Mask") {
      binding.source = TextureSource::Scene;
      binding.scene = std::make_shared<Scene>(random_scene(random.integer(0, 9999)));
    } else if (info.source != TextureSource::Image) {
      binding.draws_earlier = random.one_in(4) ? 1 : 0;
    } else {
      binding.texture = random_layered_texture(random, info.shape);
    }
  }
}

void vary_wide_state(Random& random, DrawState& state) {
  const auto byte = [&](int most) { return static_cast<std::uint8_t>(random.integer(0, most)); };
  const auto face = [&] {
    return StencilFace{random.one_in(2) ? DepthTest::Always : random.up_to(DepthTest::Always),
                       random.up_to(StencilOp::DecrWrap), random.up_to(StencilOp::DecrWrap),
                       random.up_to(StencilOp::DecrWrap)};
  };
  state.filter = random.up_to(Filter::NearestMipLinear);
  state.wrap = random.up_to(Wrap::Border);
  if (random.one_in(5)) {
    state.blend = {{random.up_to(BlendFactor::OneMinusConstantAlpha),
                    random.up_to(BlendFactor::OneMinusConstantAlpha)}};
    for (float& number : state.blend_color) number = random.real(0, 1);
  }
  if (random.one_in(5)) state.blend.color_op = state.blend.alpha_op = random.up_to(BlendOp::Max);
  if (random.one_in(8)) state.blend.alpha_op = random.up_to(BlendOp::Max);
  for (bool& writes : state.color_mask) writes = !random.one_in(12);
  if (random.one_in(5)) state.depth_offset = {random.real(-3, 3), random.real(-20000, 20000)};
  if (random.one_in(3)) state.stencil = {byte(2), 255, 255, face()};
  if (random.one_in(8)) state.stencil = {byte(255), byte(255), byte(255), face(), face()};
  state.front_face = random.up_to(FrontFace::CounterClockwise);
  state.mirror_flips_faces = random.one_in(2);
  state.alpha_to_coverage = random.one_in(6);
}

Draw random_wide_draw(Random& random) {
  WideFeatures features;
  for (std::size_t i = 0; i < features.bits.size(); ++i) features.bits[i] = random.one_in(9);
  Mesh mesh = random_quads(random, false);
  mesh.points = random.one_in(5);
  if (mesh.points) {
    mesh.triangles.clear();
    if (!random.one_in(8)) features.add(WideFeature::PointSize);
    features.add(WideFeature::PointCoord);
  }
  while (mesh.tangents.size() < mesh.positions.size()) {
    mesh.tangents.emplace_back(random.vector(-1, 1), 1);
  }
  mesh.attributes["size"] = {1, random_numbers(random, mesh.positions.size(), 0, 1)};
  if (random.one_in(3)) features.add(WideFeature::InstanceAttribute);

  Draw draw = random_draw(random, wide_shader(features));
  draw.mesh = std::make_shared<Mesh>(std::move(mesh));
  if (random.one_in(4)) draw.scale.x *= -1;
  if (features.has(WideFeature::InstanceAttribute) || features.has(WideFeature::Buffer)) {
    draw.instances = random.integer(1, 4);
  }
  if (features.has(WideFeature::InstanceAttribute)) {
    draw.instance_attributes = std::make_shared<NamedAttributes>(
        NamedAttributes{{"shift", {3, random_numbers(random, 3 * draw.instances, -1.5F, 1.5F)}}});
  }
  if (features.has(WideFeature::Buffer)) {
    draw.params["Sparks"] = random_numbers(random, 5 * random.integer(2, 4), 0, 1);
  }
  bind_random_textures(random, draw);
  vary_wide_state(random, draw.state);
  return draw;
}

}  // namespace

Scene random_scene(std::uint32_t seed) {
  Random random(seed);
  Scene scene;
  scene.convention = random.up_to(Convention::Xna);
  scene.time = random.real(-5, 25);
  scene.image = {random.integer(40, 150),
                 random.integer(30, 110),
                 glm::vec4{random.vector(0, 0.4F), random.real(0, 1)},
                 random.one_in(3) ? ColorSpace::Linear : ColorSpace::Gamma,
                 random.one_in(3) ? 4 : 1,
                 random.one_in(5) ? PixelCenter::D3d9 : PixelCenter::Half};
  scene.camera = random_camera(random);

  const Catalog& catalog = builtin_catalog();
  if (random.one_in(2)) {
    // Large enough to reach behind the camera.
    Draw& floor = scene.draws.emplace_back(random_draw(random, catalog.at("unlit")));
    floor.position = {0, -2, 0};
    floor.rotation = {90, 0, 0};
    floor.scale = {12, 12, 0.2F};
  }
  for (int count = random.integer(1, 3); count > 0; --count) {
    const int last = static_cast<int>(catalog.shaders().size()) - 1;
    scene.draws.push_back(random_draw(random, catalog.shaders()[random.integer(0, last)]));
  }
  return scene;
}

Scene random_wide_scene(std::uint32_t seed) {
  Scene scene = random_scene(seed);
  Random random(~seed);
  scene.convention = random.up_to(Convention::OpenGl);
  scene.draws.erase(scene.draws.begin() + 1, scene.draws.end());
  if (random.one_in(2)) vary_wide_state(random, scene.draws[0].state);
  for (int count = random.integer(1, 3); count > 0; --count) {
    scene.draws.push_back(random_wide_draw(random));
  }
  return scene;
}

}  // namespace plumbline::test
