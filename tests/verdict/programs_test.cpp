// What only the wider programs can say: each is judged closely, and a mistake in it is caught.
#include "tests/verdict/glsl_stage.hpp"

namespace plumbline::test {
namespace {

struct GrainVertex {
  template <class T>
  VertexOutput<T> operator()(const Vertex<T>& v, const Uniforms<T>& u) const {
    return {mul(u.object_to_clip, Vec4<T>(v.position, 1)), {v.uv, v.color}};
  }
};

struct GrainFragment {
  template <class T>
  Vec4<T> operator()(const UvColor<T>& in, const Fragment<T>& f) const {
    const Vec4<T> tint = f.step("tint", in.color * 0.5F + 0.5F);
    return f.step("shade", tint * f.step("grain", frac(sin(in.uv.x * 12.9898F) * 43758.5F)));
  }
};

Verdict verdict_on_own_picture(const GlslCard& card, Profile profile = Profile::Portable) {
  const Scene scene = card.scene();
  Verdict verdict = verify(scene, render(scene).image, {.profile = profile});
  CHECK(verdict.pass);
  return verdict;
}

int width_at_centre(const GlslCard& card, Profile profile = Profile::Portable) {
  const RangeImages range = verdict_on_own_picture(card, profile).range;
  return range.high.at(40, 30)[0] - range.low.at(40, 30)[0];
}

std::string all_warnings(const GlslCard& card) {
  std::string text;
  for (const std::string& line : verdict_on_own_picture(card).warnings) text += line + '\n';
  return text;
}

}  // namespace

TEST_CASE("a hash of whole numbers is judged exactly") {
  const GlslCard hash = {R"(
    uint h = uint(gl_FragCoord.x) * 747796405u + uint(gl_FragCoord.y) * 2891336453u;
    h = ((h >> ((h >> 28u) + 4u)) ^ h) * 277803737u;
    int k = (int(h) >> 20) / 7 % 5;
    result = vec4(float(h & 255u) / 255., float(k) * .1 + .5, uintBitsToFloat(h >> 9 | 0x3f800000u) - 1., 1);)"};
  check_catches(hash, "277803737u", "277803739u");
  check_catches(hash, "int(h) >> 20", "int(h >> 20)");
  CHECK(width_at_centre(hash) <= 1);
}

TEST_CASE("arrays and buffers are read at any index") {
  GlslCard table = {"result = vec4(shades[int(at.x * 3.99)], 1);", "uniform vec3 shades[4];"};
  table.set_up = [](Scene&, Draw& draw) {
    draw.params["shades"] = {0.1F, 0.2F, 0.9F, 0.8F, 0.1F, 0.3F, 0.4F, 0.9F, 0, 1, 1, 0.5F};
  };
  check_catches(table, "at.x * 3.99", "at.x * 3.5");

  GlslCard buffered = {"result = vec4(at, .5, 1);", "", "p = p * .4 + places[gl_InstanceID].xyz;",
                       "layout(std430) readonly buffer Places { vec4 places[]; };"};
  buffered.set_up = [](Scene&, Draw& draw) {
    draw.instances = 2;
    draw.params["places"] = {-1, 0, 0, 0, 1, 0.5F, 0, 0, 0, -1, 0, 0};
  };
  check_catches(buffered, "[gl_InstanceID]", "[gl_InstanceID + 1]");
}

TEST_CASE("the fragment's built-in values are judged") {
  const GlslCard position = {
      "result = vec4(fract(gl_FragCoord.xy / 16.), gl_FragCoord.w * 4., fract(gl_FragCoord.z * "
      "9.));"};
  check_catches(position, "gl_FragCoord.xy /", "(gl_FragCoord.xy - .5) /");
  check_catches(position, "gl_FragCoord.w * 4.", "gl_FragCoord.w * 4.1");
  check_catches(position, "gl_FragCoord.z *", "(gl_FragCoord.z * 2. - 1.) *");
  const GlslCard facing = {"result = gl_FrontFacing ? vec4(at, 0, 1) : vec4(0, at, 1);"};
  check_catches(facing, [](Draw& draw) { draw.state.front_face = FrontFace::CounterClockwise; });
}

TEST_CASE("a derivative is judged to a few percent") {
  const GlslCard slopes = {
      "result = vec4(dFdx(at.x) * 30., .5 + dFdy(at.y) * 10., fwidth(length(at + 1.)) * 20., 1);"};
  check_catches(slopes, "+ dFdy", "- dFdy");
  check_catches(slopes, "* 30.", "* 31.");
  check_catches(slopes, "* 20.", "* 21.");
  for (const Convention convention : {Convention::Xna, Convention::OpenGl}) {
    GlslCard turned = slopes;
    turned.set_up = [=](Scene& scene, Draw&) { scene.convention = convention; };
    check_catches(turned, "+ dFdy", "- dFdy");
  }
}

TEST_CASE("a derivative's range holds through every kind of step") {
  for (const std::string value :
       {"at.x / (at.y + .5)", "sin(at.x * 5.) * cos(at.y * 3.)", "exp2(at.x) + log2(at.y + .2)",
        "abs(at.x - .5) + min(at.x, at.y) - max(at.x, .3)", "clamp(at.x * 3. - 1., 0., 1.)",
        "mix(at.x, at.y, at.x * at.y)", "fract(at.x * 3.) + mod(at.y, .3)",
        "at.x > at.y ? at.x * 2. : at.y", "texture(image, at).r", "dFdx(at.x * at.x) * 9."}) {
    CAPTURE(value);
    const GlslCard card = {
        "float v = " + value + "; result = vec4(.5 + dFdx(v) * 6., .5 + dFdy(v) * 6., 0, 1);",
        "uniform sampler2D image;"};
    check_own_render_passes(card.scene());
  }
}

TEST_CASE("a loop is followed for as long as it may go on") {
  const GlslCard counted = {R"(
    float sum = 0.;
    for (int i = 0; i < int(at.x * 6.) + 1; ++i) sum += .15;
    result = vec4(sum, at.y, 0, 1);)"};
  check_catches(counted, "+ 1;", "+ 0;");
  const GlslCard marched = {R"(
    float t = 0.;
    for (int i = 0; i < 5000; ++i) {
      float d = at.x - t;
      if (d < .02) break;
      int j = 0;
      while (float(j) < at.y * 2.) { t += .03; ++j; }
    }
    result = vec4(t, 0, 0, 1);)"};
  check_catches(marched, "d < .02", "d < .06");

  GlslCard blurred = {R"(
    result = vec4(0);
    for (float s = 1.; s < taps; ++s) result += texture(image, vec2(at.x * s, 0) * .2) / 4. + dFdx(at.x * s);)",
                      "uniform sampler2D image; flat in float taps;", "taps = 4.5 + p.z;",
                      "flat out float taps;"};
  blurred.set_up = [](Scene&, Draw& draw) { draw.state.filter = Filter::Trilinear; };
  check_catches(blurred, "4.5", "3.5");
}

TEST_CASE("an endless loop is an error, and one that may be endless has no useful range") {
  const Scene endless =
      GlslCard{"float x = at.x; while (x < 9.) x *= .5; result = vec4(x);"}.scene();
  CHECK_THAT(error_from([&] { permitted_range(endless); }), Contains("card.frag:3"));
  GlslCard doubtful = {
      "float x = 0.; while (x < 1.) x += fract(sin(x + at.x + 1.) * 43758.5); result = vec4(x / "
      "2.);"};
  doubtful.set_up = [](Scene&, Draw& draw) { draw.scale = glm::vec3(0.3F); };
  CHECK_THAT(all_warnings(doubtful), Contains("no useful range") && Contains("card.frag:3"));
}

TEST_CASE("the side of a branch that is not taken does no harm") {
  const GlslCard card = {R"(
    float shade = at.x;
    if (at.y > 2.) {
      shade = sqrt(-at.y) + fract(sin(at.x) * 43758.5);
      for (int i = 0; i < 9; ++i) shade += step(at.x, at.x * 1.0001);
    }
    if (at.x * 3. <= at.x * 3.0001) shade += 1.; else shade = 1. + shade;
    result = vec4(shade - 1., 0, 0, 1);)"};
  CHECK(width_at_centre(card) <= 2);
  CHECK(all_warnings(card).empty());
}

TEST_CASE("where a hash leaves no useful range, its line is named") {
  const std::string hash = "fract(sin(dot(at, vec2(12.9898, 78.233))) * 43758.5453)";
  CHECK_THAT(all_warnings({"float gain = at.x + 1.;\nfloat noise = " + hash +
                           ";\nresult = vec4(noise * gain);"}),
             Contains("draw 'card': no useful range") && Contains("fragments") &&
                 Contains("at card.frag:4,"));
  CHECK_THAT(all_warnings({"result = vec4(1);", "", "\np.x += .2 * " + hash + ";"}),
             Contains("no useful range") && Contains("vertices") && Contains("at card.vert:4,"));
  // As a faint dither, it leaves the rest to be judged.
  check_catches({"result = vec4(at, .5, 1) + " + hash + " / 255.;"}, ".5, 1", ".52, 1");
}

TEST_CASE("a functor's hash is named by its step") {
  Scene scene = deep_stage();
  scene.draws.emplace_back(Shader({"grain"}, GrainVertex{}, GrainFragment{}), card({0, 0, 0}, 4));
  CHECK_THAT(verify(scene, render(scene).image).warnings.at(0),
             Contains("no useful range") && Contains("in step 'grain'"));
}

TEST_CASE("the mobile profile lowers only what a file declares") {
  const auto stripes = [](const std::string& precision) {
    return GlslCard{precision + " float x = at.x + 100.; result = vec4(x - 100.);"};
  };
  CHECK(width_at_centre(stripes("highp"), Profile::Mobile) <= 2);
  CHECK(width_at_centre(stripes("mediump"), Profile::Portable) <= 2);
  CHECK(width_at_centre(stripes("mediump"), Profile::Mobile) > 16);
  const GlslCard clamped = {"lowp float x = at.x * 8.; result = vec4(x / 8.);"};
  CHECK(width_at_centre(clamped, Profile::Mobile) > 32);
  const GlslCard in_vertices = {"result = vec4(at.x);", "",
                                "mediump float x = uv.x + 100.1; at.x = x - 100.1;"};
  CHECK(width_at_centre(in_vertices, Profile::Mobile) > 16);
}

}  // namespace plumbline::test
