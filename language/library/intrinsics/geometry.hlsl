// The intrinsics of vectors and matrices. maths.hlsl explains the types.

auto dot(numbers a, numbers b) { return mul(a, b); }
auto length(floats v) { return __sqrt(mul(v, v)); }
auto distance(floats a, floats b) { return length(a - b); }
auto normalize(floats v) { return v / length(v); }  // NaN for a vector of length zero
auto cross(floats a, floats b) { return a.yzx * b.zxy - a.zxy * b.yzx; }
auto reflect(floats incident, floats normal) { return incident - 2 * mul(incident, normal) * normal; }
auto faceforward(floats v, floats incident, floats normal) { return mul(normal, incident) < 0 ? v : -v; }

auto refract(floats incident, floats normal, float ratio) {
  auto cosine = mul(normal, incident);
  auto k = 1 - ratio * ratio * (1 - cosine * cosine);
  return k < 0 ? 0 : ratio * incident - (ratio * cosine + __sqrt(k)) * normal;
}

[hlsl] float4 lit(float n_dot_l, float n_dot_h, float shininess) {
  return float4(1, max(n_dot_l, 0), n_dot_l < 0 || n_dot_h < 0 ? 0 : pow(n_dot_h, shininess), 1);
}

[hlsl] float4 dst(float4 a, float4 b) { return float4(1, a.y * b.y, a.z, b.w); }
[hlsl] int4 D3DCOLORtoUBYTE4(float4 color) { return color.zyxw * 255.001953; }

[glsl] auto matrixCompMult(floats a, floats b) { return a * b; }
[glsl] auto outerProduct(auto column, auto row) { return mul(__column(column), transpose(__column(row))); }
auto __column(float2 v) { return float2x1(v); }
auto __column(float3 v) { return float3x1(v); }
auto __column(float4 v) { return float4x1(v); }

float determinant(float2x2 m) { return m._m00 * m._m11 - m._m01 * m._m10; }
float determinant(float3x3 m) { return dot(m[0], cross(m[1], m[2])); }
float determinant(float4x4 m) { return dot(m[0], __cofactors(m[1], m[2], m[3])); }

// Of the first row of a matrix whose other rows are these.
float4 __cofactors(float4 a, float4 b, float4 c) {
  return float4(dot(a.yzw, cross(b.yzw, c.yzw)), -dot(a.xzw, cross(b.xzw, c.xzw)),
                dot(a.xyw, cross(b.xyw, c.xyw)), -dot(a.xyz, cross(b.xyz, c.xyz)));
}

[glsl] float2x2 inverse(float2x2 m) { return float2x2(m._m11, -m._m01, -m._m10, m._m00) / determinant(m); }

[glsl] float3x3 inverse(float3x3 m) {
  return transpose(float3x3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]))) / determinant(m);
}

[glsl] float4x4 inverse(float4x4 m) {
  float4x4 cofactors = {__cofactors(m[1], m[2], m[3]), -__cofactors(m[0], m[2], m[3]),
                        __cofactors(m[0], m[1], m[3]), -__cofactors(m[0], m[1], m[2])};
  return transpose(cofactors) / determinant(m);
}
