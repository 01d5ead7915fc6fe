// Shader files in scenes.
#include <plumbline/render.hpp>

#include "rasterizer/pixels/texture.hpp"
#include "tests/scenes/helpers.hpp"

namespace plumbline::test {
namespace {

using Floats = std::vector<float>;

constexpr std::string_view kTypedHlsl = R"(
struct Spark { float3 at; int kind; float4 tint; };
bool Lit; int Steps; uint Seed; int2 Cell; float Gain = 2; float3 Glow; float4 Plane, Tint;
float2x3 Turn; float Weights[3] = {7, 8, 9}; float2 Taps[2]; Spark Lead; float Unread;
float3 Viewer;
StructuredBuffer<Spark> Sparks;
samplerCUBE Sky; sampler3D Fog; sampler2D Spare;
float4 vert(float4 p : POSITION, float unread : TEXCOORD3) : SV_Position { return float4(p.xy * 2, 0.5, 1); }
float4 frag() : SV_Target {
  return Lit + Steps + Seed + Cell.x + Gain + Glow.x + Plane + Tint + Turn[1][0] + Weights[1] +
         Taps[1].x + Lead.kind + Sparks[0].tint + Viewer.x + texCUBE(Sky, Glow) + tex3D(Fog, Glow);
}
float4 red() : SV_Target { return float4(1, 0, 0, 1); }
)";

constexpr std::string_view kTwoPassShader = R"(Shader "Two" {
  Properties {
    _Color ("Colour", Color) = (1, 1, 1, 1)
    _Wind ("Wind", Vector) = (1, 2, 3, 4)
    _Cull ("Cull", Float) = 2
    _Gain ("Gain", Float) = 1
    _MainTex ("Main", 2D) = "white" {}
  }
  CGINCLUDE
  float4 _Color, _Wind; float _Gain; sampler2D _MainTex, _GrabTexture;
  float4 vert(float4 p : POSITION) : SV_Position { return float4(p.xy * 2, 0.5, 1); }
  ENDCG
  SubShader {
    GrabPass {}
    Pass {
      Name "FILL"
      Cull [_Cull] Blend One One BlendOp Max
      CGPROGRAM
      #pragma vertex vert
      #pragma fragment frag
      #pragma multi_compile _ DARK_ON
      float4 frag() : SV_Target {
      #ifdef DARK_ON
        return 0;
      #endif
        return _Color * _Gain * _Wind.x * tex2D(_MainTex, 0);
      }
      ENDCG
    }
    Pass {
      Name "ECHO"
      ColorMask G
      CGPROGRAM
      #pragma vertex vert
      #pragma fragment frag
      float4 frag() : SV_Target { return tex2D(_GrabTexture, 0.5).b; }
      ENDCG
    }
  }
})";

constexpr std::string_view kSampledEffect = R"(
texture First, Second;
sampler FirstSampler = sampler_state { Texture = <First>; MinFilter = Point; MagFilter = Point; MipFilter = None; AddressU = Mirror; AddressV = Mirror; };
sampler SecondSampler = sampler_state { Texture = <Second>; MinFilter = Point; MagFilter = Point; MipFilter = None; AddressU = Mirror; AddressV = Mirror; };
float4 VS(float4 p : POSITION) : POSITION { return float4(p.xy * 2, 0.5, 1); }
float4 Both() : COLOR { return tex2D(FirstSampler, 0.5) * tex2D(SecondSampler, 0.5); }
float4 Green() : COLOR { return float4(0, 1, 0, 1); }
technique Textured { pass { VertexShader = compile vs_2_0 VS(); PixelShader = compile ps_2_0 Both(); } }
technique Plain { pass { VertexShader = compile vs_2_0 VS(); PixelShader = compile ps_2_0 Green(); } }
)";

/// A draw's own keys start on line 9.
class ShaderFolder : public TempDir {
 public:
  ShaderFolder() {
    write("typed.hlsl", kTypedHlsl);
    write("two.shader", kTwoPassShader);
    write("sampled.fx", kSampledEffect);
    save_png(*this / "a.png", Image(1, 1, {1, 2, 3, 4}));
    save_png(*this / "b.png", Image(2, 2));
  }

  detail::SceneFile file(const std::string& shader, const std::string& keys) const {
    return {*this / "s.toml", replaced(kQuad, "unlit", shader) + keys, builtin_catalog()};
  }
  std::vector<Draw> draws(const std::string& shader, const std::string& keys,
                          const Settings& settings = {}) const {
    return file(shader, keys).scene(settings).draws;
  }
  Rgba8 pixel(const std::string& shader, const std::string& keys) const {
    return render(file(shader, keys).scene()).image.at(4, 2);
  }
};

}  // namespace

TEST_CASE("a param is read by its uniform's type") {
  const Draw draw = ShaderFolder().draws("typed.hlsl", R"([draw.params]
      Lit = true
      Steps = -3
      Seed = 4294967295
      Cell = [1, 2]
      Glow = "#ff0000"
      Tint = [0, 1, 0]
      Turn = [[1, 2, 3], [4, 5, 6]]
      Taps = [[1, 2], [3, 4]]
      Lead = { kind = 2, tint = "#00ff00" }
      Sparks = [{ at = [1, 2, 3] }, { kind = 1 }]
      Viewer = "eye"
      Unread = 1)")[0];
  CHECK(draw.params.at("Lit") == Floats{1});
  CHECK(draw.params.at("Steps") == Floats{-3});
  CHECK(draw.params.contains("Seed#remainder"));
  CHECK(draw.params.at("Cell") == Floats{1, 2});
  CHECK(draw.params.at("Glow") == Floats{1, 0, 0});
  CHECK(draw.params.at("Tint") == Floats{0, 1, 0, 1});
  CHECK(draw.params.at("Turn") == Floats{1, 2, 3, 4, 5, 6});
  CHECK(draw.params.at("Taps") == Floats{1, 2, 3, 4});
  CHECK(draw.params.at("Lead") == Floats{0, 0, 0, 2, 0, 1, 0, 1});
  CHECK(draw.params.at("Sparks") == Floats{1, 2, 3, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0});
  CHECK_FALSE(draw.params.contains("Viewer"));
  CHECK(draw.warnings.empty());
}

TEST_CASE("what a param leaves out keeps the file's default") {
  const ShaderFolder folder;
  const Draw parts = folder.draws(
      "typed.hlsl", "",
      {"draw.0.params.Weights.1=0", "draw.0.params.Turn.1.z=5", "draw.0.params.Lead.at.y=2"})[0];
  CHECK(parts.params.at("Weights") == Floats{7, 0, 9});
  CHECK(parts.params.at("Turn") == Floats{0, 0, 0, 0, 0, 5});
  CHECK(parts.params.at("Lead")[1] == 2);
  const Draw start = folder.draws("typed.hlsl", "params.Weights = [1]")[0];
  CHECK(start.params.at("Weights") == Floats{1, 8, 9});
  CHECK_THAT(start.warnings.at(0), Contains("only the first 1"));
  const Draw lab = folder.draws(
      "two.shader",
      "params = { _Wind = [5, 6], _Color = [0, 0, 1], _Gain = true, _MainTex_ST = [1, 1, 0, 0] }")
                       [0];
  CHECK(lab.params.at("_Wind") == Floats{5, 6, 3, 4});
  CHECK(lab.params.at("_Color") == Floats{0, 0, 1, 1});
  CHECK(lab.params.at("_Gain") == Floats{1});
}

TEST_CASE("each pass is a draw, with the draw's keys over the file's state") {
  const ShaderFolder folder;
  const std::vector<Draw> draws =
      folder.draws("two.shader", "name = 'halo'\nblend = 'Zero One'\nposition = [1, 0, 0]");
  REQUIRE(draws.size() == 2);
  CHECK(draws[0].name == "halo");
  CHECK(draws[1].name == "halo#ECHO");
  CHECK(draws[0].mesh == draws[1].mesh);
  CHECK(draws[1].position.x == 1);
  CHECK(draws[0].state.blend.color_op == BlendOp::Max);
  CHECK(draws[1].state.blend.color == BlendFactors{BlendFactor::Zero, BlendFactor::One});
  CHECK(folder.draws("two.shader", "blend = 'off'")[0].state.blend == Blend{});
  CHECK(folder.draws("two.shader", "params._Cull = 0")[0].state.cull == Cull::Off);
  // The second pass reads the blue from before the first.
  CHECK(folder.pixel("two.shader", "") == Rgba8{255, 0, 255, 255});
  CHECK(folder.pixel("two.shader", "pass = 'FILL'") == Rgba8{255, 255, 255, 255});
  CHECK(folder.pixel("two.shader", "pass = 'FILL'\nkeywords = ['DARK_ON']") == Rgba8{0, 0, 0, 255});
  CHECK_THAT(folder.draws("two.shader", "keywords = 'DARK_NO'")[0].warnings.at(0),
             Contains("did you mean 'DARK_ON'?"));
}

TEST_CASE("technique, entry points, include folders and a file for each stage are chosen") {
  const ShaderFolder folder;
  CHECK(folder.pixel("sampled.fx", "technique = 'Plain'") == Rgba8{0, 255, 0, 255});
  CHECK(folder.pixel("typed.hlsl", "vertex_entry = 'vert'\nfragment_entry = 'red'") ==
        Rgba8{255, 0, 0, 255});
  folder.write("in/blue.glsl", "const vec4 blue = vec4(0, 0, LEVEL, 1);");
  folder.write("a.vert",
               "attribute vec3 position; void main() { gl_Position = vec4(position, 0.5); }");
  folder.write("a.frag", "#include \"blue.glsl\"\nvoid main() { gl_FragColor = blue; }");
  const Scene scene =
      folder.file("unlit", "include_folders = ['in']\nkeywords = ['LEVEL=0.2']")
          .scene({"draw.0.shader={ vertex = 'a.vert', fragment = 'a.frag' }", "convention=opengl"});
  CHECK(render(scene).image.at(4, 2) == Rgba8{0, 0, 51, 255});
  folder.write("unlit", "a name in the catalog wins");
  CHECK(folder.draws("unlit", "")[0].shader.info().name == "unlit");
}

TEST_CASE("a GLSL fragment stage alone gets the mesh's uv and colour, and nothing else") {
  const ShaderFolder folder;
  const auto pixel = [&](const std::string& color) {
    folder.write("a.frag",
                 "varying vec2 at; varying vec3 tint, normal;\n"
                 "void main() { gl_FragColor = " +
                     color + "; }");
    const Settings settings{"draw.0.shader={ fragment = 'a.frag' }", "draw.0.scale=[50, 50, 1]"};
    return render(folder.file("unlit", "").scene(settings)).image.at(4, 1);
  };
  CHECK(pixel("vec4(step(0.5, at), tint.b, 1)") == Rgba8{255, 255, 255, 255});
  CHECK(pixel("vec4(step(0.6, gl_TexCoord[0].xy), gl_Color.ba)") == Rgba8{0, 0, 255, 255});
  CHECK_THAT(error_from([&] { pixel("normal.xyzz"); }), Contains("reads the varying 'normal'"));
}

TEST_CASE("the draw's sampler keys win over an effect's for the main texture alone") {
  const ShaderFolder folder;
  const auto bound = [&](const std::string& keys, std::size_t index) {
    return detail::bind_texture(folder.draws("sampled.fx", keys)[0], index);
  };
  const std::string keys = "filter = 'trilinear'\nwrap = 'clamp'\n";
  CHECK(bound("", 0).sampler.filter == Filter::Nearest);
  CHECK(bound(keys, 0).sampler.filter == Filter::Trilinear);
  CHECK(bound(keys, 0).sampler.wrap[1] == Wrap::Clamp);
  CHECK(bound(keys + "textures.Second = 'a.png'", 1).sampler.filter == Filter::Nearest);
  CHECK(bound(keys, 1).sampler.wrap[1] == Wrap::Mirror);
  const detail::BoundTexture joined =
      bound("textures = { Second = 'a.png', SecondSampler.wrap = 'border' }", 1);
  CHECK(joined.texture.image().at(0, 0) == Rgba8{1, 2, 3, 4});
  CHECK(joined.sampler.wrap[0] == Wrap::Border);
  CHECK_THAT(
      folder.draws("sampled.fx", "texture = 'a.png'\ntextures.First = 'b.png'")[0].warnings.at(0),
      Contains("wins over 'texture'"));
  const Draw set = folder.draws("sampled.fx", "textures.Second = 'a.png'",
                                {"draw.0.textures.Second.filter=bilinear"})[0];
  CHECK(detail::bind_texture(set, 1).sampler.filter == Filter::Bilinear);
  CHECK(detail::bind_texture(set, 1).texture.image().at(0, 0) == Rgba8{1, 2, 3, 4});
}

TEST_CASE("cubes and volumes are lists of files, and what is declared but unread may be given") {
  const Draw draw = ShaderFolder().draws("typed.hlsl", R"(instance_attributes.TEXCOORD3 = [1]
      [draw.textures]
      Sky.cube = ['a.png', 'a.png', 'a.png', 'a.png', 'a.png', 'a.png']
      Fog = { volume = ['b.png', 'b.png'], mipmaps = [['a.png']] }
      Spare = 'a.png')")[0];
  const auto levels = [&](const char* name) {
    return detail::PreparedTextures::of(*draw.textures.at(name).texture).given_levels();
  };
  CHECK(levels("Sky").at(0).size() == 6);
  CHECK(levels("Fog").at(0).size() == 2);
  CHECK(levels("Fog").at(1).size() == 1);
  CHECK_FALSE(draw.textures.contains("Spare"));
}

TEST_CASE("a shader file is compiled again only for what changes it") {
  const ShaderFolder folder;
  const detail::SceneFile file = folder.file("two.shader", "params = { _Gain = 1, _Cull = 2 }");
  const Scene first = file.scene();
  const auto is_shared = [&](const std::string& setting) {
    const Scene scene = file.scene({setting});
    return &scene.draws[0].shader.info() == &first.draws[0].shader.info();
  };
  CHECK(is_shared("time=2"));
  CHECK(is_shared("draw.0.params._Gain=3"));
  CHECK_FALSE(is_shared("draw.0.params._Cull=1"));
  CHECK_FALSE(is_shared("draw.0.keywords=DARK_ON"));
  CHECK_FALSE(is_shared("image.color_space=linear"));
  CHECK(is_shared("draw.0.params._Cull=2"));
}

TEST_CASE("a bad key for a shader file names its line and the cause") {
  const ShaderFolder folder;
  const std::vector<std::array<std::string, 3>> cases{
      {"typed.hlsl", "params.Step = 1", "did you mean 'Steps'?"},
      {"typed.hlsl", "params.Step = 'eye'", "did you mean 'Steps'?"},
      {"typed.hlsl", "params.Viewer = 'eey'", "eey"},
      {"typed.hlsl", "params.Sky = 1", "goes in [draw.textures]"},
      {"typed.hlsl", "params.Lit = 2", "true or false"},
      {"typed.hlsl", "params.Steps = 1.5", "a whole number"},
      {"typed.hlsl", "params.Seed = -1", "out of range"},
      {"typed.hlsl", "params.Unread = [1]", "expected a number"},
      {"typed.hlsl", "params.Cell = [1]", "a list of 2 integers"},
      {"typed.hlsl", "params.Plane = [1, 2, 3]", "a list of 4 numbers"},
      {"typed.hlsl", "params.Glow = '#00000000'", "no alpha"},
      {"typed.hlsl", "params.Turn = [1, 2, 3, 4, 5, 6]", "2 rows, each of 3 numbers"},
      {"typed.hlsl", "params.Weights = [1, 2, 3, 4]",
       "has 4 elements, but the shader's array has 3"},
      {"typed.hlsl", "params.Sparks = [{ knid = 1 }]", "did you mean 'kind'?"},
      {"typed.hlsl", "params.Sparks = { kind = 1 }", "a list of the buffer's elements"},
      {"typed.hlsl", "textures.Skye = 'a.png'", "did you mean 'Sky'?"},
      {"typed.hlsl", "textures.Sky = 'a.png'", "give cube = [...]"},
      {"typed.hlsl", "textures.Sky.cube = ['a.png']", "a list of six files"},
      {"typed.hlsl", "textures.Fog.volume = ['a.png', 'b.png']", "b.png is 2 x 2"},
      {"typed.hlsl", "textures.Spare = 'none.png'", "no such file"},
      {"typed.hlsl", "instance_attributes.TEXCOORD4 = [1]", "did you mean 'TEXCOORD3'?"},
      {"typed.hlsl", "fragment_entry = 'rde'", "rde"},
      {"typed.hlsl", "include_folders = ['none']", "no such folder"},
      {"typed.hlsl", "keywords = ['A-B']", "a macro's name"},
      {"sampled.fx", "technique = 'Plian'", "did you mean 'Plain'?"},
      {"two.shader", "pass = 'ECO'", "did you mean 'ECHO'?"},
      {"two.shader", "pass = true", "a pass's name or index"},
  };
  for (const auto& bad : cases) {
    CAPTURE(bad[1]);
    CHECK_THAT(error_from([&] { folder.draws(bad[0], bad[1]); }),
               Contains("s.toml:9:") && Contains(bad[2]));
  }
  const auto error = [&](const std::string& setting) {
    return error_from([&] { folder.draws("two.shader", "", {setting}); });
  };
  CHECK_THAT(error("draw.0.shader=none.fx"), Contains("none.fx: no such file"));
  CHECK_THAT(error("draw.0.shader={ vertex = 'typed.hlsl' }"), Contains("'fragment' is missing"));
  CHECK_THAT(error("draw.0.mesh={ vertices = 3, attributes.size = [1, 2, 3] }"),
             Contains("attribute 'size'"));
  CHECK_THAT(error_from([&] {
               folder.draws("two.shader",
                            "[[draw]]\nname = '0#ECHO'\nshader = 'unlit'\nmesh = 'quad'");
             }),
             Contains("duplicate name"));
}

TEST_CASE("load_shader gives a shader for each pass") {
  const ShaderFolder folder;
  CHECK(load_shader(folder / "two.shader").size() == 2);
  Scene scene = scene_from(kQuad);
  Draw draw(load_shader(folder / "two.shader", {.pass = "FILL"}).at(0), scene.draws[0].mesh);
  draw.params["_Color"] = {0, 1, 0, 1};
  scene.draws = {draw};
  CHECK(render(scene).image.at(4, 2) == Rgba8{0, 255, 0, 255});
  CHECK_THAT(error_from([&] {
               load_shader(folder / "typed.hlsl", {.bindings = {{"Viewr", "eye"}}});
             }),
             Contains("did you mean 'Viewer'?"));
}

}  // namespace plumbline::test
