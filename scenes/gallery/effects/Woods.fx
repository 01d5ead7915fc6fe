// A wood of upright billboards, one an instance, from the farthest to the nearest.
#include "random.hlsli"

float4x4 ViewProjection;
float Count = 34;
float2 Distances = float2(85, 24);  // of the first tree and the last
float2 Heights = float2(13, 24);
float Ground = -1;
float4 HazeColor = float4(0.3, 0.26, 0.25, 1);

texture Tree;
sampler TreeSampler = sampler_state {
  Texture = <Tree>;
  MinFilter = Linear;
  MagFilter = Linear;
  MipFilter = Linear;
  AddressU = Clamp;
  AddressV = Clamp;
};

struct Corner {
  float4 Position : POSITION0;
  float2 TexCoord : TEXCOORD0;
  float Haze : TEXCOORD1;
};

Corner PlaceTree(float2 corner : POSITION0, float2 uv : TEXCOORD0, uint tree : SV_InstanceID) {
  float4 random = Random4(tree);
  float nearness = tree / Count;
  float away = lerp(Distances.x, Distances.y, nearness);
  float height = lerp(Heights.x, Heights.y, random.y);
  float3 foot = float3((random.x - 0.5) * 1.7 * away, Ground, -away);

  Corner output;
  float3 position = foot + float3(corner.x * 0.45, corner.y + 0.5, 0) * height;
  output.Position = mul(float4(position, 1), ViewProjection);
  output.TexCoord = uv;
  output.Haze = (1 - nearness) * (1 - nearness);
  return output;
}

float4 ShadeTree(Corner input) : COLOR0 {
  float4 texel = tex2D(TreeSampler, input.TexCoord);
  return float4(lerp(texel.rgb, HazeColor.rgb, input.Haze), texel.a);
}

technique Woods {
  pass {
    AlphaBlendEnable = true;
    SrcBlend = SrcAlpha;
    DestBlend = InvSrcAlpha;
    ZWriteEnable = false;
    ColorWriteEnable = Red | Green | Blue;
    VertexShader = compile vs_3_0 PlaceTree();
    PixelShader = compile ps_3_0 ShadeTree();
  }
}
