// error.hpp, image.hpp, state.hpp, scene.hpp and catalog.hpp.
#include <plumbline/catalog.hpp>
#include <plumbline/error.hpp>
#include <plumbline/image.hpp>
#include <plumbline/scene.hpp>
#include <plumbline/state.hpp>

#include "expect.hpp"

namespace {

using namespace plumbline;
using namespace pinned;
using Factor = BlendFactor;

static_assert(count_from_zero({Filter::Nearest, Filter::Bilinear, Filter::Trilinear}));
static_assert(count_from_zero({Wrap::Repeat, Wrap::Clamp, Wrap::Mirror}));
static_assert(count_from_zero({Cull::Off, Cull::Back, Cull::Front}));
static_assert(count_from_zero({DepthTest::Never, DepthTest::Less, DepthTest::Equal,
                               DepthTest::LEqual, DepthTest::Greater, DepthTest::NotEqual,
                               DepthTest::GEqual, DepthTest::Always}));
static_assert(count_from_zero({Factor::Zero, Factor::One, Factor::SrcColor,
                               Factor::OneMinusSrcColor, Factor::SrcAlpha, Factor::OneMinusSrcAlpha,
                               Factor::DstColor, Factor::OneMinusDstColor, Factor::DstAlpha,
                               Factor::OneMinusDstAlpha, Factor::SrcAlphaSaturate}));
static_assert(count_from_zero({Convention::Unity, Convention::Xna}));
static_assert(count_from_zero({ColorSpace::Gamma, ColorSpace::Linear}));
static_assert(count_from_zero({PixelCenter::Half, PixelCenter::D3d9}));
static_assert(std::is_same_v<Rgba8, std::array<std::uint8_t, 4>>);
static_assert(kMaxImageSide == 16384);

void errors() {
  const Error error("cause");
  const std::runtime_error& base = error;
  EXPECT(std::string(base.what()) == Error(std::string("cause")).what());
}

void images() {
  EXPECT(same(Image().width(), 0) && same(Image().height(), 0));
  EXPECT(Image(1, 1).at(0, 0) == Rgba8{0, 0, 0, 0});
  EXPECT_ERROR(Image(0, 1));
  EXPECT_ERROR(Image(1, kMaxImageSide + 1));

  Image image(3, 2, {1, 2, 3, 4});
  const Image& fixed = image;
  EXPECT(image == Image(3, 2, {1, 2, 3, 4}));
  image.at(2, 0) = {5, 6, 7, 8};
  const std::span<Rgba8> pixels = image.pixels();
  pixels[3] = {9, 9, 9, 9};
  const std::span<const Rgba8> seen = fixed.pixels();
  EXPECT(seen.size() == 6 && seen[2] == Rgba8{5, 6, 7, 8} && fixed.at(0, 1)[0] == 9);
  EXPECT(image != Image(3, 2, {1, 2, 3, 4}));

  EXPECT(Texture().image() == Image(1, 1, {255, 255, 255, 255}));
  EXPECT(Texture(image).image() == image);
}

void states() {
  constexpr BlendFactors kOff{Factor::One, Factor::Zero};
  constexpr BlendFactors kAdd{.source = Factor::SrcAlpha, .destination = Factor::One};
  EXPECT(BlendFactors{} == kOff && kAdd == BlendFactors{Factor::SrcAlpha, Factor::One});
  EXPECT(kAdd != kOff && Blend{kAdd} != Blend{});
  EXPECT(Blend{kAdd}.alpha == kAdd && Blend{.color = kAdd}.alpha == kAdd);
  EXPECT(Blend{kAdd, kOff} == Blend{.color = kAdd, .alpha = kOff});

  EXPECT(DrawState{} ==
         DrawState{
             {kOff, kOff}, Cull::Back, DepthTest::LEqual, true, 0, Filter::Bilinear, Wrap::Repeat});
  constexpr DrawState kState{.blend = {kAdd},
                             .cull = Cull::Front,
                             .ztest = DepthTest::Less,
                             .zwrite = false,
                             .alpha_cutoff = 0.5F,
                             .filter = Filter::Nearest,
                             .wrap = Wrap::Mirror};
  EXPECT(
      kState ==
      DrawState{{kAdd}, Cull::Front, DepthTest::Less, false, 0.5F, Filter::Nearest, Wrap::Mirror});
  EXPECT(kState != DrawState{});
}

void meshes() {
  const std::vector<glm::vec3> positions{{1, 2, 3}};
  const std::vector<glm::vec3> normals{{0, 0, 1}};
  const std::vector<glm::vec4> colors{{1, 0, 0, 1}};
  const std::vector<glm::vec2> uv{{4, 5}};
  const std::vector<glm::vec2> uv1{{6, 7}};
  const std::vector<glm::uvec3> triangles{{0, 0, 0}};
  for (const Mesh& mesh :
       {Mesh{positions, normals, colors, uv, uv1, triangles}, Mesh{.positions = positions,
                                                              .normals = normals,
                                                              .colors = colors,
                                                              .uv = uv,
                                                              .uv1 = uv1,
                                                              .triangles = triangles}}) {
    EXPECT(same(mesh.positions, positions) && same(mesh.normals, normals));
    EXPECT(same(mesh.colors, colors) && same(mesh.uv, uv) && same(mesh.uv1, uv1));
    EXPECT(same(mesh.triangles, triangles));
  }
}

void draws() {
  const Catalog& catalog = builtin_catalog();
  const auto shared = std::make_shared<const Mesh>();
  Draw draw(catalog.at("godrays"), shared);
  EXPECT(same(draw.mesh, shared) && same(draw.name, std::string()) && draw.params.empty());
  EXPECT(same(draw.state, catalog.at("godrays").info().state) && draw.state != DrawState{});
  EXPECT(same(draw.position, glm::vec3(0)) && same(draw.rotation, glm::vec3(0)));
  EXPECT(same(draw.scale, glm::vec3(1)) && draw.texture.image().width() == 1);

  draw.shader = catalog.at("unlit");
  draw.texture = Texture(Image(2, 2));
  draw.params["_Color"] = {1, 0.5, 0, 1};
  EXPECT(
      same(draw.params.find(std::string_view("_Color"))->second, std::vector<float>{1, 0.5, 0, 1}));
  EXPECT(Draw(draw.shader, Mesh{.positions = {{1, 2, 3}}}).mesh->positions.size() == 1);
}

void targets() {
  const Target usual;
  EXPECT(same(usual.width, 640) && same(usual.height, 360) && same(usual.samples, 1));
  EXPECT(same(usual.clear, glm::vec4(0, 0, 0, 1)) && usual.color_space == ColorSpace::Gamma);
  EXPECT(usual.pixel_center == PixelCenter::Half);
  for (const Target& target : {Target{2, 3, {1, 0, 1, 0}, ColorSpace::Linear, 4, PixelCenter::D3d9},
                               Target{.width = 2,
                               .height = 3,
                               .clear = {1, 0, 1, 0},
                               .color_space = ColorSpace::Linear,
                               .samples = 4,
                               .pixel_center = PixelCenter::D3d9}}) {
    EXPECT(target.width == 2 && target.height == 3 && target.clear == glm::vec4(1, 0, 1, 0));
    EXPECT(target.color_space == ColorSpace::Linear && target.samples == 4);
    EXPECT(target.pixel_center == PixelCenter::D3d9);
  }
}

void cameras() {
  const Camera usual;
  EXPECT(same(usual.position, glm::vec3(0, 1, -5)) && same(usual.target, glm::vec3(0)));
  EXPECT(same(usual.up, glm::vec3(0, 1, 0)) && same(usual.ortho_height, std::optional<float>()));
  EXPECT(same(usual.fov, 60.0F) && same(usual.near, 0.3F) && same(usual.far, 1000.0F));
  for (const Camera& camera :
       {Camera{{1, 0, 0}, {2, 0, 0}, {3, 0, 0}, 4, 5.0F, 6, 7}, Camera{.position = {1, 0, 0},
                                                                .target = {2, 0, 0},
                                                                .up = {3, 0, 0},
                                                                .fov = 4,
                                                                .ortho_height = 5.0F,
                                                                .near = 6,
                                                                .far = 7}}) {
    EXPECT(camera.position.x == 1 && camera.target.x == 2 && camera.up.x == 3);
    EXPECT(camera.fov == 4 && camera.ortho_height == 5.0F && camera.near == 6 && camera.far == 7);
  }
}

void scenes() {
  const Scene usual;
  EXPECT(usual.convention == Convention::Unity && same(usual.time, 0.0F) && usual.draws.empty());
  const std::vector<Draw> list{{builtin_catalog().at("unlit"), Mesh{}}};
  for (const Scene& scene :
       {Scene{Convention::Xna, 2, {3}, {{4, 0, 0}}, list}, Scene{.convention = Convention::Xna,
                                                           .time = 2,
                                                           .image = {3},
                                                           .camera = {{4, 0, 0}},
                                                           .draws = list}}) {
    EXPECT(scene.convention == Convention::Xna && scene.time == 2 && scene.image.width == 3);
    EXPECT(scene.camera.position.x == 4 && scene.draws.size() == 1);
  }
}

}  // namespace

int main() { return run({errors, images, states, meshes, draws, targets, cameras, scenes}); }
