#include "tests/language/read_text.hpp"

namespace plumbline::test::reading {
namespace {

std::string shader_with(const std::string& subshader, const std::string& properties = "") {
  return "Shader \"Test\" {\nProperties { " + properties + " }\nSubShader {\n" + subshader +
         "\n}\n}";
}

std::string pass_with_code(const std::string& code) {
  return "Pass {\nHLSLPROGRAM\n" + code + "\nENDHLSL\n}\n";
}

std::string pass_for_light_mode(const std::string& mode) {
  return "Pass { Name \"" + mode + "\" Tags { \"LightMode\" = \"" + mode + "\" } }\n";
}

DrawState state_of_commands(const std::string& commands, const ShaderRequest& request = {}) {
  const std::string text = shader_with("Pass { " + commands + " }", "_N (\"\", Float) = 2");
  return ReadText("a.shader", text, request).pass().info.state;
}

TEST_CASE("ShaderLab: properties", "[shaderlab]") {
  const ReadText read("a.shader", shader_with("Pass {}", R"(
    [Header(Don't (ever) care)] [HDR] _Tint ("Tint", color) = (1, .5, -0.25f)
    [PowerSlider(3)] _Power ("Power", Range(-1, 4e1)) = 2
    [MainTexture][NoScaleOffset] _Albedo ("Albedo", 2D) = "bump" {}
    _Sky ("Sky", CUBE) = "" { TexGen CubeReflect }
    _Power ("Again", Int) = 7)"));
  const auto& properties = read.shader.description.properties;
  REQUIRE(properties.size() == 4);
  CHECK(properties[0].is_color);
  CHECK(properties[0].value == std::vector<float>{1, 0.5, -0.25, 1});
  CHECK(properties[1].label == "Power");
  CHECK(properties[1].value == std::vector<float>{2});
  CHECK(properties[1].range == std::array<float, 2>{-1, 40});
  CHECK(properties[2].is_main_texture);
  CHECK(properties[2].fallback == Rgba8{128, 128, 255, 255});
  CHECK(properties[3].value.empty());
  CHECK(properties[3].fallback == Rgba8{128, 128, 128, 128});
}

TEST_CASE("ShaderLab: render state", "[shaderlab]") {
  using enum BlendFactor;
  CHECK(state_of_commands("LOD 100 Fog { Mode Off } Lighting Off") == DrawState{});
  CHECK(state_of_commands("blend srcalpha one, zero DstAlpha BlendOp RevSub, Max").blend ==
        Blend{{SrcAlpha, One}, {Zero, DstAlpha}, BlendOp::ReverseSubtract, BlendOp::Max});
  CHECK(state_of_commands("Blend 0 One One Blend 1 Off").blend == Blend{{One, One}});
  CHECK(state_of_commands("Blend One One Blend Off BlendOp Min").blend == Blend{});
  const DrawState state = state_of_commands(
      "Cull Front ZTest GEqual ZWrite Off Offset -1, -2.5 ColorMask RB ColorMask 0 1 AlphaToMask "
      "On "
      "Stencil { Ref 3 ReadMask 7 WriteMask 1 Comp Equal Pass IncrWrap ZFailBack Invert }");
  CHECK(state.cull == Cull::Front);
  CHECK(state.ztest == DepthTest::GEqual);
  CHECK_FALSE(state.zwrite);
  CHECK(state.depth_offset == DepthOffset{-1, -2.5});
  CHECK(state.color_mask == std::array{true, false, true, false});
  CHECK(state.alpha_to_coverage);
  CHECK(state.stencil ==
        Stencil{3,
                7,
                1,
                {DepthTest::Equal, StencilOp::IncrWrap},
                {DepthTest::Equal, StencilOp::IncrWrap, StencilOp::Keep, StencilOp::Invert}});
}

TEST_CASE("ShaderLab: state from properties has Unity's numbers", "[shaderlab]") {
  const std::string commands =
      "Blend [_Src] [_N] Cull [_N] ZTest [_N] ZWrite [_Z] ColorMask [_N] Stencil { Pass [_N] }";
  const DrawState usual = state_of_commands(commands, {.numbers = {{"_Src", 10}}});
  CHECK(usual.blend.color == BlendFactors{BlendFactor::OneMinusSrcAlpha, BlendFactor::DstColor});
  CHECK(usual.cull == Cull::Back);
  CHECK(usual.ztest == DepthTest::Less);
  CHECK_FALSE(usual.zwrite);
  CHECK(usual.color_mask == std::array{false, false, true, false});
  CHECK(usual.stencil.front.pass == StencilOp::Replace);
  CHECK(state_of_commands(commands, {.numbers = {{"_N", 1}}}).cull == Cull::Front);
  CHECK_THROWS_WITH(state_of_commands("Cull [_N]", {.numbers = {{"_N", 3}}}),
                    Contains("4:13: 3 is not a cull mode"));

  const ReadText read("a.shader", shader_with("Pass { ZWrite [_Z] }"));
  CHECK(read.shader.description.numbers_read == std::set<std::string>{"_Z"});
  CHECK_THAT(read.warnings(), Contains("no property is named '_Z'"));
}

TEST_CASE("ShaderLab: passes inherit state and include blocks", "[shaderlab]") {
  const ReadText read("a.shader", R"(Shader "A" {
    HLSLINCLUDE outer ENDHLSL
    Category { Cull Off ZWrite Off
      SubShader { ZWrite On CGINCLUDE for_cg ENDCG
        Pass { HLSLPROGRAM first // ENDHLSL
          #pragma vertex v
          ENDHLSL }
        Pass { Cull Front HLSLINCLUDE inner ENDHLSL HLSLPROGRAM second ENDHLSL } }
      SubShader { HLSLINCLUDE other ENDHLSL Pass {} } }
    Fallback "Diffuse" CustomEditor "E" })");
  REQUIRE(read.drawn() == Strings{"0", "1"});
  CHECK(own_code(read.pass(0).vertex) == "outer inner first");
  CHECK(read.pass(0).vertex->entries == Strings{"v"});
  CHECK(read.pass(0).vertex->tokens == read.pass(0).fragment->tokens);
  CHECK(own_code(read.pass(1).fragment) == "outer inner second");
  CHECK(read.pass(0).info.state == DrawState{.cull = Cull::Off});
  CHECK(read.pass(1).info.state == DrawState{.cull = Cull::Front});
}

TEST_CASE("ShaderLab: the passes that are drawn", "[shaderlab]") {
  const auto text_of = [](const Strings& modes) {
    std::string passes;
    for (const std::string& mode : modes) passes += pass_for_light_mode(mode);
    return shader_with(passes);
  };
  const std::string lit =
      text_of({"ShadowCaster", "ForwardBase", "Vertex", "ForwardAdd", "Always"});
  const ReadText read("a.shader", lit);
  CHECK(read.drawn() == Strings{"ForwardBase", "Always"});
  CHECK(read.shader.description.pass_names.size() == 5);
  CHECK_THAT(read.warnings(), Contains("Draw it with pass = \"ForwardAdd\""));
  CHECK(ReadText("a.shader", lit, {.pass = "shadowcaster"}).drawn() == Strings{"ShadowCaster"});
  CHECK(ReadText("a.shader", lit, {.pass = "3"}).drawn() == Strings{"ForwardAdd"});
  CHECK_THROWS_WITH(ReadText("a.shader", lit, {.pass = "Alway"}), Contains("mean 'Always'"));
  CHECK(ReadText("a.shader", text_of({"Universal2D", "UniversalForward", "DepthOnly"})).drawn() ==
        Strings{"UniversalForward"});
  CHECK(ReadText("a.shader", text_of({"Meta", "Mine"})).drawn() == Strings{"Mine"});
  CHECK_THROWS_WITH(ReadText("a.shader", text_of({"Deferred"})), Contains("no pass here draws"));
}

TEST_CASE("ShaderLab: the first usable SubShader is drawn", "[shaderlab]") {
  const std::string first =
      GENERATE(pass_with_code("#pragma geometry g"), pass_for_light_mode("Meta"),
               std::string(R"(Tags { "RenderPipeline" = "HDRenderPipeline" } Pass {})"));
  const ReadText read("a.shader", shader_with(first + "} SubShader { Pass { Name \"Later\" }"));
  CHECK(read.drawn() == Strings{"Later"});
  CHECK_THAT(read.warnings(), Contains("a.shader:3:1: this SubShader"));
}

TEST_CASE("ShaderLab: GrabPass and UsePass", "[shaderlab]") {
  const ReadText grabs("a.shader", shader_with("Pass {} GrabPass { \"_Behind\" } Pass {} Pass {}"));
  CHECK(grabs.pass(1).grab_textures == Strings{"_GrabTexture", "_Behind"});
  CHECK(grabs.shader.passes[1].passes_since_grab == 0);
  CHECK(grabs.shader.passes[2].passes_since_grab == 1);

  const TempDir folder;
  folder.write("Assets/Lib/Toon.shader",
               shader_with("Cull Front Pass {} Pass { Name \"Outline\" }"));
  const auto using_pass = [&](const std::string& path) {
    const auto file = folder.write(
        "Assets/Fx/a.shader",
        R"(Shader "A" { SubShader { UsePass "Lit/ShadowCaster" UsePass ")" + path + "\" } }");
    return ReadText("", "", {file, file}).pass().info.state.cull;
  };
  CHECK(using_pass("Test/OUTLINE") == Cull::Front);
  CHECK_THROWS_WITH(using_pass("Test/RIM"), Contains("has no pass named 'RIM'"));
  CHECK_THROWS_WITH(using_pass("Gone/RIM"), Contains("needs the shader 'Gone'"));
  CHECK_THROWS_WITH(using_pass("A/SELF"), Contains("has no pass named 'SELF'"));
}

TEST_CASE("ShaderLab: keywords", "[shaderlab]") {
  const std::string text =
      shader_with(pass_with_code(R"(
    #pragma multi_compile A B
    #pragma multi_compile_local_fragment __ C
    #pragma shader_feature_local _GLOW_ON
    #pragma shader_feature _MODE_ADD _MODE_SOFT_ADD
    #pragma multi_compile_particles
    #pragma target 3.5
    A B C _GLOW_ON _MODE_ADD _MODE_SOFT_ADD SOFTPARTICLES_ON SHADER_TARGET)"),
                  R"([Toggle] _Glow ("", Float) = 1 [Toggle(C)] _C ("", Float) = 0
    [KeywordEnum(Add, Soft Add)] _Mode ("", Float) = 0)");
  const auto values = [&](const ShaderRequest& request) {
    return own_code(ReadText("a.shader", text, request).pass().vertex);
  };
  CHECK(values({}) == "1 0 0 1 1 0 0 35");
  CHECK(values({.keywords = {"B", "C", "SOFTPARTICLES_ON"}}) == "0 1 1 1 1 0 1 35");
  CHECK(values({.numbers = {{"_Glow", 0}, {"_Mode", 1}}}) == "1 0 0 0 0 1 0 35");
  CHECK(values({.keywords = {"_MODE_ADD"}, .numbers = {{"_Mode", 1}}}) == "1 0 0 1 1 0 0 35");

  const ReadText read("a.shader", text, {.keywords = {"_GLOW_OM"}, .numbers = {{"_C", 1}}});
  CHECK(read.shader.description.keyword_sets.at(1) == Strings{"", "C"});
  CHECK_THAT(read.warnings(), Contains("keyword '_GLOW_OM'; did you mean '_GLOW_ON'?"));
  CHECK_THAT(read.warnings(), Contains("it is on only with keywords = [\"C\"]"));
}

TEST_CASE("ShaderLab: a pass that tests its stage is preprocessed for each", "[shaderlab]") {
  const ReadText hlsl(
      "a.shader", shader_with(pass_with_code("#ifdef SHADER_STAGE_FRAGMENT\nf\n#else\nv\n#endif")));
  CHECK(own_code(hlsl.pass().vertex) + own_code(hlsl.pass().fragment) == "vf");
  CHECK(middle_pixel("a.shader", shader_with(R"(Pass { GLSLPROGRAM
    #ifdef VERTEX
    void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; }
    #else
    void main() { gl_FragColor = vec4(0.0, 1.0, 0.0, 1.0); }
    #endif
    ENDGLSL })")) == Pixel{0, 255, 0, 255});
}

TEST_CASE("ShaderLab: fixed-function passes", "[shaderlab]") {
  // The primary colour is (1, 0.4, 0, 0.8), and the texture is white.
  const auto [commands, pixel] = GENERATE(table<std::string, Pixel>({
      {"", {255, 102, 0, 204}},
      {"Color [_Color]", {51, 102, 153, 102}},
      {"Color (0, [_Half], 1, 1) SetTexture [_MainTex]", {0, 153, 255, 255}},
      {"SetTexture [_MainTex] { constantColor [_Color] combine constant * primary double }",
       {102, 82, 0, 163}},
      {"SetTexture [_MainTex] { combine one - primary, texture }", {0, 153, 255, 255}},
      {"SetTexture [_MainTex] { combine texture - primary alpha }", {51, 51, 51, 51}},
      {"SetTexture [_MainTex] { constantColor [_Color] combine texture lerp (constant) primary }",
       {255, 163, 102, 224}},
      {"SetTexture [_MainTex] { constantColor [_Color] combine constant }"
       "SetTexture [_MainTex] { combine previous * primary + previous, previous quad }",
       {102, 143, 153, 255}},
      {"AlphaTest Greater [_Half]", {255, 102, 0, 204}},
      {"AlphaTest Less 0.7", {51, 51, 51, 255}},
      // Emission, half of the ambient 0.2, and half of the main light's cosine of 0.5567.
      {"Lighting On Material { Emission (0.2, 0, 0, 0) Ambient (0, 0.8, 0, 0) Diffuse (0, 0, 1, 1) "
       "}",
       {51, 20, 71, 255}},
      {"Lighting On ColorMaterial Emission SeparateSpecular On "
       "Material { Specular (0, 0, 0.8, 0) Shininess 0 } SetTexture [_MainTex] { combine primary * "
       "primary }",
       {255, 41, 102, 255}},
  }));
  INFO(commands);
  CHECK(middle_pixel("a.shader", shader_with("Pass { " + commands + " }", R"(
    _MainTex ("", 2D) = "white" {} _Color ("", Color) = (0.2, 0.4, 0.6, 0.4)
    _Half ("", Float) = 0.6)")) == pixel);
}

TEST_CASE("ShaderLab: a fixed-function pass's code lies on the user's lines", "[shaderlab]") {
  const ReadText read("a.shader",
                      shader_with("Pass {\nSetTexture [_T] {\ncombine texture quad } }"));
  const auto place_of = [&](std::string_view word) {
    const auto& tokens = *read.pass().fragment->tokens;
    return place_text(std::find_if(tokens.rbegin(), tokens.rend(), [&](const auto& t) {
                        return t.text == word;
                      })->location);
  };
  CHECK(place_of("_T") == "a.shader:5:12");
  CHECK(place_of("4") == "a.shader:6:1");
}

TEST_CASE("ShaderLab: mistakes and what is not supported are named", "[shaderlab]") {
  const auto [subshader, message] = GENERATE(table<std::string, std::string>({
      {"CGPROGRAM\n#pragma surface surf Lambert\nENDCG", "5:9: surface shaders are not supported"},
      {pass_with_code("#pragma geometry g\n#include \"gone\""), "geometry shaders are not"},
      {pass_with_code("#if 1\n#pragma hull h\n#endif"), "tessellation"},
      {"Pass { Blend One SrcAlfa }",
       "4:18: unknown blend factor 'SrcAlfa'; did you mean 'SrcAlpha'?"},
      {"Pass { BlendOp Multiply }", "unknown blend operation 'Multiply'"},
      {"Pass { ZWrit Off }", "did you mean 'ZWrite'?"},
      {"Pass { ZWrite Maybe }", "expected On or Off"},
      {"Pass { Stencil { Ref 256 } }", "256 is not a number from 0 to 255"},
      {"Pass { Conservative True }", "conservative rasterization is not supported"},
      {"Pass { CGPROGRAM }", "4:8: this CGPROGRAM has no ENDCG"},
      {"Pass { Pass {} }", "'Pass' belongs directly in a SubShader"},
      {"Pass { Cull Off", "has no closing '}'"},
      {"Pass { Offset 1\xEF\xBC\x8C 1 }", "a full-width comma"},
      {"Pass { Program \"vp\" {} }", "a shader that Unity has compiled"},
      {repeated("Pass {}", 65), "limited to 64"},
      {"}" + repeated("Category {", 300), "200 deep"},
  }));
  CHECK_THROWS_WITH(ReadText("a.shader", shader_with(subshader)), Contains(message));
}

}  // namespace
}  // namespace plumbline::test::reading
