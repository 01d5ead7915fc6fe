// Users' own ports and functors: how they are bound, and what is said when they cannot be.
#include <catch2/catch.hpp>
#include <plumbline/catalog.hpp>
#include <plumbline/files.hpp>

#include "tests/cli/run.hpp"
#include "tests/gpu/judged.hpp"
#include "tests/support/bad_input.hpp"

namespace plumbline::test {
namespace {

using namespace detail::ports;

template <class T>
struct BladeVaryings {
  T height;
  Vec2<T> place;

  void fields(auto&& field) {
    field("height", height);
    field("place", place);
  }
};

constexpr Parameter<3> kWind{"wind", {0.3F, 0, 0.1F}};
constexpr Parameter<4> kTip{"tip", {0.2F, 0.9F, 0.1F, 1}};

struct BladeVertex {
  template <class T>
  VertexOutput<T, BladeVaryings> operator()(const Vertex<T>& v, const Uniforms<T>& u) const {
    const Vec3<T> bent = v.position + u[kWind] * v.uv.y * fmod(u.time, 2);
    return {mul(u.object_to_clip, Vec4<T>(bent, 1)), {v.uv.y, v.uv}};
  }
};

struct BladeFragment {
  template <class T>
  Vec4<T> operator()(const BladeVaryings<T>& in, const Fragment<T>& f) const {
    return f.sample(in.place) * f[kTip] * in.height;
  }
};

/// The time is negative, so that fmod differs from mod.
Scene blade_scene() {
  Scene scene;
  scene.time = -2.5F;
  scene.image = {48, 32};
  scene.camera.position = {1, 1, -3};
  Draw& draw = scene.draws.emplace_back(Shader({"blade"}, BladeVertex{}, BladeFragment{}),
                                        Mesh{.positions = {{-1, -1, 0}, {0, 1, 0}, {1, -1, 0}},
                                             .uv = {{0, 0}, {0.5F, 1}, {1, 0}},
                                             .triangles = {{0, 1, 2}}});
  draw.rotation = {10, 20, 30};
  draw.params["wind"] = {1, 0.5F, 0};
  draw.texture = Texture(Image(2, 2, {250, 120, 60, 255}));
  return scene;
}

constexpr std::string_view kBladeVert = R"(#version 330 core
in vec3 aPosition;
in vec2 aTexCoord;
uniform mat4 object_to_clip;
uniform vec3 wind;
uniform float time;
uniform int never_read;
out vec2 vPlace;
out float vHeight;
void main() {
  vec3 bent = aPosition + wind * aTexCoord.y * (time - 2.0 * trunc(time / 2.0));
  gl_Position = object_to_clip * vec4(bent, 1.0);
  vHeight = aTexCoord.y;
  vPlace = aTexCoord;
})";

constexpr std::string_view kBladeFrag = R"(#version 300 es
precision highp float;
in float vHeight;
in vec2 vPlace;
uniform vec4 tip;
uniform sampler2D image;
out vec4 result;
void main() { result = texture(image, vPlace) * tip * vHeight; })";

constexpr std::string_view kBladeBlocksVert = R"(#version 450
layout(location = 70) in vec3 position;
layout(location = 0) in ivec4 never_read;
layout(location = 2) in vec2 uv;
layout(push_constant, row_major) uniform Constants { float time; mat4 object_to_clip; } constants;
layout(set = 3, binding = 9) uniform Material { layout(offset = 64) vec3 wind; };
layout(location = 4) out Blade { vec2 place; float height; } blade;
void main() {
  float t = constants.time;
  vec3 bent = position + wind * uv.y * (t - 2.0 * trunc(t / 2.0)) + float(gl_VertexIndex / 9);
  gl_Position = constants.object_to_clip * vec4(bent, 1.0);
  blade.height = uv.y;
  blade.place = uv;
})";

/// As a Unity shader of Direct3D 9's day.
constexpr std::string_view kBladeHlsl = R"(float4x4 UNITY_MATRIX_MVP;
float4 _Time;
float3 wind;
fixed4 tip;
sampler2D _MainTex;
struct appdata { float4 vertex : POSITION; float2 texcoord : TEXCOORD; };
struct v2f { float4 pos : SV_POSITION; half2 place : TEXCOORD0; float height : TEXCOORD1; };
v2f vert(appdata v) {
  v.vertex.xyz += wind * v.texcoord.y * fmod(_Time.y, 2);
  v2f o;
  o.pos = mul(UNITY_MATRIX_MVP, v.vertex);
  o.place = v.texcoord;
  o.height = v.texcoord.y;
  return o;
}
fixed4 frag(v2f i) : COLOR { return tex2D(_MainTex, i.place) * tip * i.height; })";

std::string edited(std::string_view original, std::string_view from, std::string_view to) {
  std::string text(original);
  REQUIRE(text.find(from) != std::string::npos);
  return text.replace(text.find(from), from.size(), to);
}

PortSource glsl_vertex(std::string_view text) { return {"blade.vert", std::string(text)}; }
PortSource glsl_fragment(std::string_view text) { return {"blade.frag", std::string(text)}; }
PortSource hlsl(std::string_view text) { return {"blade.hlsl", std::string(text), Language::Hlsl}; }

std::string outcome(Gpu& gpu, const PortSource& vertex,
                    const PortSource& fragment = glsl_fragment(kBladeFrag)) {
  return judged_on(gpu, blade_scene(), {{}, vertex, fragment});
}

TEMPLATE_TEST_CASE("a user's functor is served by ports in any dialect", "", Lavapipe,
                   SwiftShader) {
  const auto gpu = gpu_or_skip(TestType::kName);
  if (!gpu) return;
  CHECK(outcome(*gpu, glsl_vertex(kBladeVert)) == "pass");
  CHECK(outcome(*gpu, glsl_vertex(kBladeBlocksVert)) == "pass");
  CHECK(outcome(*gpu, hlsl(kBladeHlsl), hlsl(kBladeHlsl)) == "pass");
  CHECK(outcome(*gpu, hlsl(kBladeHlsl)) == "pass");
  CHECK(outcome(*gpu, glsl_vertex(kBladeVert), hlsl(kBladeHlsl)) == "pass");
  CHECK(outcome(*gpu, hlsl(edited(kBladeHlsl, "float4x4", "row_major float4x4"))) == "pass");
}

TEMPLATE_TEST_CASE("HLSL's remainders keep the sign of the dividend", "", Lavapipe, SwiftShader) {
  const auto gpu = gpu_or_skip(TestType::kName);
  if (!gpu) return;
  for (const char* same : {"(_Time.y % 2)", "fmod(_Time.yy, float2(2, 3)).x", "fmod(-2.5, 2)",
                           "(int(_Time.y * 2) % 4) * 0.5", "(-5 % 4) * 0.5"}) {
    INFO(same);
    CHECK(outcome(*gpu, hlsl(edited(kBladeHlsl, "fmod(_Time.y, 2)", same))) == "pass");
  }
}

TEMPLATE_TEST_CASE("a wrong port's first wrong vertex is named", "", Lavapipe, SwiftShader) {
  const auto gpu = gpu_or_skip(TestType::kName);
  if (!gpu) return;
  const auto with = [&](std::string_view from, std::string_view to) {
    return outcome(*gpu, glsl_vertex(edited(kBladeVert, from, to)));
  };
  // Only the tip, vertex 1, bends.
  CHECK_THAT(with("trunc", "floor"), Contains("vertex 1 of draw '0' has clip.x"));
  CHECK_THAT(with("object_to_clip *", "transpose(object_to_clip) *"), Contains("vertex 0 "));
  CHECK_THAT(with("vHeight = aTexCoord.y", "vHeight = aTexCoord.y * 1.01"),
             Contains("vertex 1 of draw '0' has height = 1.01, but should have 1 "));
  CHECK_THAT(with("vPlace = aTexCoord", "vPlace = min(aTexCoord, vec2(0.9, 1))"),
             Contains("vertex 2 of draw '0' has place.x = 0.9"));
  CHECK_THAT(with("vHeight = aTexCoord.y", "vHeight = sqrt(time)"), Contains("vertex 0 "));
  CHECK(outcome(*gpu, glsl_vertex(kBladeVert), glsl_fragment(edited(kBladeFrag, "* tip", ""))) ==
        "wrong pixels");
}

TEST_CASE("what a port lacks or mistypes is named, with its file and line") {
  const auto gpu = gpu_or_skip();
  if (!gpu) return;
  const auto vertex_with = [&](std::string_view from, std::string_view to) {
    return outcome(*gpu, glsl_vertex(edited(kBladeVert, from, to)));
  };
  const auto fragment_with = [&](std::string_view from, std::string_view to) {
    return outcome(*gpu, glsl_vertex(kBladeVert), glsl_fragment(edited(kBladeFrag, from, to)));
  };
  const auto hlsl_with = [&](std::string_view from, std::string_view to) {
    return outcome(*gpu, hlsl(edited(kBladeHlsl, from, to)));
  };
  CHECK_THAT(vertex_with("vec4(bent", "vec4(bnet"), StartsWith("blade.vert:12: 'bnet'"));
  CHECK_THAT(hlsl_with("o.place = v.texcoord", "o.place = w"), StartsWith("blade.hlsl:12:"));
  CHECK_THAT(hlsl_with("v2f o;", "v2f o"), StartsWith("blade.hlsl:10:"));
  CHECK_THAT(vertex_with("vec3 wind;", "vec3 Wind;\n#define wind Wind"),
             StartsWith("blade.vert:5:") && Contains("did you mean 'wind'"));
  CHECK(vertex_with("vec3 wind", "float wind") ==
        "blade.vert:5: 'wind' is declared as float, but must be vec3");
  CHECK_THAT(hlsl_with(": TEXCOORD;", ": BINORMAL;"),
             StartsWith("blade.hlsl:6: unknown vertex input"));
  CHECK_THAT(vertex_with("gl_Position =", "vec4 lost ="), Contains("writes no position"));
  CHECK_THAT(vertex_with("void main", "void other"), StartsWith("blade.vert: "));
  CHECK_THAT(hlsl_with("vert(", "shade("), Contains("--vertex-entry"));
  CHECK_THAT(fragment_with("in float vHeight;", "in vec3 fog;\n#define vHeight fog.x"),
             StartsWith("blade.frag:3: reads 'fog', which blade.vert does not output"));
  CHECK_THAT(
      fragment_with("uniform vec4 tip;", "uniform sampler2D b;\n#define tip texture(b, vPlace)"),
      Contains("cannot be bound: shader blade has no flat texture of that name"));
  CHECK_THAT(
      fragment_with("uniform vec4 tip;", "uniform samplerCube c;\n#define tip texture(c, vec3(1))"),
      Contains("'c' cannot be bound"));
  CHECK_THAT(fragment_with("result = ", ""), Contains("writes no colour"));
  CHECK_THAT(outcome(*gpu, glsl_vertex("")), StartsWith("blade.vert"));
  CHECK_THAT(outcome(*gpu, hlsl(replaced(std::string(kBladeHlsl), "wind", "gust"))),
             StartsWith("blade.hlsl:3: for shader blade: unknown uniform 'gust'"));
  CHECK(hlsl_with("float3 wind", "float wind") ==
        "blade.hlsl:3: 'wind' is declared as float, but must be float3");
}

TEST_CASE("a functor with no port runs as generated GLSL, alone or beside a stage of a port") {
  const auto gpu = gpu_or_skip();
  if (!gpu) return;
  CHECK(judged_on(*gpu, blade_scene()) == "pass");
  CHECK(judged_on(*gpu, blade_scene(), {.vertex = glsl_vertex(kBladeVert)}) == "pass");
  CHECK(judged_on(*gpu, blade_scene(), {.fragment = hlsl(kBladeHlsl)}) == "pass");
}

TEST_CASE("HLSL that only glslang reads runs through it, with a warning") {
  const auto gpu = gpu_or_skip();
  if (!gpu) return;
  const std::string with_gather =
      edited(edited(kBladeHlsl, "sampler2D _MainTex;", "Texture2D map; SamplerState s;"),
             "COLOR { return tex2D(_MainTex, i.place)",
             "SV_Target { return float4(map.Gather(s, i.place).x, map.Sample(s, i.place).gba)");
  CHECK_THAT(outcome(*gpu, hlsl(with_gather), hlsl(with_gather)),
             Contains("glslang's HLSL") && Contains("Gather") && Catch::EndsWith("\npass"));
}

TEST_CASE("a port that is too much for the device is refused before it reaches the driver") {
  const auto gpu = gpu_or_skip(SwiftShader::kName);
  if (!gpu) return;
  CHECK_THAT(outcome(*gpu, glsl_vertex(edited(kBladeBlocksVert, "location = 4", "location = 400"))),
             Contains("402 locations"));
  CHECK_THAT(outcome(*gpu, glsl_vertex(edited(kBladeBlocksVert, "= constants.time",
                                              "= float(double(constants.time) / 3.0lf)"))),
             Contains("64-bit numbers"));
}

TEST_CASE("includes are found beside the file, and their errors name them") {
  if (!gpu_or_skip()) return;
  const TempDir folder;
  const auto path = folder.write(
      "a b/blade.vert",
      "\xEF\xBB\xBF" + edited(kBladeVert, "uniform vec3 wind;", "#include \"lib\\wind.glsl\"\r"));
  const auto afresh = [&] { return outcome(*gpu_or_skip(), read_port(path)); };
  CHECK_THAT(afresh(), Contains("blade.vert:5:"));
  folder.write("a b/lib/wind.glsl", "uniform vec3 wind;\n");
  CHECK(afresh() == "pass");
  folder.write("a b/lib/wind.glsl", "\nuniform vec3 wind wind;\n");
  CHECK_THAT(afresh(), Contains("lib/wind.glsl:2:"));
  folder.write("a b/lib/wind.glsl", "#include \"wind.glsl\"\n#include \"wind.glsl\"\n");
  CHECK_THAT(afresh(), Contains("without end"));
}

TEST_CASE("SPIR-V runs as it stands, unless it is broken") {
  const auto gpu = gpu_or_skip();
  if (!gpu) return;
  if (run_shell("glslangValidator --version").status != 0) return skip("needs glslang-tools");
  const TempDir folder;
  const auto binary = [&](const std::string& name, std::string_view text,
                          const std::string& flags) {
    folder.write(name, text);
    REQUIRE(run_shell("glslangValidator -V -o a.spv " + flags + " " + name, folder.path()).status ==
            0);
    return read_port(folder / "a.spv");
  };
  for (const std::string version : {"1.0", "1.3"}) {
    CHECK(outcome(*gpu, binary("a.vert", kBladeBlocksVert, "--target-env vulkan" + version)) ==
          "pass");
  }
  CHECK_THAT(outcome(*gpu, binary("a.vert", kBladeBlocksVert, "-g0")), Contains("stripped"));

  const std::string flags = "-D -S vert -e vert --amb --hlsl-dx9-compatible -Dfixed4=float4";
  CHECK_THAT(outcome(*gpu, binary("a.hlsl", kBladeHlsl, flags)),
             Contains("OpFMod") && Contains("vertex 1 "));
  CHECK(outcome(*gpu, binary("a.hlsl", edited(kBladeHlsl, "fmod(_Time.y, 2)", "-0.5"), flags)) ==
        "pass");

  PortSource broken = binary("a.vert", kBladeBlocksVert, "");
  CHECK_THAT(outcome(*gpu, glsl_vertex(kBladeVert), broken), Contains("no fragment entry point"));
  broken.text.resize(broken.text.size() - 40);
  CHECK_THAT(outcome(*gpu, broken), Contains("not valid SPIR-V"));
  broken.text.pop_back();
  CHECK_THAT(outcome(*gpu, broken), Contains("not a whole"));
}

}  // namespace
}  // namespace plumbline::test
