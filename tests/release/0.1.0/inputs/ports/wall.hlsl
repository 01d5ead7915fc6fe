#include "plumbline.hlsli"

float4 _Color;
Texture2D wall;
SamplerState wall_sampler;

Varyings place(Attributes v) {
  Varyings o;
  o.clipPos = mul(object_to_clip, float4(v.position, 1));
  o.uv = v.uv;
  o.color = _Color;
  return o;
}

float4 paint(Varyings i) : SV_Target { return wall.Sample(wall_sampler, i.uv) * i.color; }
