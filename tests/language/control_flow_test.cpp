#include <algorithm>

#include "tests/language/compiled.hpp"

namespace plumbline::test::compiled {

TEST_CASE("functions take defaults, overloads and out parameters") {
  const std::string functions = R"(
    float pick(float x) { return 1; }  float pick(int x) { return 2; }  float pick(float2 x) { return 3; }
    float scale(float x, float by = 10) { return x * by; }
    void swap(inout float a, inout float b) { float t = a; a = b; b = t; }
    void split(float2 v, out float x, out int y) { x = v.x; y = v.y; v = 0; }
    float saturate(float x) { return 100; }
    static int calls; int count() { return ++calls; })";
  CHECK(hlsl("return float4(pick(one), pick(three), pick(one.xx), pick(half(one)));", functions) ==
        Four{1, 2, 3, 1});
  CHECK(hlsl("float4 v = float4(1, 2, 3, 4); swap(v.x, v[three]); split(v.xy + 0.5, v.y, v.z); "
             "return v;",
             functions) == Four{4, 4.5, 2, 1});
  CHECK(hlsl("return float4(scale(two), saturate(two), saturate(two.xx));", functions) ==
        Four{20, 100, 1, 1});
  CHECK(hlsl("count(); if (one > 2) count(); if (one < 2) count(); return count();", functions) ==
        Four{3, 3, 3, 3});
}

TEST_CASE("a function hides an intrinsic only from where it is declared") {
  CHECK(glsl("return vec4(early(-two), abs(-two), 0, 0);",
             "float early(float x) { return abs(x); } float abs(float x) { return x; }") ==
        Four{2, -2, 0, 0});
}

TEST_CASE("a subroutine uniform counts the functions of its type") {
  const std::string globals =
      "subroutine float T(inout float x); subroutine uniform T pick;"
      "subroutine(T) float a(inout float x) { x += 1.; return 10.; } subroutine(T) float b(inout "
      "float x) { x += 2.; return 20.; }";
  const std::string body = "float x = 0., r = pick(x); return vec4(x, r, 0, 0);";
  CHECK(glsl(body, globals) == Four{1, 10, 0, 0});
  CHECK(glsl(body, globals, {{"pick", {1}}}) == Four{2, 20, 0, 0});
}

TEST_CASE("only the side that is taken counts") {
  const std::string grade =
      "float grade(float x) { if (x < 1) return 10; x *= 2; if (x < 3) { if (x > 0) return 20; } "
      "else x = 0; return x + 30; }";
  CHECK(hlsl("return float4(grade(one - 1), grade(one), grade(two), one > 0 ? 5 : sqrt(-one));",
             grade) == Four{10, 20, 30, 5});
  const std::string chain =
      "int f(int n) { int r = 0; switch (n) { case 0: r += 1; case 1: r += 2; break; default: r = "
      "50; case 3: { if (one > 0) return r + 7; } } return r; }";
  CHECK(hlsl("return float4(f(three - 3), f(three - 2), f(three - 1), f(three));", chain) ==
        Four{3, 2, 57, 7});
  CHECK(hlsl("return float4(f(0), f(1), f(2), f(3));", chain) == Four{3, 2, 57, 7});
  CHECK(hlsl("tint.x = 5; if (one > 2) tint.y = 6; return tint;", "float4 tint = {1, 2, 3, 4};") ==
        Four{5, 2, 3, 4});
}

TEST_CASE("a loop gives the same whether it is unrolled or real") {
  const std::string count = GENERATE("3", "three");
  const auto run = [&](const std::string& body) { return hlsl(body, "\n#define N " + count); };
  CHECK(run("float s = 0; for (int i = 0; i < N; i++) s += i * two; return float4(s, i, 0, 0);") ==
        Four{6, 3, 0, 0});
  CHECK(run("int s = 0; for (int i = 0; i < N * 2; i++) { if (i == one) continue; if (i > 4 * one) "
            "break; s += i; } return s;")[0] == 9);
  CHECK(run("int s = 0; for (int i = 0; i < N; i++) for (int j = 0; j <= i; j++) s = s * 2 + j; "
            "return s;")[0] == 12);
  CHECK(run("for (int i = 0; i < N; i++) for (int j = 0; j < N; j++) if (i * j == two) return "
            "float4(i, j, 0, 0); return 9;") == Four{1, 2, 0, 0});
  CHECK(run("for (int i = 0; i < N; i++) if (i > 5 * one) return 1; return 9;")[0] == 9);
  CHECK(run("int n = 0; do n++; while (n < N - 5); int m = 0; while (m < N - 5) m++; return "
            "float4(n, m, 0, 0);") == Four{1, 0, 0, 0});
  CHECK(run("float a = 1, b = 2, c = 3; for (int i = 0; i < N - 1; i++) { float t = a; a = b; b = "
            "c; c = t; } return float4(a, b, c, 0);") == Four{3, 1, 2, 0});
  CHECK(run("int late = 0, s = 0; for (int i = 0; i < N; i++) { if (late == 1) s += 10; if (i == "
            "1) late = 1; } return s;")[0] == 10);
  CHECK(run("float a[3]; for (int i = 0; i < N; i++) switch (i) { case 1: a[i] = 5; continue; "
            "default: a[i] = i; break; } return float4(a[0], a[1], a[2], 0);") == Four{0, 5, 2, 0});
}

TEST_CASE("a loop is real only where it must be") {
  const auto loops_in = [](const std::string& body) {
    return ShaderCode::of(hlsl_pass(body).shader).vertex.loops.size();
  };
  CHECK(loops_in("float s = 0; for (float x = 0; x < 1; x += 0.03125) s += x * one; return s;") ==
        0);
  CHECK(
      loops_in(
          "float s = 0; for (int i = 0; i < 64; i++) { s += one; if (s > 9) break; } return s;") ==
      1);
  CHECK(hlsl("float s = 0; for (int i = 0; i < 5000; i++) s += one; return s;")[0] == 5000);
  // One that is not entered does not run on.
  CHECK(hlsl("float x = one; if (x > 2) while (x != 0) x *= 1; return x;")[0] == 1);
  CHECK_THROWS_WITH(hlsl("float x = one;\nwhile (x != 0) x *= 1; return x;"), Contains("t.hlsl:4"));
}

TEST_CASE("a loop's counter hides nothing after the loop") {
  CHECK(hlsl("float i = 7; for (int i = 0; i < 2; i++); for (int j = 0; j < 2; j++); for (int j = "
             "0; j < 3; j++); return float4(i, j, 0, 0);") == Four{7, 3, 0, 0});
}

TEST_CASE("marks tell each assignment, call, branch and round, by line") {
  const Shader shader = hlsl_pass(
                            "float2 v = one;\nif (v.x > 5)\n v.y = twice(two);\nfor (int i = 0; i "
                            "< three; i++) v *= 2;\nreturn v.xyxy;",
                            "float twice(float x) { return x * 2; }")
                            .shader;
  std::string told;
  for (const detail::Mark& mark : ShaderCode::of(shader).vertex.marks) {
    told += "SBLDCRrX"[static_cast<int>(mark.kind)] + (':' + mark.name) + '@' +
            std::to_string(mark.place.line) + (mark.guard ? "?" : "") + (mark.loop ? "* " : " ");
  }
  CHECK(told ==
        "S:v@3 B:v.x > 5@4 C:twice@5? S:x@1? S:return@1? R:twice@5? S:v@5? S:i@6 r:i < three@6?* "
        "S:v@6?* S:i@6?* X:i < three@6? S:return@7 ");
}

TEST_CASE("operations have the precision of their operands") {
  using detail::DeclaredPrecision;
  const auto precision_of = [](const CompiledPass& pass, detail::Op op) {
    const auto& nodes = ShaderCode::of(pass.shader).vertex.nodes;
    const auto found = std::ranges::find(nodes, op, &detail::Node::op);
    REQUIRE(found != nodes.end());
    return found->precision;
  };
  for (const CompiledPass& pass :
       {hlsl_pass("half h = one; fixed f = two; return sin(h * 0.5) + f / 3 - one;"),
        glsl_pass("mediump float h = one; lowp float f = two; return vec4(sin(h * 0.5) + f / 3. - "
                  "one);")}) {
    CHECK(precision_of(pass, detail::Op::Sin) == DeclaredPrecision::Half);
    CHECK(precision_of(pass, detail::Op::Divide) == DeclaredPrecision::Fixed);
    CHECK(precision_of(pass, detail::Op::Add) == DeclaredPrecision::Half);
    CHECK(precision_of(pass, detail::Op::Subtract) == DeclaredPrecision::Full);
  }
}

}  // namespace plumbline::test::compiled
