#include "tests/language/compiled.hpp"

namespace plumbline::test::compiled {
namespace {

using Names = std::vector<std::string>;

Four in_effect(const std::string& declaration, const std::string& value,
               const UniformChoices& choices = {}) {
  return position_from(
      pass_from("t.fx", declaration + " float4 vert() : POSITION { return " + value + "; }", "", "",
                choices)
          .shader);
}

const ShaderCode& linked_hlsl(const std::string& text) {
  static std::optional<CompiledPass> kept;
  return ShaderCode::of(kept.emplace(pass_from("t.hlsl", text, "t.hlsl", text)).shader);
}

}  // namespace

TEST_CASE("matrices are bound by their usual names, for rows only under XNA's in an effect") {
  const Four moved{10, 20, 30, 1};
  for (const std::string name :
       {"World", "xWorld", "g_mWorld", "matWorld", "worldMatrix", "modelMatrix"}) {
    INFO(name);
    CHECK(in_effect("float4x4 " + name + ";", "mul(float4(0, 0, 0, 1), " + name + ")") == moved);
    CHECK(hlsl("return mul(" + name + ", float4(0, 0, 0, 1));", "float4x4 " + name + ";") == moved);
  }
  CHECK(in_effect("float4x4 a : WORLD;", "a[3]") == moved);
  CHECK(in_effect("float4x3 World;", "float4(World[3], 1)") == moved);
  CHECK(in_effect("float4x4 WorldInverseTranspose;", "WorldInverseTranspose._14_24_34_44") ==
        Four{-10, -20, -30, 1});
  CHECK(in_effect("float4x4 object_to_world;", "object_to_world._14_24_34_44") == moved);
  CHECK(in_effect("float4x4 a;", "a[3]", {{{"a", "object_to_world"}}}) == moved);
  CHECK(in_effect("float4 a;", "a", {{{"a", "eye"}}}) == Four{0, 1, -5, 1});
  CHECK(glsl("return m[3];", "uniform mat4 m = mat4(2);") == Four{0, 0, 0, 2});
  CHECK(glsl("return ubo.model[3];", "uniform Block { mat4 model; } ubo;") == moved);
  CHECK(glsl("return MVP[3];", "uniform mat4 MVP;") ==
        glsl("return object_to_clip[3];", "uniform mat4 object_to_clip;"));
  CHECK_THROWS_WITH(in_effect("float4 a;", "a", {{{"a", "eyes"}}}), Contains("did you mean 'eye'"));
  CHECK_THROWS_WITH(in_effect("float4 a;", "a", {{{"a", "view"}}}), Contains("cannot take 'view'"));
}

TEST_CASE("a given value wins over a name and over const, and a uniform with none is reported") {
  const std::string globals =
      "float time; const float gain = 2; float lone, unread; float4 map_ST;";
  const std::string body = "return float4(time, gain, lone, map_ST.x);";
  Scene scene;
  scene.time = 7;
  const Shader plain = hlsl_pass(body, globals).shader;
  CHECK(position_from(plain, {}, scene) == Four{7, 2, 0, 1});
  CHECK(ShaderCode::of(plain).unset == Names{"lone"});
  CHECK(position_from(hlsl_pass(body, globals, {.given = {"time", "gain"}}).shader,
                      {{"time", {3}}, {"gain", {4}}}, scene) == Four{3, 4, 0, 1});
}

TEST_CASE("HLSL's stages meet by semantic") {
  const std::string vertex = R"(
    struct Out { float4 p : SV_Position; float2 a : TEXCOORD; float3 b : TEXCOORD1; nointerpolation uint id : ID; };
    Out vert(float4 at : POSITION, float size : PSIZE1, uint n : SV_VertexID) { Out o; o.p = at; o.a = size; o.b = 2; o.id = n; return o; })";
  const ShaderCode& code = linked_hlsl(vertex +
                                       "float4 frag(centroid float2 x : TEXCOORD1, float4 unread : "
                                       "COLOR) : COLOR { return x.xyxy; }");
  CHECK(code.varyings[1].name == "b");
  CHECK(code.varyings[1].centroid);
  CHECK(code.varyings[2].interpolation == Interpolation::Flat);
  CHECK(code.fragment.nodes[code.fragment.outputs[1]].index == 3);
  CHECK(code.attributes[1].semantic == "PSIZE1");
  CHECK(code.attributes[2].standard == detail::StandardAttribute::VertexIndex);
  CHECK_THROWS_WITH(linked_hlsl(vertex + "float4 frag(float4 c : COLOR) : COLOR { return c; }"),
                    Contains("'c' (COLOR0), which the vertex stage does not output"));
  CHECK_THAT(linked_hlsl(vertex + "float4 frag(float4 c : TEXCOORD0) : COLOR { return c; }")
                 .warnings.at(0),
             Contains("without a value"));
}

TEST_CASE("beside SV_Position, POSITION is a plain varying") {
  const ShaderCode& code = linked_hlsl(
      "struct V { float3 world : POSITION; float4 clip : SV_POSITION; }; V vert() { V o = {1, 2, "
      "3, 4, 5, 6, 7}; return o; }"
      "float4 frag(V i) : SV_Target { return i.world.xyzz; }");
  CHECK(code.vertex.nodes[code.vertex.outputs[0]].constant == 4);
  CHECK(code.varyings.at(0).name == "world");
  CHECK(code.fragment.nodes[code.fragment.outputs[0]].op == detail::Op::Input);
}

TEST_CASE("GLSL's stages meet by location, or else by name") {
  const CompiledPass pass =
      pass_from("t.vert",
                "#version 450\nin vec3 aPos; in vec2 aTexCoords; in float age; layout(location = "
                "3) out float a; out V { vec2 b; } o; void main() { gl_Position = vec4(aPos, 1); a "
                "= age; o.b = aTexCoords; }",
                "t.frag",
                "#version 450\nin V { vec2 b; } i; layout(location = 3) in float other; out vec4 "
                "c; void main() { c = vec4(i.b, other, 1); }");
  const ShaderCode& code = ShaderCode::of(pass.shader);
  CHECK(code.fragment.nodes[code.fragment.outputs[0]].index == 1);
  CHECK(code.fragment.nodes[code.fragment.outputs[2]].index == 0);
  CHECK(code.attributes[0].standard == detail::StandardAttribute::Position);
  CHECK(code.attributes[1].standard == detail::StandardAttribute::Uv);
  CHECK(code.attributes[2].standard == detail::StandardAttribute::None);
}

TEST_CASE(
    "each pair of a texture and a sampler is listed once, and the first texture is the main one") {
  const ShaderCode& code = linked_hlsl(R"(
    SamplerState plain, sampler_point_clamp; Texture2D first, second, _CameraDepthTexture; float4 second_TexelSize;
    float4 vert() : SV_Position { return second_TexelSize; }
    float4 frag() : SV_Target {
      return second.Sample(plain, 0) + second.Sample(sampler_point_clamp, 0) + first.Sample(plain, 1) + first[int2(1, 1)] + _CameraDepthTexture.Load(0);
    })");
  REQUIRE(code.textures.size() == 4);
  CHECK(code.textures[1].sampler.filter == Filter::Nearest);
  CHECK(
      (code.textures[2].name == "first" && code.textures[2].is_main && !code.textures[0].is_main));
  CHECK(code.textures[3].source == TextureSource::Depth);
  CHECK(code.unset == Names{"second", "first"});
}

}  // namespace plumbline::test::compiled
