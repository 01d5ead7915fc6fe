// Shader files on a device: as a scene's own shaders, and as ports.
#include <catch2/catch.hpp>
#include <plumbline/catalog.hpp>
#include <plumbline/files.hpp>

#include "tests/cli/run.hpp"
#include "tests/gpu/judged.hpp"
#include "tests/support/bad_input.hpp"

namespace plumbline::test {
namespace {

using namespace detail::ports;

TEMPLATE_TEST_CASE("every scene with shader files passes on a device", "", Lavapipe, SwiftShader) {
  const auto gpu = gpu_or_skip(TestType::kName);
  if (!gpu) return;
  for (const auto& path : files_in(source_dir() / "tests/data/shader-files", ".toml")) {
    INFO(path);
    const Scene scene = load_scene(path, builtin_catalog());
    CHECK(judged_on(*gpu, scene) == "pass");
    for (const Port& port : choose_ports(scene)) {
      // GLSL is glslang's to read.
      CHECK(port.vertex.translated.has_value() != port.vertex.name.ends_with(".vert"));
    }
  }
}

TEST_CASE("a fragment file that has no vertex file runs on a device") {
  const auto gpu = gpu_or_skip();
  if (!gpu) return;
  const TempDir folder;
  const auto file = folder.write(
      "lone.frag", "varying vec2 vUv; void main() { gl_FragColor = vec4(vUv, 0., 1.); }");
  CHECK(judged_on(*gpu, load_scene(file, builtin_catalog(), {"image.size=[32, 32]"})) == "pass");
}

TEST_CASE("ports that glslang's HLSL gets wrong, or that are oddly saved, pass") {
  const auto gpu = gpu_or_skip();
  if (!gpu) return;
  const auto with_vertex = [&](const std::string& name) {
    const std::filesystem::path file = source_dir() / "tests/data/faults" / name;
    return judged_on(*gpu, load_scene(file.parent_path() / "s.toml", builtin_catalog()),
                     {.vertex = read_port(file)});
  };
  for (const char* name : {"hlsl/pivot.hlsl", "hlsl/int-times-float.hlsl", "hlsl/position0.fx",
                           "hlsl/technique.fx", "messages/nbsp.hlsl", "messages/sjis.hlsl"}) {
    INFO(name);
    CHECK(with_vertex(name) == "pass");
  }
  CHECK_THAT(with_vertex("messages/fullsemi.vert"),
             Contains("fullsemi.vert:13:") && Contains("full-width semicolon"));
}

/// A tinted, textured card that is seen at a slant.
class GlslFilesCard {
 public:
  explicit GlslFilesCard(Gpu& gpu) : gpu_(gpu) {}

  /// As the scene's own shader, under every convention.
  std::string as_shader(std::string_view vertex, std::string_view fragment,
                        const std::string& more = "") const {
    write(vertex, fragment);
    for (const std::string convention : {"unity", "xna", "opengl"}) {
      const Scene scene = load(convention, "{ vertex = 'a.vert', fragment = 'a.frag' }", more);
      if (std::string found = judged_on(gpu_, scene); found != "pass") return found;
    }
    return "pass";
  }

  std::string as_port_of_unlit(std::string_view vertex, std::string_view fragment) const {
    write(vertex, fragment);
    return judged_on(gpu_, load("opengl", "'unlit'", ""),
                     {{}, read_port(folder_ / "a.vert"), read_port(folder_ / "a.frag")});
  }

 private:
  void write(std::string_view vertex, std::string_view fragment) const {
    folder_.write("a.vert", vertex);
    folder_.write("a.frag", fragment);
  }

  Scene load(const std::string& convention, const std::string& shader,
             const std::string& more) const {
    const std::string text =
        "convention = '" + convention + "'\nimage.size = [24, 16]\n" +
        "camera = { position = [0.3, 0.2, 1.5], target = [0, 0, 0] }\n[[draw]]\nmesh = 'quad'\n" +
        "cull = 'off'\ntexture = { pattern = 'glow' }\nparams._Color = [1, 0.5, 0.25, 1]\n" +
        "shader = " + shader + '\n' + more;
    return load_scene(folder_.write("a.toml", text), builtin_catalog());
  }

  Gpu& gpu_;
  TempDir folder_;
};

constexpr std::string_view kThreeVertex = R"(varying vec2 vUv;
void main() {
  vUv = uv;
  gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
})";

/// With names that later versions of GLSL have taken.
constexpr std::string_view kWebGlFragment = R"(precision mediump float;
uniform sampler2D texture;
uniform vec4 _Color;
varying vec2 vUv;
highp float round(highp float x) { return x; }
void main() {
  vec4 sample = texture2D(texture, vUv), filter = _Color;
  gl_FragColor = sample * filter * round(1.0);
})";

constexpr std::string_view kFixedFunctionVertex = R"(#version 120
uniform vec4 _Color;
void main() {
  gl_TexCoord[0] = gl_MultiTexCoord0;
  gl_FrontColor = gl_Color * _Color * 1.5;
  gl_FrontColor.a = length(gl_NormalMatrix * gl_Normal);
  gl_Position = ftransform();
})";

constexpr std::string_view kFixedFunctionFragment = R"(#version 110
uniform sampler2D map;
void main() { gl_FragData[0] = texture2DProj(map, gl_TexCoord[0]) * gl_Color; })";

constexpr std::string_view kDataVertex = R"(#version 430
struct Spark { vec3 at; uint id; mat2 turn; };
layout(std430, binding = 0) readonly buffer Sparks { Spark sparks[]; };
layout(std140, binding = 1) uniform Look { float weights[3]; bool lit; };
uniform mat4 u_matrix;
uniform vec4 _Color;
in vec3 aPos;
in int corner;
flat out uint id;
out vec4 tint;
void main() {
  Spark spark = sparks[gl_InstanceID % sparks.length()];
  gl_Position = u_matrix * vec4(spark.at + vec3(spark.turn * aPos.xy, 0), 1);
  id = spark.id;
  tint = lit ? _Color * weights[corner] : vec4(0);
})";

constexpr std::string_view kDataFragment = R"(#version 430
uniform sampler2D map;
uniform vec4 map_TexelSize;
flat in uint id;
in vec4 tint;
out vec4 result;
void main() {
  result = tint + vec4(0, float(id & 3u) / 8.0, textureLod(map, 9.0 * map_TexelSize.xy, 0.0).a, 0);
})";

constexpr std::string_view kDataKeys = R"(instances = 2
instance_attributes.corner = [2, 0]
params.u_matrix = "object_to_clip"
params.weights = [0.25, 0.5, 0.75]
params.lit = true
params.sparks = [{ at = [-0.5, 0, 0], id = 4000000003, turn = [[0.5, 0.25], [0, 1]] },
                 { at = [0.5, 0, 0], id = 16777217, turn = [[1, 0], [0.25, 0.5]] }]
)";

TEST_CASE("GLSL of every age reaches the device through glslang") {
  const auto gpu = gpu_or_skip();
  if (!gpu) return;
  const GlslFilesCard card(*gpu);
  CHECK(card.as_shader(kThreeVertex, kWebGlFragment) == "pass");
  CHECK(card.as_shader(kFixedFunctionVertex, kFixedFunctionFragment) == "pass");
  CHECK(card.as_shader(kDataVertex, kDataFragment, std::string(kDataKeys)) == "pass");

  const std::string vertex = replaced(replaced(std::string(kThreeVertex), "vUv;",
                                               "vUv;\nvarying vec4 vColor;\nuniform vec4 _Color;"),
                                      "vUv = uv;", "vUv = uv; vColor = _Color;");
  CHECK(card.as_port_of_unlit(vertex, kWebGlFragment) == "pass");
  CHECK_THAT(
      card.as_port_of_unlit(vertex, replaced(std::string(kWebGlFragment), "* filter", "* fitler")),
      Contains("a.frag:8: 'fitler'"));
}

TEST_CASE("a scene's GLSL that glslang's reading cannot serve runs as ours, with a warning") {
  const auto gpu = gpu_or_skip();
  if (!gpu) return;
  const std::string vertex = replaced(std::string(kThreeVertex), "vUv = uv",
                                      "vUv = (gl_TextureMatrix[0] * vec4(uv, 0, 1)).xy");
  CHECK_THAT(
      GlslFilesCard(*gpu).as_shader(vertex, kWebGlFragment),
      Contains("no independent check") && Contains("a.vert:3:") && Catch::EndsWith("\npass"));
}

TEST_CASE("a point that is larger than the device draws is refused") {
  const auto gpu = gpu_or_skip();
  if (!gpu) return;
  const TempDir folder;
  folder.write("a.vert", "void main() { gl_Position = vec4(position, 1); gl_PointSize = 9e3; }");
  folder.write("a.frag", "void main() { gl_FragColor = vec4(1); }");
  const auto path = folder.write(
      "a.toml",
      "image.size = [8, 8]\ncamera = { position = [0, 0, -1], target = [0, 0, 0] }\n[[draw]]\n"
      "shader = { vertex = 'a.vert', fragment = 'a.frag' }\n"
      "mesh = { points = true, positions = [[0, 0, -2], [0, 0, 0.5]] }\n");
  CHECK_THAT(judged_on(*gpu, load_scene(path, builtin_catalog())),
             StartsWith("draw '0': point 1 is 9000 pixels wide, but llvmpipe"));
}

constexpr std::string_view kPortOfTwoPasses = R"(Shader "Two" {
  Properties { _Color ("Tint", Color) = (1, 1, 1, 1) }
  SubShader {
    CGINCLUDE
    fixed4 _Color;
    float4 vert(float4 p : POSITION) : SV_POSITION { return UnityObjectToClipPos(p); }
    fixed4 first() : SV_Target { return _Color; }
    fixed4 second() : SV_Target { return _Color.bgra / 4; }
    ENDCG
    Pass { CGPROGRAM
      #pragma vertex vert
      #pragma fragment first
      ENDCG }
    Pass { Blend One One CGPROGRAM
      #pragma vertex vert
      #pragma fragment second
      ENDCG }
  }
})";

TEST_CASE("each pass of a port stands for the same pass of the scene's shader") {
  if (!gpu_or_skip()) return;
  const TempDir folder;
  folder.write("Two.shader", kPortOfTwoPasses);
  folder.write("Wrong.shader", replaced(std::string(kPortOfTwoPasses), "bgra", "rgba"));
  folder.write("a.toml",
               "image.size = [8, 8]\ncamera = { position = [0, 0, -1], target = [0, 0, 0] }\n"
               "[[draw]]\nname = 'card'\nshader = 'Two.shader'\nmesh = 'quad'\n"
               "params._Color = [0.5, 0.25, 0, 1]\n");
  const auto status = [&](std::vector<std::string> words) {
    words.insert(words.begin(), {"gpu", "a.toml"});
    return run_plumbline(words, folder.path()).status;
  };
  CHECK(status({"--vertex", "Two.shader", "--fragment", "Two.shader"}) == 0);
  CHECK(status({"--fragment", "Wrong.shader"}) == 1);
  CHECK(status({"--fragment", "Wrong.shader", "--draw", "card"}) == 1);
  CHECK(status({"--fragment", "Wrong.shader", "--draw", "card#1"}) == 1);
  CHECK(status({"--fragment", "Two.shader", "--draw", "card#1", "--pass", "0"}) == 1);
}

}  // namespace
}  // namespace plumbline::test
