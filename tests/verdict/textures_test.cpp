// Each kind of texture and lookup is judged closely, and a mistake in it is caught.
#include "tests/verdict/glsl_stage.hpp"

namespace plumbline::test {
namespace {

/// Each level and layer has a blue of its own.
Texture tinted_texture(TextureShape shape, int side) {
  std::vector<std::vector<Image>> levels;
  for (int tint = 0; side > 0; side /= 2) {
    const int layers = shape == TextureShape::Cube ? 6 : shape == TextureShape::Volume ? side : 1;
    levels.emplace_back();
    for (int i = 0; i < layers; ++i) levels.back().push_back(ramp_image(side, tint++));
  }
  return {shape, std::move(levels)};
}

GlslCard lookup_card(const std::string& lookup, SamplerState sampler,
                     TextureShape shape = TextureShape::Flat) {
  const std::array types = {"sampler2D", "samplerCube", "sampler3D"};
  GlslCard card = {"result = " + lookup + ";",
                   std::string("uniform ") + types[static_cast<int>(shape)] + " image;"};
  card.set_up = [=](Scene&, Draw& draw) {
    draw.textures["image"] =
        image_binding(tinted_texture(shape, shape == TextureShape::Volume ? 4 : 16), sampler);
  };
  return card;
}

GlslCard two_textures() {
  GlslCard card = {"result = texture(first, at) * .7 + texture(second, at * .5) * .3;",
                   "uniform sampler2D first, second;"};
  card.set_up = [](Scene&, Draw& draw) {
    draw.textures["first"] = image_binding(Texture(ramp_image(8, 1)));
    draw.textures["second"] = image_binding(Texture(ramp_image(5, 4)));
  };
  return card;
}

GlslCard frame_card(const std::string& fragment, TextureSource source) {
  GlslCard card = {"vec2 screen = gl_FragCoord.xy / vec2(80, 64);" + fragment,
                   "uniform sampler2D frame;"};
  card.set_up = [=](Scene&, Draw& draw) { draw.textures["frame"] = {.source = source}; };
  return card;
}

std::string first_explanation(const Scene& right, const Scene& wrong) {
  const Verdict verdict = verify(right, render(wrong).image, {.explain = true});
  CHECK_FALSE(verdict.pass);
  return verdict.explanations.empty()
             ? ""
             : verdict.explanations[0].mistake + " in " + verdict.explanations[0].draw;
}

}  // namespace

TEST_CASE("swapped textures are caught") {
  check_catches(two_textures(),
                [](Draw& draw) { std::swap(draw.textures["first"], draw.textures["second"]); });
}

TEST_CASE("wrap modes are judged by axis, with the border") {
  const SamplerState sampler = {.wrap = {Wrap::Mirror, Wrap::Border},
                                .border = std::array{0.3F, 0.25F, 0.1F, 1.0F}};
  const GlslCard card = lookup_card("texture(image, at * 2. - .5)", sampler);
  check_catches(card, [](Draw& draw) { draw.textures["image"].sampler.wrap[0] = Wrap::Clamp; });
  check_catches(card, [](Draw& draw) { draw.textures["image"].sampler.wrap[1] = Wrap::Clamp; });
  check_catches(card, [](Draw& draw) { draw.textures["image"].sampler.border->at(2) = 0.12F; });
}

TEST_CASE("explicit levels, biases, gradients, offsets and fetches are judged") {
  for (const Filter filter : {Filter::Trilinear, Filter::BilinearMipNearest,
                              Filter::NearestMipNearest, Filter::NearestMipLinear}) {
    CAPTURE(filter);
    const auto card = [&](const std::string& lookup) { return lookup_card(lookup, {filter}); };
    check_catches(card("textureLod(image, at, 1.25)"), "1.25", "1.75");
    check_catches(card("texelFetch(image, ivec2(at * 7.9), 1)"), "), 1)", "), 0)");
    check_catches(card("textureOffset(image, at * .5 + .2, ivec2(1, -2))"), "-2", "2");
  }
  const auto judges_level = [](const std::string& lookup, const char* from, const char* to) {
    const GlslCard card = lookup_card(lookup + " * .1", {Filter::Trilinear});
    check_catches(card, from, to);
  };
  judges_level("texture(image, at, 3.)", "3.", "0.");
  judges_level("textureGrad(image, at, vec2(.5, 0), vec2(0, .1))", ".5, 0", ".1, 0");
}

TEST_CASE("cubes and volumes are judged") {
  for (const Filter filter : {Filter::Nearest, Filter::Bilinear, Filter::Trilinear}) {
    CAPTURE(filter);
    check_catches(lookup_card("texture(image, vec3(at - .5, .3))", {filter}, TextureShape::Cube),
                  "at - .5", "(at - .5) * vec2(1, -1)");
    check_catches(
        lookup_card("texture(image, vec3(at, at.x * .7))", {filter}, TextureShape::Volume),
        "at.x * .7", "at.x * .7 + .125");
  }
}

TEST_CASE("a lookup in the vertex stage is judged") {
  GlslCard card = {"result = vec4(at, 0, 1);", "", "p.xy += texture(image, uv * .8 + .1).xy;",
                   "uniform sampler2D image;"};
  check_catches(card, ").xy", ").yx");
}

TEST_CASE("a range carries through the depth buffer") {
  const GlslCard soft = frame_card(R"(
    float behind = 6. / (20. - texture(frame, screen).r * 19.7);
    result = vec4(vec3(behind - 1. / gl_FragCoord.w) * .5, 1);)",
                                   TextureSource::Depth);
  check_catches(soft, "6. / (20. - texture(frame, screen).r * 19.7)",
                "texture(frame, screen).r * 7.");
  check_catches(soft, [](Draw& draw) { draw.textures["frame"].draws_earlier = 1; });

  GlslCard sky = frame_card("result = vec4(texture(frame, screen).r < 1.);", TextureSource::Depth);
  Scene scene = sky.scene();
  scene.draws[0].scale = glm::vec3(0.2F);
  check_is_judged(scene);
}

TEST_CASE("a range carries through the colour target and through another scene") {
  const GlslCard grab =
      frame_card("result = texture(frame, screen + .03).gbra;", TextureSource::Color);
  check_catches(grab, "+ .03", "+ .02");

  // The inner card's edges are in doubt, and so are the texels that show them.
  const Scene inner = GlslCard{"result = vec4(at, 1, 1);"}.scene();
  GlslCard outer = {"result = texture(frame, at * .6 + .2);", "uniform sampler2D frame;"};
  outer.set_up = [&](Scene&, Draw& draw) {
    draw.textures["frame"] = {TextureSource::Scene, {}, std::make_shared<const Scene>(inner)};
  };
  const auto moved_by = [&](float distance) {
    Scene moved = inner;
    moved.draws[1].position.x = distance;
    Scene scene = outer.scene();
    scene.draws[1].textures["frame"].scene = std::make_shared<const Scene>(moved);
    return scene;
  };
  check_tells_apart(outer.scene(), moved_by(0.2F));
  check_passes(outer.scene(), render(moved_by(0.002F)).image, Profile::Portable);
}

TEST_CASE("mistakes in shader files and around drawn textures are explained") {
  const GlslCard grab = frame_card("result = texture(frame, screen).gbra;", TextureSource::Color);
  CHECK(first_explanation(grab.scene(),
                          grab.with("screen)", "vec2(screen.x, 1. - screen.y))").scene()) ==
        "screen-v-flipped in card");
  Scene filtered = grab.scene();
  filtered.draws[0].state.filter = Filter::Nearest;
  CHECK(first_explanation(grab.scene(), filtered) == "filter in wall");

  const GlslCard slope = {"result = vec4(.5 + dFdy(at.y) * 10., at, 1);"};
  CHECK(first_explanation(slope.scene(), slope.with("+ dFdy", "- dFdy").scene()) ==
        "ddy-negated in card");
  Scene swapped = two_textures().scene();
  std::swap(swapped.draws[1].textures["first"], swapped.draws[1].textures["second"]);
  CHECK(first_explanation(two_textures().scene(), swapped) == "textures-swapped in card");
}

}  // namespace plumbline::test
