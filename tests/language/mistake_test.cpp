#include "tests/language/compiled.hpp"

namespace plumbline::test::compiled {
namespace {

std::string times_over(int count, const std::string& text) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

}  // namespace

TEST_CASE("a mistake in the code gets its place, its cause and the nearest name") {
  CHECK_THROWS_WITH(hlsl("return 1 + tow;"), Contains("t.hlsl:3:12") &&
                                                 Contains("did you mean 'two'?") &&
                                                 Contains("return 1 + tow;"));
  CHECK_THROWS_WITH(hlsl("return SampleSceneNormals(one);"),
                    !Contains("did you mean") && Contains("unknown function"));
  CHECK_THROWS_WITH(hlsl("return saturat(one);"), Contains("did you mean 'saturate'?"));
  CHECK_THROWS_WITH(hlsl("flaot4 x = 1; return x;"), Contains("did you mean 'float4'?"));
  CHECK_THROWS_WITH(hlsl("S s; return s.colr;", "struct S { float4 color; };"),
                    Contains("did you mean 'color'?"));
  CHECK_THROWS_WITH(hlsl("float x = 1\nreturn x;"),
                    Contains("t.hlsl:3:12") && Contains("expected ';'"));
  CHECK_THROWS_WITH(hlsl("return float3(1, 2, 3);"),
                    Contains("cannot convert 'float3' to 'float4'"));
  CHECK_THROWS_WITH(hlsl("return float4(1, 2, 3);"), Contains("takes 4 numbers, not 3"));
  CHECK_THROWS_WITH(hlsl("return one.xx.xyzx;"), Contains("'.xyzx' is not a swizzle of 'float2'"));
  CHECK_THROWS_WITH(hlsl("float2 v; v.xx = 1; return 0;"), Contains("twice"));
  CHECK_THROWS_WITH(hlsl("const float c = 1; c = 2; return c;"),
                    Contains("'c' cannot be assigned to"));
  CHECK_THROWS_WITH(hlsl("float a[2]; return a[2];"), Contains("index 2 is out of range"));
  CHECK_THROWS_WITH(hlsl("float a[three]; return 0;"), Contains("must be a constant"));
  CHECK_THROWS_WITH(hlsl("return lerp(one, 2);"),
                    Contains("no version of 'lerp' takes (float, int)"));
  CHECK_THROWS_WITH(hlsl("return 0;\n}\nfloat g() {"
                         " return (1; "),
                    Contains("expected ')'"));
  CHECK_THROWS_WITH(hlsl("one + 1;"), Contains("ends without returning"));
  CHECK_THROWS_WITH(hlsl("return ddx(one);"),
                    Contains("t.hlsl:3:8") && Contains("only the fragment stage"));
  CHECK_THROWS_WITH(glsl("return vec4(lerp(one, two, 0.5));"), Contains("HLSL's name"));
  CHECK_THROWS_WITH(glsl("vec3 v = vec4(1); return v.xxxx;"),
                    Contains("cannot convert 'vec4' to 'vec3'"));
  CHECK_THROWS_WITH(glsl("return vec4(1) + vec3(1);"), Contains("differ in size"));
  CHECK_THROWS_WITH(glsl("return mat4(1) * vec3(1);"),
                    Contains("cannot multiply 'mat4' by 'vec3'"));
  CHECK_THROWS_WITH(glsl("return gl_FragCoord;"), Contains("belongs to the other stage"));
}

TEST_CASE("what is not supported is refused by name, but only if it is used") {
  const std::string unused =
      "Texture2DArray layers; SamplerState s; [maxvertexcount(4)] void geom(point float4 p[1] : "
      "POSITION, inout TriangleStream<float4> all) { all.Append(p[0]); }";
  CHECK(hlsl("return one;", unused)[0] == 1);
  CHECK_THROWS_WITH(hlsl("return layers.SampleLevel(s, 0, 0);", unused),
                    Contains("'Texture2DArray' is not supported"));
  CHECK_THROWS_WITH(hlsl("return t.Gather(s, 0);", "Texture2D t; SamplerState s;"),
                    Contains("'Gather' is not supported"));
  CHECK_THROWS_WITH(hlsl("return tex2Dlod(one > 0 ? a : b, 0);", "sampler2D a, b;"),
                    Contains("must be known"));
  CHECK_THROWS_WITH(glsl("gl_ClipDistance[0] = 1.; return vec4(1);"),
                    Contains("gl_ClipDistance[0]"));
  CHECK_THROWS_WITH(glsl("double d = 1.; return vec4(d);"), Contains("'double' is not supported"));
}

TEST_CASE("recursion, depth and size meet a limit") {
  CHECK_THROWS_WITH(
      hlsl("return a(one);",
           "float b(float x); float a(float x) { return b(x); } float b(float x) { return a(x); }"),
      Contains("cannot recurse"));
  CHECK_THROWS_WITH(hlsl("return a;", "static float a = b; static float b = a;"),
                    Contains("depends on itself"));
  CHECK_THROWS_WITH(hlsl("while (true) {} return 0;"), Contains("never ends"));
  CHECK_THROWS_WITH(hlsl("return " + times_over(5000, "(") + "1;"), Contains("deep"));
  CHECK_THROWS_WITH(hlsl("return one" + times_over(5000, "+1") + ";"), Contains("deep"));
  CHECK_THROWS_WITH(hlsl(times_over(5000, "{")), Contains("deep"));
  CHECK_THROWS_WITH(hlsl("float a[60000][60000]; return 0;"), Contains("an array holds from 1 to"));
  std::string doubling = "void f0() { float a[100000]; }";
  for (int i = 1; i < 40; ++i)
    doubling += "void f" + std::to_string(i) + "() { " +
                times_over(2, "f" + std::to_string(i - 1) + "(); ") + "}";
  CHECK_THROWS_WITH(hlsl("f39(); return 0;", doubling), Contains("too large"));
}

TEST_CASE("a value that was never given counts as zero, with a warning") {
  const Shader shader = hlsl_pass("float x;\nreturn x + one;").shader;
  CHECK(position_from(shader)[0] == 1);
  CHECK(hlsl("float x = x; return x + one;")[0] == 1);
  REQUIRE(ShaderCode::of(shader).warnings.size() == 1);
  CHECK_THAT(ShaderCode::of(shader).warnings[0],
             Contains("t.hlsl:4") && Contains("before it has a value"));
  CHECK(ShaderCode::of(hlsl_pass("float x; if (one > 0) x = 1; else x = 2; return x;").shader)
            .warnings.empty());
}

}  // namespace plumbline::test::compiled
