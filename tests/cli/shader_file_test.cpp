#include "tests/cli/workspace.hpp"
#include "tests/support/bad_input.hpp"

using namespace plumbline::test;

namespace {

constexpr std::string_view kFacingShader = R"(Shader "Test/Facing" {
  Properties {
    _MainTex ("Picture", 2D) = "white" {}
    _Size ("How large", Range(0.5, 2)) = 1
    _Tint ("Tint", Color) = (1, 1, 1, 1)
  }
  SubShader { Pass {
    Blend SrcAlpha One ZWrite Off
    CGPROGRAM
    #pragma vertex vert
    #pragma fragment frag
    #pragma multi_compile _ RED_ON BROKEN_ON
    sampler2D _MainTex; float _Size; float4 _Tint;
    struct v2f { float4 pos : SV_POSITION; float2 uv : TEXCOORD0; };
    v2f vert(float4 vertex : POSITION, float2 uv : TEXCOORD0, float3 normal : NORMAL) {
      v2f o;
      float4 centre = mul(UNITY_MATRIX_MV, float4(0, 0, 0, 1));
      o.pos = mul(UNITY_MATRIX_P, centre + float4(vertex.xy * _Size, 0, 0));
      o.uv = uv + _Time.y * 0.01;
      return o;
    }
    float4 frag(v2f i) : SV_Target {
    #if RED_ON
      return float4(1, 0, 0, 1) * tex2D(_MainTex, i.uv);
    #elif BROKEN_ON
      return missing;
    #endif
      return tex2D(_MainTex, i.uv) * _Tint;
    }
    ENDCG
  } }
})";

}  // namespace

TEST_CASE("shaders describes a file") {
  const Workspace here;
  here.write("Facing.shader", kFacingShader);
  CHECK_THAT(here.run("shaders Facing.shader", 0).out,
             Contains("float, from 0.5 to 2: How large") &&
                 Contains("(none) | RED_ON | BROKEN_ON") && Contains(R"(blend = "SrcAlpha One")") &&
                 Contains("uv : TEXCOORD0") && !Contains("NORMAL"));
  const nlohmann::json file = here.json("shaders Facing.shader", 0);
  const nlohmann::json of_catalog = here.json("shaders unlit", 0);
  for (const auto& item : of_catalog.items()) CHECK(file.contains(item.key()));
  CHECK(file.at("language") == "shaderlab");
  CHECK(file.at("parameters").at(0) == nlohmann::json::parse(R"({"name": "_Size", "default": 1,
      "meaning": "How large", "type": "float", "range": [0.5, 2], "read": true, "unset": false})"));
  CHECK(file.at("textures").at(0).at("main") == true);
  CHECK(file.at("state").at("zwrite") == false);
  CHECK(file.at("attributes").size() == 2);

  here.refuses("shaders Facing.shader --keyword BROKEN_ON", "Facing.shader:26:14");
  here.refuses("shaders None.shader", "None.shader: no such file");
  here.refuses("shaders unlit --pass 0", "--pass needs a shader file");
}

TEST_CASE("a bare shader file draws as the scene that shaders saves for it") {
  const Workspace here;
  here.write("my art/Facing.shader", kFacingShader);
  const std::string small = " --set 'image.size=[64, 36]'";
  CHECK(here.run("render 'my art/Facing.shader' -o bare.png" + small, 0).err.empty());
  here.run("shaders 'my art/Facing.shader' --scene new/saved.toml", 0);
  here.run("render new/saved.toml -o saved.png" + small, 0);
  CHECK(here.image("bare.png") == here.image("saved.png"));
  CHECK(here.image("bare.png").at(32, 18) == plumbline::Rgba8{255, 255, 255, 255});
  here.run("render 'my art/Facing.shader' -o big.png --set draw.Facing.params._Size=2" + small, 0);
  CHECK(here.image("bare.png") != here.image("big.png"));
  plumbline::save_png(here / "my art/green.png", plumbline::Image(1, 1, {0, 255, 0, 255}));
  here.run("render 'my art/Facing.shader' -o green.png --set draw.Facing.texture=green.png" + small,
           0);
  CHECK(here.image("green.png").at(32, 18)[0] < 64);
  CHECK_THAT(here.run("trace 'my art/Facing.shader' --vertex 0", 0).out, Contains("centre"));

  here.refuses("shaders 'my art/Facing.shader' --scene new/saved.toml", "already exists");
  here.refuses("render 'my art/Facing.shader' -o 'my art/Facing.shader'", "would overwrite");
  here.write("bad.shader", replaced(std::string(kFacingShader), "vertex.xy", "vertx.xy"));
  here.refuses("render bad.shader -o bad.png", "error: bad.shader:18:");
  here.write("lone.vert", "void main() { gl_Position = vec4(position, 1); }");
  here.refuses("render lone.vert -o lone.png", "needs a fragment stage");
}

TEST_CASE("init starts a suite for a shader file, which an edit to it fails") {
  const Workspace here;
  here.write("Facing.shader", kFacingShader);
  const Run run = here.run("init suite --shader Facing.shader", 0);
  CHECK_THAT(run.err, Contains("keyword BROKEN_ON has no scene: Facing.shader:26:"));
  for (const std::string name :
       {"moved", "mirrored", "overhead", "negative-time", "keyword-red-on"}) {
    CHECK(here.has("suite/scenes/Facing-" + name + ".toml"));
  }
  CHECK(here.image("suite/golden/images/Facing-plain.png") !=
        here.image("suite/golden/images/Facing-keyword-red-on.png"));
  CHECK(here.has("suite/ci/plumbline.sh"));
  const std::string check = "check suite/scenes --golden suite/golden/images --filter moved";
  here.run(check, 0);
  here.write("Facing.shader", replaced(std::string(kFacingShader), "_MV,", "_V,"));
  here.run(check, 1);
  here.refuses("init", "needs DIR");
}
