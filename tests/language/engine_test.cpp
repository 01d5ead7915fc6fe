// The engines' uniforms and helpers, against answers worked out by hand.
#include <fmt/core.h>

#include <numbers>

#include "rasterizer/plain/shading.hpp"
#include "tests/language/compiled.hpp"

namespace plumbline::test::compiled {
namespace {

constexpr const char* kBuiltInPipeline =
    "#include \"unity_implicit.cginc\"\n#include \"UnityCG.cginc\"\n";

std::string from_urp(const std::string& header) {
  return "#include \"Packages/com.unity.render-pipelines.universal/ShaderLibrary/" + header +
         "\"\n";
}

/// The camera stands at x = -4 and looks along +x, seeing 90 degrees on a picture of 200 by 100.
/// The object is at (1, 2, 3), and is stretched to twice its size along x.
struct EngineStage {
  std::string header = kBuiltInPipeline;
  Convention convention = Convention::Unity;
  std::optional<float> ortho_height{};
  Params params{};

  Four run(const Shader& shader) const {
    const Scene scene{
        convention, 8, {200, 100}, {{-4, 0, 0}, {0, 0, 0}, {0, 1, 0}, 90, ortho_height, 1, 11}, {}};
    Draw draw(shader, Mesh{{{1, 0, 0}}, {}, {}, {}, {}, {}});
    draw.position = {1, 2, 3};
    draw.scale = {2, 1, 1};
    draw.instances = 4;
    draw.params = params;
    return detail::PlainShading(scene, draw).shade_vertex(0, 3).clip;
  }

  /// `body` ends in a `return`, or is one expression.
  Four operator()(const std::string& body) const {
    UniformChoices choices;
    for (const auto& [name, value] : params) choices.given.insert(name);
    const std::string code =
        fmt::format("{}\nfloat4 vert(uint instance : SV_InstanceID) : SV_Position {{ {}{}; }}",
                    header, body.find("return") == std::string::npos ? "return " : "", body);
    return run(pass_from("t.hlsl", code, "", "", choices).shader);
  }

  Four glsl(const std::string& globals, const std::string& value) const {
    return run(
        pass_from("t.vert", globals + "\nvoid main() { gl_Position = " + value + "; }").shader);
  }
};

TEST_CASE("Unity's uniforms describe the scene") {
  const EngineStage unity;
  CHECK(is_near(unity("_ProjectionParams"), {1, 1, 11, 1 / 11.0F}));
  CHECK(is_near(unity("_ScreenParams"), {200, 100, 1.005F, 1.01F}));
  CHECK(is_near(unity("_ZBufferParams"), {-10, 11, -10 / 11.0F, 1}));
  CHECK(is_near(unity("_Time"), {0.4F, 8, 16, 24}));
  CHECK(is_near(unity("_SinTime"), {0.841471F, 0.909297F, -0.756802F, 0.989358F}));
  CHECK(unity("unity_OrthoParams")[3] == 0);
  CHECK(is_near(EngineStage{.ortho_height = 6}("unity_OrthoParams"), {6, 3, 0, 1}));
  CHECK(is_near(unity("mul(_Object2World, float4(1, 0, 0, 1))"), {3, 2, 3, 1}));
  CHECK(is_near(unity("mul(UNITY_MATRIX_IT_MV, float4(1, 0, 0, 0)).xyzz"), {0, 0, -0.5, -0.5}));
}

TEST_CASE("Unity's camera matrices look down +z and have OpenGL's depth, in every convention") {
  const EngineStage unity{.convention = GENERATE(Convention::Unity, Convention::OpenGl)};
  CHECK(is_near(unity("mul(unity_CameraToWorld, float4(0, 0, 1, 1))"), {-3, 0, 0, 1}));
  CHECK(is_near(unity("mul(unity_WorldToCamera, float4(0, 1, 0, 1))"), {0, 1, 4, 1}));
  CHECK(is_near(unity("mul(unity_CameraProjection, float4(2, 1, -1, 1))"), {1, 1, -1, 1}));
  CHECK(is_near(unity("mul(unity_CameraInvProjection, float4(1, 1, -1, 1))"), {2, 1, -1, 1}));
  CHECK(unity("UNITY_NEAR_CLIP_VALUE")[0] == unity("mul(UNITY_MATRIX_P, float4(0, 0, -1, 1))")[2]);
}

TEST_CASE("Unity's clip planes give the distance from each side of the view") {
  const EngineStage unity{.convention = GENERATE(Convention::Unity, Convention::OpenGl)};
  CHECK(is_near(unity("unity_CameraWorldClipPlanes[3]"), {0.707107F, -0.707107F, 0, 2.828427F}));
  CHECK(is_near(unity("unity_CameraWorldClipPlanes[4]"), {1, 0, 0, 3}));
  CHECK(is_near(unity("unity_CameraWorldClipPlanes[5]"), {-1, 0, 0, 7}));
}

// The object's (1, 0, 0) is 7 ahead of the camera, 2 up and 3 to the left. Its depth is 6.6 / 7.
TEST_CASE("UnityCG moves points between spaces") {
  const EngineStage unity;
  CHECK(is_near(unity("UnityObjectToClipPos(float4(1, 0, 0, 5))"), {-1.5, 2, 6.6F, 7}));
  CHECK(is_near(unity("UnityObjectToViewPos(float3(1, 0, 0)).xyzz"), {-3, 2, -7, -7}));
  CHECK(is_near(unity("ComputeScreenPos(float4(-1.5, 2, 6.6, 7))"), {2.75, 4.5, 6.6F, 7}));
  CHECK(is_near(unity("float2(LinearEyeDepth(6.6 / 7), Linear01Depth(6.6 / 7)).xyxy"),
                {7, 7 / 11.0F, 7, 7 / 11.0F}));
  CHECK(is_near(unity("ObjSpaceViewDir(float4(1, 0, 0, 1)).xyzz"), {-3.5, -2, -3, -3}));
  CHECK(is_near(unity("UnityObjectToWorldNormal(float3(6, 4, 0)).xyzz"), {0.6F, 0.8F, 0, 0}));
  CHECK(is_near(unity("UnityObjectToWorldDir(float3(2, 3, 0)).xyzz"), {0.8F, 0.6F, 0, 0}));
  CHECK(is_near(unity("UnityPixelSnap(float4(0.025, 0.025, 1, 2))"), {0.02F, 0.04F, 1, 2}));
}

TEST_CASE("UnityCG unpacks what it packs") {
  const EngineStage unity;
  CHECK(is_near(unity("DecodeFloatRGBA(EncodeFloatRGBA(0.3))"), {0.3F, 0.3F, 0.3F, 0.3F}));
  CHECK(
      is_near(unity("float4 o; DecodeDepthNormal(EncodeDepthNormal(0.3, float3(0.6, 0, 0.8)), o.w, "
                    "o.xyz); return o"),
              {0.6F, 0, 0.8F, 0.3F}));
  CHECK(is_near(unity("UnpackNormal(float4(0.8, 0.5, 1, 1)).xyzz"), {0.6F, 0, 0.8F, 0.8F}));
  CHECK(is_near(unity("UnpackNormal(float4(1, 0.5, 0, 0.8)).xyzz"), {0.6F, 0, 0.8F, 0.8F}));
  CHECK(unity("GammaToLinearSpace(0.5).x")[0] == Approx(0.214).margin(0.002));
  CHECK(unity("ShadeSH9(half4(0, 1, 0, 1)).x")[0] ==
        Approx(unity("UNITY_LIGHTMODEL_AMBIENT")[0]).margin(1e-4));
}

TEST_CASE("a draw may set Unity's light, and its fog under a keyword") {
  const std::string fogged =
      "float4 c = 1; UNITY_APPLY_FOG_COLOR(7.0, c, float4(0, 0, 0, 0)); return c";
  const std::string linear = std::string("#define FOG_LINEAR\n") + kBuiltInPipeline;
  CHECK(EngineStage{}(fogged) == Four{1, 1, 1, 1});
  CHECK(EngineStage{linear}(fogged) == Four{1, 1, 1, 1});
  CHECK(is_near(
      EngineStage{.header = linear, .params = {{"unity_FogParams", {0, 0, -0.1F, 1}}}}(fogged),
      {0.3F, 0.3F, 0.3F, 1}));
  CHECK(EngineStage{.params = {{"_WorldSpaceLightPos0", {5, 5, 5, 1}}}}(
            "WorldSpaceLightDir(float4(1, 0, 0, 1)).xyzz") == Four{2, 3, 2, 2});
}

TEST_CASE("procedural instancing runs the shader's own function") {
  const EngineStage unity{std::string("#define PROCEDURAL_INSTANCING_ON\n"
                                      "#define UNITY_INSTANCING_PROCEDURAL_FUNC place\n") +
                          kBuiltInPipeline +
                          "void place() { unity_ObjectToWorld._24 = unity_InstanceID; }"};
  CHECK(is_near(unity("appdata_img v = {float4(1, 0, 0, 1), 0, 0, instance}; "
                      "UNITY_SETUP_INSTANCE_ID(v); return UnityObjectToClipPos(v.vertex)"),
                {-1.5, 3, 6.6F, 7}));
}

TEST_CASE("URP finds a point again from its place on the screen and its depth") {
  const EngineStage urp{from_urp("Core.hlsl"), GENERATE(Convention::Unity, Convention::OpenGl)};
  CHECK(is_near(urp("float4 at = GetVertexPositionInputs(float3(1, 0, 0)).positionNDC; at /= at.w; "
                    "return ComputeWorldSpacePosition(at.xy, at.z, UNITY_MATRIX_I_VP).xyzz"),
                {3, 2, 3, 3}));
  CHECK(is_near(urp("LinearEyeDepth(float3(3, 2, 3), UNITY_MATRIX_V)"), {7, 7, 7, 7}));
  CHECK(is_near(urp("float3x3 frame = {0, 1, 0, 0, 0, 1, 1, 0, 0}; return TransformWorldToTangent("
                    "TransformTangentToWorld(float3(0.6, 0.8, 0), frame), frame).xyzz"),
                {0.6F, 0.8F, 0, 0}));
}

TEST_CASE("URP's colours and light") {
  EngineStage urp{from_urp("Lighting.hlsl")};
  CHECK(is_near(urp("HsvToRgb(float3(1.0 / 12, 1, 0.5)).xyzz"), {0.5, 0.25, 0, 0}));
  for (const char* color : {"0.9, 0.2, 0.4", "0.2, 0.9, 0.4", "0.4, 0.2, 0.9"}) {
    CHECK(urp(fmt::format("distance(HsvToRgb(RgbToHsv(float3({0}))), float3({0}))", color))[0] <
          1e-3);
  }
  CHECK(is_near(urp("SRGBToLinear(float4(0.5, 0.02, 1, 0.5))"), {0.214041F, 0.001548F, 1, 0.5}));

  // Head on and fully rough, the highlight's term is 1 / 6, and a dielectric reflects 4%.
  urp.params = {{"_MainLightPosition", {0, 1, 0, 0}}};
  urp.header += "#define UP float3(0, 1, 0)\n";
  const Four lit =
      urp("InputData at = (InputData)0; at.normalWS = at.viewDirectionWS = UP; "
          "return UniversalFragmentPBR(at, 0.5, 0, 0, 0, 0, float3(0, 0, 0.1), 1)");
  CHECK(lit[0] == Approx(0.5 * 0.96 + 0.04 / 6));
  CHECK(lit[2] == Approx(lit[0] + 0.1));
}

TEST_CASE("a shadow map that no draw gives is white, and shadows only what lies beyond it") {
  const EngineStage urp{
      from_urp("Shadows.hlsl") +
      "#define LIT(z) SAMPLE_TEXTURE2D_SHADOW(_MainLightShadowmapTexture, s, float3(0.3, 0.6, z))"};
  CHECK(urp("float4(LIT(0), LIT(1), LIT(1.01), MainLightRealtimeShadow(0))") == Four{1, 1, 0, 1});
}

TEST_CASE("a phase function scatters all of the light") {
  const EngineStage core{from_urp("VolumeRendering.hlsl")};
  for (const char* phase : {"RayleighPhaseFunction(", "HenyeyGreensteinPhaseFunction(0.4, ",
                            "CornetteShanksPhaseFunction(0.4, "}) {
    const Four mean = core(fmt::format(
        "float sum = 0; for (int i = 0; i < 100; ++i) sum += {}i / 50.0 - 0.99); return sum / 100",
        phase));
    CHECK(mean[0] * 4 * std::numbers::pi == Approx(1).margin(0.005));
  }
}

TEST_CASE("three.js's and OpenGL's names need no declaration") {
  const EngineStage gl{.convention = Convention::OpenGl};
  CHECK(is_near(gl.glsl("", "projectionMatrix * modelViewMatrix * vec4(position, 1.)"),
                {1.5, 2, 6.2F, 7}));
  CHECK(is_near(gl.glsl("", "ftransform()"), {1.5, 2, 6.2F, 7}));
  CHECK(
      is_near(gl.glsl("", "vec4(normalMatrix * vec3(1, 1, 0), isOrthographic)"), {0, 1, -0.5, 0}));
  CHECK(is_near(gl.glsl("#include <packing>",
                        "vec4(perspectiveDepthToViewZ(6.6 / 7., 1., 11.), "
                        "viewZToPerspectiveDepth(-7., 1., 11.), "
                        "unpackRGBAToDepth(packDepthToRGBA(0.3)), 0)"),
                {-7, 6.6F / 7, 0.3F, 0}));
}

TEST_CASE("an engine's feature that is not modelled is refused by name") {
  CHECK_THROWS_WITH(EngineStage{}.glsl("#define USE_FOG\n#include <fog_pars_vertex>", "vec4(0)"),
                    Contains("the fog of three.js is not supported"));
  CHECK_THROWS_WITH(EngineStage{"#define LIGHTMAP_ON\n" + from_urp("Lighting.hlsl")}("0"),
                    Contains("light maps are not supported"));
}

}  // namespace
}  // namespace plumbline::test::compiled
