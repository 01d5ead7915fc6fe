// Screen-space god rays: each pixel adds up the unblocked sky on its way to the sun.
// After Kenny Mitchell, "Volumetric Light Scattering as a Post-Process", GPU Gems 3.

float4x4 ViewProjection;
float3 SunPosition;
float4 LightColor = float4(1, 0.76, 0.42, 1);
float Exposure = 3.6;
float Decay = 0.975;  // of each step's weight

texture Occlusion;
sampler OcclusionSampler = sampler_state { Texture = <Occlusion>; };

void CoverPicture(float2 corner : POSITION0, inout float2 uv : TEXCOORD0,
                  out float2 sun : TEXCOORD1, out float4 position : POSITION0) {
  float4 projected = mul(float4(SunPosition, 1), ViewProjection);
  sun = projected.xy / projected.w * float2(0.5, -0.5) + 0.5;
  position = float4(corner * 2, 0, 1);
}

float4 Gather(float2 uv : TEXCOORD0, float2 sun : TEXCOORD1, uniform int steps) : COLOR0 {
  float light = 0;
  float weight = Exposure / steps;
  for (int i = 0; i < steps; ++i) {
    light += weight * tex2D(OcclusionSampler, lerp(uv, sun, (i + 0.5) / steps)).r;
    weight *= Decay;
  }
  return float4(LightColor.rgb * light, 0);
}

technique Shafts {
  pass {
    AlphaBlendEnable = true;
    SrcBlend = One;
    DestBlend = InvSrcColor;
    ZEnable = false;
    VertexShader = compile vs_3_0 CoverPicture();
    PixelShader = compile ps_3_0 Gather(40);
  }
}
