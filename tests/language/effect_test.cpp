#include "tests/language/read_text.hpp"

namespace plumbline::test::reading {
namespace {

std::string effect_with(const std::string& settings, const std::string& globals = "") {
  return globals + "\ntechnique T { pass P { PixelShader = compile ps_2_0 PS();\n" + settings +
         " } }";
}

DrawState state_of_settings(const std::string& settings, const std::string& globals = "",
                            const ShaderRequest& request = {}) {
  return ReadText("a.fx", effect_with(settings, globals), request).pass().info.state;
}

TEST_CASE("effects: only plain declarations are left in the code", "[effect]") {
  const ReadText read("a.fx", effect_with("", R"(
    texture T < string name = "a;b"; >;
    sampler A : register(s1) = sampler_state { Texture = <T>; }, B;
    SamplerState C { Filter = MIN_MAG_MIP_POINT; };
    BlendState Adding { BlendEnable[0] = TRUE; };
    PixelShader All[] = { compile ps_2_0 PS() };
    float4 VertexShader(sampler s) { return technique; }
    technique10 U < int order = 1; > { pass < bool b = true; > {} })"),
                      {.technique = "T"});
  CHECK(
      own_code(read.pass().fragment) ==
      "texture T < string name = \"a;b\" ; > ; sampler A : register ( s1 ) , B ; SamplerState C ; "
      "float4 VertexShader ( sampler s ) { return technique ; }");
  CHECK(read.shader.description.techniques == Strings{"U", "T"});
}

TEST_CASE("effects: techniques, passes and their shaders", "[effect]") {
  const std::string text = R"(
    int Index = 1; int Table[3] = { 1, 0, 1 };
    VertexShader Array[2] = { compile vs_2_0 V0(), compile vs_2_0 V1() };
    technique Empty {}
    technique First {
      pass A { vertexshader = (Array[Table[Index]]); PixelShader = compile ps_2_0 P(2, f(1, 2)); ZEnable = false; }
      pass { PixelShader = compile ps_2_0 Q(); } }
    technique11 Second { pass B {
      SetVertexShader(CompileShader(vs_5_0, V2(true))); SetGeometryShader(NULL);
      SetPixelShader(CompileShader(ps_5_0, R())); } })";
  const ReadText first("a.fx", text);
  REQUIRE(first.drawn() == Strings{"A", "1"});
  CHECK(first.pass(0).is_effect);
  CHECK(first.pass(0).vertex->entries == Strings{"V0"});
  CHECK(spelling(first.pass(0).fragment->arguments) == "2, f(1, 2)");
  CHECK(first.pass(1).vertex->entries == Strings{"V0"});
  CHECK(first.pass(1).fragment->entries == Strings{"Q"});
  CHECK(first.pass(1).info.state.ztest == DepthTest::Always);

  CHECK(ReadText("a.fx", text, {.pass = "1"}).pass().info.state == DrawState{});
  CHECK(ReadText("a.fx", text, {.numbers = {{"Index", 2}}}).pass().vertex->entries ==
        Strings{"V1"});
  CHECK(ReadText("a.fx", text, {.technique = "second"}).pass().vertex->entries == Strings{"V2"});
  CHECK_THROWS_WITH(ReadText("a.fx", text, {.technique = "Secnd"}), Contains("mean 'Second'"));
  CHECK_THROWS_WITH(ReadText("a.fx", text, {.numbers = {{"Index", 3}}}),
                    Contains("the index is 3, but 'Table' has 3 elements"));
}

TEST_CASE("effects: Direct3D 9's states", "[effect]") {
  using enum BlendFactor;
  CHECK(state_of_settings("CullMode = CCW; Lighting = false; FillMode = Solid;") == DrawState{});
  CHECK(state_of_settings("CullMode = cw;").cull == Cull::Front);
  CHECK(ReadText("a.fx", effect_with("PointSpriteEnable = true;")).pass().has_point_sprites);
  CHECK(state_of_settings("SrcBlend = SRCALPHA; DestBlend = 6;").blend ==
        Blend{{SrcAlpha, OneMinusSrcAlpha}});
  CHECK(state_of_settings("AlphaBlendEnable = <On>; DestBlend = One;", "bool On = false;").blend ==
        Blend{});
  CHECK(state_of_settings("AlphaBlendEnable = (On); DestBlend = One;", "bool On = false;",
                          {.numbers = {{"On", 1}}})
            .blend == Blend{{One, One}});
  const DrawState state = state_of_settings(R"(
    AlphaBlendEnable = TRUE; SrcBlend = BlendFactor; DestBlend = D3DBLEND_ONE; BlendOp = RevSubtract;
    SeparateAlphaBlendEnable = true; SrcBlendAlpha = Zero; BlendFactor = 0xFF0000FF;
    ZFunc = Greater; ZWriteEnable = 0; ColorWriteEnable = RED | ALPHA; DepthBias = -0.5;
    SlopeScaleDepthBias = 2.0f; StencilEnable = true; StencilRef = 1 << 2; StencilMask = 0xFFFFFFFF;
    StencilFunc = NotEqual; StencilPass = Incr;)");
  CHECK(state.blend ==
        Blend{{ConstantColor, One}, {Zero, Zero}, BlendOp::ReverseSubtract, BlendOp::Add});
  CHECK(state.blend_color == std::array<float, 4>{0, 0, 1, 1});
  CHECK(state.ztest == DepthTest::Greater);
  CHECK_FALSE(state.zwrite);
  CHECK(state.color_mask == std::array{true, false, false, true});
  CHECK(state.depth_offset == DepthOffset{2, -(1 << 23)});
  CHECK(state.stencil == Stencil{4, 255, 255, {DepthTest::NotEqual, StencilOp::IncrWrap}});
}

TEST_CASE("effects: Direct3D 10's state blocks", "[effect]") {
  const DrawState state = state_of_settings(
      "SetBlendState(B, float4(0.5f, 0, 0, 0), 0xffffffff); SetDepthStencilState(D, 9); "
      "SetRasterizerState(R);",
      R"(BlendState B { BlendEnable[0] = TRUE; BlendEnable[1] = FALSE; SrcBlend = SRC_ALPHA;
                        DestBlend = INV_SRC_ALPHA; RenderTargetWriteMask[0] = 0x07; };
         DepthStencilState D { DepthWriteMask = ZERO; StencilEnable = true; BackFaceStencilFail = INVERT; };
         RasterizerState R { CullMode = FRONT; FrontCounterClockwise = true; DepthBias = 100; };)");
  CHECK(state.blend == Blend{{BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha}, {}});
  CHECK(state.blend_color[0] == 0.5F);
  CHECK(state.color_mask == std::array{true, true, true, false});
  CHECK(state.ztest == DepthTest::Less);
  CHECK_FALSE(state.zwrite);
  CHECK(state.stencil == Stencil{9, 255, 255, {}, {.fail = StencilOp::Invert}});
  CHECK(state.cull == Cull::Front);
  CHECK(state.front_face == FrontFace::CounterClockwise);
  CHECK(state.depth_offset.units == 100);
}

TEST_CASE("effects: samplers' filters", "[effect]") {
  const auto [settings, filter, warning] = GENERATE(table<std::string, Filter, std::string>({
      {"MinFilter = Linear; MagFilter = Linear; MipFilter = None;", Filter::Bilinear, ""},
      {"minfilter = POINT; mipfilter = linear", Filter::NearestMipLinear, ""},
      {"Filter = Linear;", Filter::Trilinear, ""},
      {"Filter = MIN_MAG_LINEAR_MIP_POINT;", Filter::BilinearMipNearest, ""},
      {"Filter = MIN_MAG_MIP_POINT;", Filter::NearestMipNearest, ""},
      {"MinFilter = LinearMipMapLinear;", Filter::Trilinear, ""},
      {"Filter = ANISOTROPIC;", Filter::Trilinear, "anisotropic filtering is not supported"},
      {"MinFilter = Linear; MagFilter = Point;", Filter::Nearest, "differs from the MagFilter"},
      {"MagFilter = Linear; MipLodBias = -1;", Filter::Bilinear, "MipLodBias is not supported"},
  }));
  INFO(settings);
  const ReadText read("a.hlsl", "sampler S = sampler_state { " + settings + " }; float f() { S; }");
  CHECK(read.pass().samplers.at("S").state.filter == filter);
  CHECK_THAT(read.warnings(), Contains(warning));
  CHECK(read.warnings().empty() == warning.empty());
}

TEST_CASE("effects: samplers' textures and wraps, also from a pass", "[effect]") {
  const ReadText read("a.fx", effect_with("AddressU[2] = Mirror; Texture[2] = <U>;", R"(
    sampler A = sampler_state { Texture = (T); AddressU = Clamp; AddressV = Border; BorderColor = 0x00FF0000; };
    sampler B : register(s2);
    sampler Idle = sampler_state { Texture = <V>; AddressU = MirrorOnce; };
    float4 PS() { A; B; })"));
  const auto& samplers = read.pass().samplers;
  CHECK(samplers.at("A").texture == "T");
  CHECK(samplers.at("A").state ==
        SamplerState{{}, {Wrap::Clamp, Wrap::Border, {}}, std::array<float, 4>{1, 0, 0, 0}});
  CHECK(samplers.at("B").texture == "U");
  CHECK(samplers.at("B").state.wrap[0] == Wrap::Mirror);
  CHECK(samplers.at("Idle").texture == "V");
}

TEST_CASE("effects: a pixel shader alone draws the mesh, with its uv and colour", "[effect]") {
  const std::string function = R"((float4 color : COLOR0, float2 uv : TEXCOORD0) : COLOR0 {
    return float4(color.g, 0.8 * uv.x, 0, color.a); })";
  const Pixel drawn{102, 102, 0, 204};
  CHECK(middle_pixel("a.fx", effect_with("", "float4 PS" + function)) == drawn);
  CHECK(middle_pixel("a.hlsl", "float4 main" + function) == drawn);
  const auto with_alpha_test = [&](const std::string& reference) {
    return middle_pixel(
        "a.fx",
        effect_with("AlphaTestEnable = true; AlphaFunc = Greater; AlphaRef = " + reference + ";",
                    "float4 PS" + function));
  };
  CHECK(with_alpha_test("200") == drawn);
  CHECK(with_alpha_test("210") == Pixel{51, 51, 51, 255});
}

TEST_CASE("effects: mistakes and what is not supported are named", "[effect]") {
  const auto [settings, message] = GENERATE(table<std::string, std::string>({
      {"ZEnabl = true;",
       "a.fx:3:1: unknown or unsupported state 'ZEnabl'; did you mean 'ZEnable'?"},
      {"FillMode = Wireframe;", "unsupported FillMode 'Wireframe'"},
      {"ZEnable = true\nCullMode = None;", "4:1: expected ';' before this"},
      {"ZEnable = yes;", "expected a number, true or false, not 'yes'"},
      {"ZEnable = <Loop>;", "defined by itself"},
      {"ZEnable = ;", "'ZEnable' needs a value"},
      {"SetBlendState(Gone, 0, 255);", "unknown state block 'Gone'"},
      {"SetGeometryShader(CompileShader(gs_4_0, G()));", "geometry shaders are not supported"},
      {"SetHullShader(CompileShader(hs_5_0, H()));", "tessellation"},
      {"VertexShader = asm { mov r0, v0 };", "assembly are not supported"},
      {"PixelShader = NULL;", "this pass has no pixel shader"},
  }));
  CHECK_THROWS_WITH(ReadText("a.fx", effect_with(settings, "int Loop = Loop + 1;")),
                    Contains(message));
}

}  // namespace
}  // namespace plumbline::test::reading
