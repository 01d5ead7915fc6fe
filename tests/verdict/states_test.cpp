// Each kind of geometry and state is judged closely, and a mistake in it is caught.
#include "tests/verdict/glsl_stage.hpp"
#include "verdict/range/geometry/vertex_ranges.hpp"

namespace plumbline::test {
namespace {

GlslCard card_with(const std::function<void(Scene&, Draw&)>& set_up) {
  return {.fragment = "result = vec4(at, .3, .6);", .set_up = set_up};
}

GlslCard instanced_cards() {
  GlslCard card = {"result = vec4(at, shade, 1);", "flat in float shade;",
                   "p = p * .3 + offset; shade = float(gl_InstanceID) * .3;",
                   "in vec3 offset; flat out float shade;"};
  card.set_up = [](Scene&, Draw& draw) {
    draw.instances = 3;
    draw.instance_attributes = std::make_shared<const NamedAttributes>(
        NamedAttributes{{"offset", {3, {-1.5F, 0, 0, 0, 1, 0, 1.5F, -1, 0}}}});
  };
  return card;
}

GlslCard point_sprites() {
  GlslCard card = {"result = vec4(gl_PointCoord, at.x, 1);", "",
                   "gl_PointSize = 11.3 + uv.x * 4.;"};
  card.set_up = [](Scene&, Draw& draw) {
    Mesh points = test::card({0, 0, 0}, 2.5F);
    points.triangles.clear();
    points.points = true;
    draw.mesh = std::make_shared<const Mesh>(points);
  };
  return card;
}

GlslCard qualified_card(const std::string& qualifier, int samples) {
  GlslCard card = {"result = vec4(mixed, 0, 1);", qualifier + " in vec2 mixed;", "mixed = uv;",
                   qualifier + " out vec2 mixed;"};
  card.set_up = [=](Scene& scene, Draw& draw) {
    scene.image.samples = samples;
    draw.rotation = {0, 40, 10};
    draw.position.z = -0.8F;
  };
  return card;
}

}  // namespace

TEST_CASE("instances are judged") {
  check_catches(instanced_cards(), [](Draw& draw) {
    NamedAttributes shifted = *draw.instance_attributes;
    std::vector<float>& numbers = shifted["offset"].numbers;
    std::rotate(numbers.begin(), numbers.begin() + 3, numbers.end());
    draw.instance_attributes = std::make_shared<const NamedAttributes>(shifted);
  });
  const Scene scene = instanced_cards().scene();
  const detail::VertexRanges ranges = detail::permitted_vertices(scene, 1, Profile::Portable);
  REQUIRE(ranges.instance_count == 3);
  CHECK(ranges.of(1, 2).back().contains(0.6F));
  CHECK_FALSE(ranges.of(1, 1).back().contains(0.6F));
  CHECK(detail::permitted_vertices(scene, 1, Profile::Portable, 2).instance_count == 2);
}

TEST_CASE("point sprites are judged") {
  check_catches(point_sprites(), "11.3", "11.9");
  check_catches(point_sprites(), "gl_PointCoord,", "gl_PointCoord.x, 1. - gl_PointCoord.y,");
  const detail::VertexRanges ranges =
      detail::permitted_vertices(point_sprites().scene(), 1, Profile::Portable);
  CHECK(ranges.point_size(1).contains(15.3F));
  CHECK_FALSE(ranges.point_size(0).contains(15.3F));
}

TEST_CASE("instances and points can be explained") {
  for (const GlslCard& card : {instanced_cards(), point_sprites()}) {
    const Scene scene = card.scene();
    Scene wrong = scene;
    wrong.draws.pop_back();
    const Verdict verdict = verify(scene, render(wrong).image, {.explain = true});
    REQUIRE_FALSE(verdict.explanations.empty());
    CHECK(verdict.explanations[0].mistake == "draw-missing");
  }
}

TEST_CASE("flat, noperspective and centroid varyings are judged") {
  check_catches(qualified_card("noperspective", 1), "noperspective", "smooth");
  check_catches(qualified_card("noperspective", 4), "noperspective", "smooth");
  check_catches(qualified_card("flat", 1), "flat", "smooth");
  GlslCard centroid = qualified_card("centroid", 4);
  centroid.fragment = "result = vec4(any(lessThan(mixed, vec2(-.003))) ? 1. : 0., 0, 0, 1);";
  check_own_render_passes(centroid.scene());
  CHECK_FALSE(
      verify(centroid.scene(), render(centroid.with("centroid", "smooth").scene()).image).pass);
}

TEST_CASE("written depth and depth offsets are judged") {
  check_catches({"result = vec4(at, 0, 1); gl_FragDepth = gl_FragCoord.z + at.x * .02;"}, ".02",
                ".03");

  // A second pass over the very same triangles.
  const GlslCard decal = card_with([](Scene& scene, Draw& draw) {
    draw = scene.draws[0];
    draw.params["_Color"] = {1, 0.2F, 0.2F, 1};
    draw.state.depth_offset = {0, -1};
  });
  check_catches(decal, [](Draw& draw) { draw.state.depth_offset = {1, 1}; });
  const GlslCard pushed = card_with([](Scene&, Draw& draw) {
    draw.rotation.y = 50;
    draw.state.depth_offset = {8, 0};
  });
  check_catches(pushed, [](Draw& draw) { draw.state.depth_offset = {}; });
}

TEST_CASE("alpha to coverage is judged by the number of samples") {
  const GlslCard card = {.fragment = "result = vec4(.6, .5, .4, at.x);",
                         .set_up = [](Scene& scene, Draw& draw) {
                           scene.image.samples = 4;
                           draw.state.alpha_to_coverage = true;
                           draw.scale = glm::vec3(0.6F);
                         }};
  check_catches(card, [](Draw& draw) { draw.state.alpha_to_coverage = false; });
}

TEST_CASE("stencil is judged, also where coverage and depth are in doubt") {
  for (const int samples : {1, 4}) {
    const GlslCard card = card_with([=](Scene& scene, Draw& draw) {
      scene.image.samples = samples;
      Draw shown = plain_card({0, 0, -2}, 3, {0.1F, 0.9F, 0.2F, 1});
      shown.state.stencil = {.ref = 1, .front = {.test = DepthTest::Equal}};
      draw.rotation = {0, 60, 20};
      draw.state.color_mask = {};
      draw.state.zwrite = false;
      draw.state.stencil = {.front = {.pass = StencilOp::IncrWrap, .zfail = StencilOp::DecrWrap}};
      scene.draws.push_back(shown);
    });
    check_catches(card, [](Draw& draw) { draw.state.stencil.ref = 255; });
    check_catches(card, [](Draw& draw) { draw.state.stencil.read_mask = 1; });
  }
}

TEST_CASE("blend operations, the constant colour and the colour mask are judged") {
  for (const ColorSpace space : {ColorSpace::Gamma, ColorSpace::Linear}) {
    for (const BlendOp op :
         {BlendOp::Subtract, BlendOp::ReverseSubtract, BlendOp::Min, BlendOp::Max}) {
      CAPTURE(space, op);
      const GlslCard card = card_with([=](Scene& scene, Draw& draw) {
        scene.image.color_space = space;
        draw.state.blend = {.color = {BlendFactor::SrcAlpha, BlendFactor::OneMinusConstantColor},
                            .color_op = op};
        draw.state.blend_color = {0.2F, 0.3F, 0.4F, 0.5F};
        draw.state.color_mask = {true, false, true, true};
      });
      check_catches(card, [](Draw& draw) { draw.state.blend.color_op = BlendOp::Add; });
      check_catches(card, [](Draw& draw) { draw.state.color_mask[1] = true; });
      if (op >= BlendOp::Min) continue;
      check_catches(card, [](Draw& draw) { draw.state.blend_color[0] = 0.3F; });
    }
  }
}

TEST_CASE("the front face follows the convention, the state and a mirroring scale") {
  for (const Convention convention : {Convention::Unity, Convention::Xna, Convention::OpenGl}) {
    CAPTURE(convention);
    const GlslCard card = card_with([=](Scene& scene, Draw& draw) {
      scene.convention = convention;
      scene.image.samples = 4;
      draw.scale.x = -1;
      draw.state.cull = Cull::Back;
      draw.state.mirror_flips_faces = true;
    });
    check_catches(card, [](Draw& draw) { draw.state.mirror_flips_faces = false; });
    check_catches(card, [](Draw& draw) { draw.state.cull = Cull::Front; });
  }
}

}  // namespace plumbline::test
