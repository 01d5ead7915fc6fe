#include "tests/language/compiled.hpp"

namespace plumbline::test::compiled {

TEST_CASE("HLSL converts and truncates as fxc does") {
  CHECK(hlsl("float3 v = float4(one, two, 3, 4); float s = v; return float4(v, s);") ==
        Four{1, 2, 3, 1});
  CHECK(hlsl("return float4(float3(1, 2, 3) * float2(one, two), 0, 0);") == Four{1, 4, 0, 0});
  CHECK(hlsl("int i = three; i *= 0.5; return float4(i, three / 2, -7 / three, -7 % three);") ==
        Four{1, 1, -2, -1});
  CHECK(hlsl("return float4(-7.5 % two, fmod(7.5, -two), (int)(-2.7 * one), (bool)two);") ==
        Four{-1.5, 1.5, -2, 1});
  CHECK(hlsl("return (one < 2) + (two > 1) + float4(0, 1, true, 0x10);") == Four{2, 3, 3, 18});
  CHECK(hlsl("uint u = -three; return float4(u >> 30, -three >> 1, u > 5, ~three);") ==
        Four{3, -2, 1, -4});
  CHECK(hlsl("return float4(0.5.xx, 1.xx) * two.x + 010 + 1e1f + .5h;") ==
        Four{19.5, 19.5, 20.5, 20.5});
  CHECK(hlsl("return float4(1, 2, 3, 4) > two ? one : float4(5, 6, 7, 8);") == Four{5, 6, 1, 1});
  CHECK(hlsl("S s = (S)two; S t = {1, {2, 3}}; return float4(s.b, (float2)t);",
             "struct S { float a; int2 b; };") == Four{2, 2, 1, 2});
  CHECK(hlsl("vector<half, 2> v = two; matrix<float, 1, 2> m = v; unsigned int u = 7; return "
             "float4(m, u, (real)1);",
             "typedef half real;") == Four{2, 2, 7, 1});
}

TEST_CASE("HLSL's matrices are written by rows") {
  const std::string m = "float2x3 m = float2x3(1, 2, 3, 4, 5, 6) * one; ";
  CHECK(hlsl(m + "return float4(m[1], m[0][2]);") == Four{4, 5, 6, 3});
  CHECK(hlsl(m + "return float4(m._m00_m12, m._21_13);") == Four{1, 6, 4, 3});
  CHECK(hlsl(m + "m._m01_m10 = float2(8, 9); m[0].z = 7; return float4(m[0], m[1].x);") ==
        Four{1, 8, 7, 9});
  CHECK(hlsl(m + "return float4(mul(m, float3(1, 0, 1)), mul(float2(1, 1), m).yz);") ==
        Four{4, 10, 7, 9});
  CHECK(hlsl(m + "return float4((m * m)[1], ((float2x2)m)[1][0]);") == Four{16, 25, 36, 4});
  CHECK(hlsl(m + "return mul(m, transpose(m));") == Four{14, 32, 32, 77});
  CHECK(hlsl(m + "return float4(mul(float3(1, 1, 100), m), 0);") == Four{5, 7, 9, 0});
}

TEST_CASE("GLSL's matrices are written by columns") {
  const std::string m = "mat2x3 m = mat2x3(1, 2, 3, 4, 5, 6) * one; ";
  CHECK(glsl(m + "return vec4(m[1], m[0][2]);") == Four{4, 5, 6, 3});
  CHECK(glsl(m + "return vec4(m * vec2(1, 10), (vec3(1) * m).t);") == Four{41, 52, 63, 15});
  CHECK(glsl(m + "m[three - 2][three - 1] = 9.; m[0].yx = vec2(7, 8); return vec4(m[0].xy, m[three "
                 "- 2].yz);") == Four{8, 7, 5, 9});
  CHECK(glsl(m + "return vec4(mat3(m)[2], mat2(two)[1][1]);") == Four{0, 0, 1, 2});
  CHECK(glsl(m + "return vec4(mat2(m));") == Four{1, 2, 4, 5});
  CHECK(glsl("vec2 v = vec2(one, two); v *= mat2(1, 2, 3, 4); return vec4(v, outerProduct(v, "
             "vec3(1, 2, 3))[2]);") == Four{5, 11, 15, 33});
  CHECK(is_near(glsl("mat4 m = mat4(2, 1, 0, 3, 0, 4, 1, 0, 5, 0, 1, 2, 1, 1, 7, 1) * one; return "
                     "inverse(m) * (m * vec4(1, 2, 3, 4));"),
                {1, 2, 3, 4}));
  CHECK(is_near(glsl("mat3 m = mat3(2, 1, 0, 0, 4, 1, 5, 0, 1) * one; return vec4(inverse(m) * (m "
                     "* vec3(1, 2, 3)), determinant(m));"),
                {1, 2, 3, 13}));
}

TEST_CASE("GLSL compares whole values, and skips the right of && and ||") {
  CHECK(glsl("return vec4(vec2(one, two) == vec2(1, 2), vec2(one) != vec2(1, 2), S(one, 2) == "
             "S(1., 3), true ^^ one > 0.);",
             "struct S { float a; int b; };") == Four{1, 1, 0, 0});
  CHECK(glsl("int n = 0; bool a = one > 2. && ++n > 0, b = one < 2. || ++n > 0, c = one < 2. && "
             "++n > 0; return vec4(n, a, b, c);") == Four{1, 0, 1, 1});
}

TEST_CASE("arrays take any index, and one out of range reads zero") {
  CHECK(hlsl("float a[] = {1, 2, 3, 4, 5}; a[three] += 10; a[three + 2] = 99; return "
             "float4(a[three], a[two], a[three + 2], a[4]);") == Four{14, 3, 0, 5});
  CHECK(
      glsl("const int n = 2; float a[n][3] = {{1, 2, 3}, float[](4., 5., 6.)}; return vec4(a[three "
           "- 2][three - 1], a.length(), a[0].length(), vec4(5, 6, 7, 8).wzx[three - 2]);") ==
      Four{6, 2, 3, 7});
  const std::string sparks =
      "struct Spark { float2 at; int size; }; Spark sparks[2]; StructuredBuffer<Spark> list;";
  const Params params{{"sparks", {1, 2, 3, 4, 5, 6}}, {"list", {7, 8, 9, 10, 11, 12}}};
  CHECK(hlsl("return float4(sparks[three - 2].at.y, sparks[one].size, sparks[three].size, "
             "sparks[-three].at.x);",
             sparks, params) == Four{5, 6, 0, 0});
  CHECK(hlsl("uint n, stride; list.GetDimensions(n, stride); return float4(list[one].at[one], "
             "list[0].size, list[two].size, n * stride);",
             sparks, params) == Four{11, 9, 0, 24});
  CHECK(glsl("return vec4(b.all[three - 2], b.all.length(), 0);",
             "layout(std430) readonly buffer B { vec2 all[]; } b;",
             {{"all", {1, 2, 3, 4, 5, 6}}}) == Four{3, 4, 3, 0});
}

TEST_CASE("whole uniforms keep all 32 bits") {
  CHECK(hlsl("return float4(seed & 0xFFFF, seed >> 16, low + 2147483647, top >> 16);",
             "uint seed = 0x9E3779B9, top = 0xFFFFFFFF; int low = -2147483647;") ==
        Four{0x79B9, 0x9E37, 0, 0xFFFF});
}

TEST_CASE("intrinsics have their documented values") {
  CHECK(is_near(hlsl("return float4(round(2.5 * one), round(-3.5 * one), sign(-two) / 2, ceil(-0.5 "
                     "* three));"),
                {2, -4, 0, -1}));
  CHECK(is_near(hlsl("return lit(0.5 * one, 0.25, two) + lit(-one, 1, 1);"), {2, 0.5, 0.0625, 2}));
  CHECK(is_near(hlsl("float s, c, w; sincos(radians(30 * one), s, c); float f = modf(-1.25 * one, "
                     "w); return float4(s, c * c, f, w);"),
                {0.5, 0.75, -0.25, -1}));
  CHECK(is_near(
      hlsl("return float4(pow(-two, 2), pow(-two, 3), isnan(pow(-two, two)), pow(0 * one, 0.5));"),
      {4, -8, 1, 0}));
  CHECK(is_near(hlsl("return float4(refract(normalize(float2(one, -1)), float2(0, 1), 0.5), "
                     "refract(float2(one, 0), float2(0, 1), 2));"),
                {0.35355339F, -0.93541435F, 0, 0}));
  CHECK(is_near(
      hlsl("return float4(log10(1000 * one), tanh(100 * one), cosh(one), smoothstep(1, 5, two));"),
      {3, 1, 1.5430806F, 0.15625}));
  CHECK(is_near(hlsl("float e; float m = frexp(12 * one, e); return float4(m, e, ldexp(m, e), "
                     "determinant(float2x2(one, 2, 3, 4)));"),
                {0.75, 4, 12, -2}));
  CHECK(is_near(glsl("return vec4(mod(-one, 3.), mix(vec2(1, 2), vec2(3, 4), bvec2(one > 0., "
                     "false)), atan(one, -one));"),
                {2, 3, 2, 2.3561945F}));
  CHECK(is_near(
      glsl("return vec4(asinh(sinh(-two)), acosh(cosh(two)), atanh(tanh(one)), sign(-two));"),
      {-2, 2, 1, -1}));
}

TEST_CASE("bit intrinsics have their documented values") {
  CHECK(glsl("return vec4(ldexp(0.5 * one, 128));")[0] == 0x1p127F);
  CHECK(hlsl("return float4(countbits(three * 0x101), firstbithigh(three << 8), firstbitlow(three "
             "<< 8), reversebits(three) >> 28);") == Four{4, 9, 8, 12});
  CHECK(hlsl("return float4(f32tof16(float3(one, -65520, 6e-8)), f16tof32(0x3555 + three - 3) * "
             "4096);") == Four{0x3C00, 0xFC00, 1, 1365});
  CHECK(glsl("return vec4(findMSB(-three), findLSB(three - 3), bitfieldExtract(three << 2, 1, 3), "
             "bitfieldInsert(255, three - 2, 2, 4));") == Four{1, -1, -2, 199});
  CHECK(glsl("uint h, l; int a, b; umulExtended(uint(-three), 7u, h, l); imulExtended(-three, 7, "
             "a, b); return vec4(h, int(l), a, b);") == Four{6, -21, -1, -21});
  CHECK(is_near(glsl("return unpackSnorm4x8(packSnorm4x8(vec4(-two, one, 0, -10. / 127.)));"),
                {-1, 1, 0, -10.0F / 127}));
  CHECK(glsl("return vec4(unpackHalf2x16(packHalf2x16(vec2(-1.5, two))), packUnorm4x8(vec4(one, "
             "one, 0, 0)), floatBitsToInt(one) >> 23);") == Four{-1.5, 2, 65535, 127});
}

}  // namespace plumbline::test::compiled
