cbuffer Frame : register(b0) { float4x4 object_to_clip; float weights[3]; int steps; };
struct Spark { float3 at; half size; };
StructuredBuffer<Spark> sparks;
Texture2D glow;
SamplerState smooth_sampler { Filter = MIN_MAG_MIP_LINEAR; };
static const float2x2 turn = { 0, -1, 1, 0 };
struct V { float4 p : SV_Position; float2 uv : TEXCOORD0; nointerpolation uint id : TEXCOORD1; };
void scale(inout float2 v, out float before, float by = 2) { before = v.x; v *= by; }
V vert(float3 p : POSITION, float2 uv : TEXCOORD0, uint id : SV_InstanceID) {
  V o = (V)0;
  float x;
  scale(uv, x);
  o.p = mul(object_to_clip, float4(p + sparks[id].at * turn._m01, 1));
  o.uv = mul(turn, uv.yx) + x;
  o.id = id << 2 | 1u;
  return o;
}
float4 frag(V i) : SV_Target {
  float4 sum = 0;
  [loop] for (int n = 0; n < steps; ++n) {
    if (sum.a > 1) break;
    sum += glow.SampleLevel(smooth_sampler, i.uv, 0) * weights[n % 3];
  }
  switch (i.id) { case 1: discard; default: clip(sum.r - ddx(i.uv.x)); }
  do { sum.rg = frac(sum.gr); } while (false);
  return any(sum > 2) ? saturate(sum) : lerp(sum, 1, 0.5h);
}
