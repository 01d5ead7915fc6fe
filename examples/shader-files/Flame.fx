// A candle's flame on an upright billboard, as an XNA or MonoGame effect. It needs no texture.

float4x4 World;
float4x4 View;
float4x4 Projection;
float time;
float Size = 1.4;
float Flicker = 0.06;

struct Corner {
  float4 Position : POSITION0;
  float2 TexCoord : TEXCOORD0;
};

Corner FaceCamera(Corner input) {
  float3 centre = World[3].xyz;
  float3 right = normalize(float3(View._11, 0, View._31));
  float3 position = centre + (right * input.Position.x + float3(0, input.Position.y, 0)) * Size;

  Corner output;
  output.Position = mul(mul(float4(position, 1), View), Projection);
  output.TexCoord = input.TexCoord;
  return output;
}

float4 Burn(Corner input) : COLOR0 {
  float up = 1 - input.TexCoord.y;
  float across = input.TexCoord.x - 0.5 + Flicker * up * up * sin(9 * up - 6 * time);

  // An ellipse that narrows towards its top.
  float2 inFlame = float2(across / (0.2 - 0.15 * up), (up - 0.52) / 0.42);
  float heat = saturate(1 - dot(inFlame, inFlame));
  float3 yellow = float3(3, 1.3, 0.2 + 0.6 * heat);
  float3 flame = lerp(float3(0.1, 0.25, 1), yellow, smoothstep(0.1, 0.35, up));

  float aura = saturate(1 - 2 * distance(input.TexCoord, 0.5));
  return float4(flame * heat + float3(0.7, 0.25, 0.05) * aura * aura, 0);
}

technique Flame {
  pass {
    AlphaBlendEnable = true;
    SrcBlend = One;
    DestBlend = One;
    ZWriteEnable = false;
    VertexShader = compile vs_3_0 FaceCamera();
    PixelShader = compile ps_3_0 Burn();
  }
}
