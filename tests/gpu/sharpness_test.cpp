// For each feature, a right port passes and one with a mistake in it fails.
#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <plumbline/catalog.hpp>
#include <plumbline/files.hpp>

#include "gpu/translate.hpp"
#include "rasterizer/names.hpp"
#include "tests/gpu/judged.hpp"
#include "tests/support/bad_input.hpp"

namespace plumbline::test {
namespace {

using namespace detail::ports;

/// What is put into the shaders and the scene below, and the edit that spoils it.
struct FeatureCase {
  std::string_view name;
  std::string_view declarations;  ///< of the fragment shader
  std::string_view color;         ///< statements that set `c`
  std::string_view right;
  std::string_view wrong;
  std::string_view keys{};  ///< of the draw
  std::string_view vertex_declarations{};
  std::string_view vertex_statements{};  ///< which may change `p`
  std::string_view mesh = "'quad'";
};

std::string feature_vertex_text(const FeatureCase& feature) {
  return fmt::format(
      "#version 430\nin vec3 position;\nin vec2 uv;\nuniform mat4 object_to_clip;\nout vec2 "
      "st;\n{}\n"
      "void main() {{ vec3 p = position; st = uv; {} gl_Position = object_to_clip * vec4(p, 1); "
      "}}\n",
      feature.vertex_declarations, feature.vertex_statements);
}

std::string feature_fragment_text(const FeatureCase& feature) {
  return fmt::format(
      "#version 430\nin vec2 st;\nout vec4 c;\n{}\nvoid main() {{ c = vec4(st, 0, 1); {} }}\n",
      feature.declarations, feature.color);
}

/// A slanted card before a slanted wall.
std::string feature_scene_text(const FeatureCase& feature, std::string_view convention,
                               int samples) {
  return fmt::format(R"(convention = "{}"
image = {{ size = [32, 24], samples = {} }}
camera = {{ position = [0, 0, 2], target = [0, 0, 0], near = 1, far = 8 }}
[[draw]]
shader = "unlit"
mesh = "quad"
texture = "ramp.png"
position = [0, 0, -1.5]
rotation = [20, 10, 0]
scale = [9, 6, 1]
cull = "off"
[[draw]]
shader = {{ vertex = "a.vert", fragment = "a.frag" }}
mesh = {}
rotation = [10, 35, 5]
scale = [2, 1.6, 1]
cull = "off"
{}
)",
                     convention, samples, feature.mesh, feature.keys);
}

constexpr std::string_view kTwoTextures = "textures = { a = 'ramp.png', b = 'red.png' }";
constexpr std::string_view kMipmapped =
    "textures.a = { file = 'ramp.png', filter = 'trilinear', mipmaps = ['red.png'] }";

const std::vector<FeatureCase>& feature_cases() {
  static const std::vector<FeatureCase> kCases{
      {"two textures", "uniform sampler2D a, b;",
       "c = texture(a, st) * 0.75 + texture(b, st) * 0.25;", "(a, st) * 0.75 + texture(b",
       "(b, st) * 0.75 + texture(a", kTwoTextures},
      {"a level", "uniform sampler2D a;", "c = textureLod(a, st, 0.75);", "0.75", "0.25",
       kMipmapped},
      {"a bias", "uniform sampler2D a;", "c = texture(a, st, 4.0);", "4.0", "-4.0", kMipmapped},
      {"gradients", "uniform sampler2D a;", "c = textureGrad(a, st, vec2(0.25, 0), vec2(0, 0.25));",
       "0.25", "0.025", kMipmapped},
      {"a fetch", "uniform sampler2D a;", "c = texelFetch(a, textureSize(a, 0) - 1, 0);", "- 1",
       "- 2", "textures.a = 'ramp.png'"},
      {"a border", "uniform sampler2D a;", "c = texture(a, st * 2.0 - 0.5);", "st * 2.0 - 0.5",
       "clamp(st * 2.0 - 0.5, 0.1, 0.9)",
       "textures.a = { file = 'ramp.png', wrap = 'border', border = [0.2, 0.4, 0.6, 1] }"},
      {"a cube", "uniform samplerCube a;", "c = texture(a, vec3(1, st - 0.5));", "1, st - 0.5",
       "1, 0.5 - st",
       "textures.a.cube = ['ramp.png', 'ramp.png', 'ramp.png', 'ramp.png', 'ramp.png', "
       "'ramp.png']"},
      {"a volume", "uniform sampler3D a;", "c = texture(a, vec3(st, 0.3));", "0.3", "0.7",
       "textures.a.volume = ['red.png', 'green.png']"},
      {"a vertex lookup", "", "", "uv, 0.0", "uv.yx, 0.0",
       "textures.a = { file = 'ramp.png', wrap = 'clamp' }", "uniform sampler2D a;",
       "p.z += textureLod(a, uv, 0.0).r * 0.2;"},
      {"depth", "uniform sampler2D d;",
       "float z = texelFetch(d, ivec2(gl_FragCoord), 0).r; c.b = 8.0 / (8.0 - 7.0 * z) / 5.0;",
       "8.0 / (8.0 - 7.0 * z) / 5.0", "z", "textures.d.source = 'depth'"},
      {"the colour behind", "uniform sampler2D a;", "c = texture(a, st).bgra;", "(a, st)",
       "(a, vec2(st.x, 1.0 - st.y))", "textures.a.source = 'color'"},
      {"another scene", "uniform sampler2D a;", "c = texture(a, st);", "(a, st)",
       "(a, vec2(st.x, 1.0 - st.y))", "textures.a.scene = 'other.toml'"},
      {"derivatives", "", "c.b = 0.5 + 4.0 * dFdy(st.y);", "dFdy", "-dFdy"},
      {"the pixel's position", "", "c.b = gl_FragCoord.y / 24.0;", "gl_FragCoord.y",
       "(24.0 - gl_FragCoord.y)"},
      {"facing", "", "c.b = gl_FrontFacing ? 1.0 : 0.0;", "gl_Front", "!gl_Front"},
      {"flat varyings", "flat in vec2 k;", "c.rg = k;", "flat ", "", "", "flat out vec2 k;",
       "k = uv;"},
      {"no perspective", "noperspective in vec2 k;", "c.rg = k;", "noperspective ", "", "",
       "noperspective out vec2 k;", "k = uv;"},
      {"written depth", "", "gl_FragDepth = 0.6 + 0.4 * st.x;", "0.6 +", "0.5 +"},
      {"instances", "", "", "offset.xyz", "offset.yzx",
       "instances = 2\ninstance_attributes.offset = [[0.3, 0, 0], [-0.3, 0.1, 0.2]]",
       "in vec3 offset;", "p = p * 0.4 + offset.xyz;"},
      {"a buffer", "", "", "[gl_InstanceID]", "[(gl_InstanceID + 1) % 2]",
       "instances = 2\nparams.shifts = [0.3, -0.3]",
       "layout(std430) readonly buffer B { float shifts[]; };",
       "p = p * 0.4 + shifts[gl_InstanceID];"},
      {"a point's size", "", "", "9.0", "8.0", "", "", "gl_PointSize = 9.0;",
       "{ points = true, positions = [[0.1, 0.1, 0]] }"},
      {"the place in a point", "", "c.rg = gl_PointCoord;", "gl_PointCoord",
       "vec2(gl_PointCoord.x, 1.0 - gl_PointCoord.y)", "", "", "gl_PointSize = 9.0;",
       "{ points = true, positions = [[0.1, 0.1, 0]] }"},
      {"bit operations", "", "c.b = float((int(gl_FragCoord.x) ^ 5) & 7) / 7.0;", "^", "|"},
      {"a loop", "", "for (int i = 0; float(i) < st.x * 6.0; ++i) c.b += 0.125;", "i = 0", "i = 1"},
  };
  return kCases;
}

/// These are tried under every convention.
constexpr auto kTurnedByConvention =
    detail::word_list("depth", "the colour behind", "another scene", "derivatives",
                      "the pixel's position", "facing", "flat varyings", "the place in a point");

class FeatureFolder : public TempDir {
 public:
  FeatureFolder() {
    Image ramp(8, 8);
    for (int i = 0; i < 64; ++i) {
      ramp.at(i % 8, i / 8) = {static_cast<std::uint8_t>(i % 8 * 32),
                               static_cast<std::uint8_t>(i / 8 * 32), 128, 255};
    }
    save_png(*this / "ramp.png", ramp);
    save_png(*this / "red.png", Image(4, 4, {255, 0, 0, 255}));
    save_png(*this / "green.png", Image(4, 4, {0, 255, 0, 255}));
    write("other.toml",
          "image.size = [16, 16]\ncamera = { position = [0, 0, -0.5], target = [0, 0, 0] }\n"
          "[[draw]]\nshader = 'unlit'\nmesh = 'quad'\ntexture = 'ramp.png'\n");
  }
};

TEMPLATE_TEST_CASE("a mistake in a port of any feature fails", "", Lavapipe, SwiftShader) {
  const auto gpu = gpu_or_skip(TestType::kName);
  if (!gpu) return;
  const FeatureFolder folder;
  for (const FeatureCase& feature : feature_cases()) {
    const std::string vertex = feature_vertex_text(feature);
    const std::string fragment = feature_fragment_text(feature);
    folder.write("a.vert", vertex);
    folder.write("a.frag", fragment);
    const auto spoilt = [&](const std::string& name, const std::string& text) {
      const bool has_mistake = text.find(feature.right) != std::string::npos;
      return PortSource{name, has_mistake ? replaced(text, feature.right, feature.wrong) : text};
    };
    const PortChoice wrong{{}, spoilt("b.vert", vertex), spoilt("b.frag", fragment)};
    const bool is_turned = std::ranges::count(kTurnedByConvention, feature.name) > 0;
    for (const auto& [convention, samples] :
         {std::pair("unity", 1), std::pair("xna", 1), std::pair("opengl", 4)}) {
      if (!is_turned && convention != std::string_view("unity")) continue;
      INFO(feature.name << " under " << convention);
      const Scene scene =
          load_scene(folder.write("a.toml", feature_scene_text(feature, convention, samples)),
                     builtin_catalog());
      const Shader& shader = scene.draws[1].shader;
      CHECK(judged_on(*gpu, scene) == "pass");
      CHECK(judged_on(*gpu, scene,
                      {{},
                       translated_source(shader, Stage::Vertex),
                       translated_source(shader, Stage::Fragment)}) == "pass");
      CHECK_THAT(judged_on(*gpu, scene, wrong),
                 StartsWith("wrong pixels") || StartsWith("vertex "));
    }
  }
}

}  // namespace
}  // namespace plumbline::test
