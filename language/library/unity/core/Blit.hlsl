// A pass over the whole picture. Its mesh is three vertices, with no attributes.
#ifndef UNITY_CORE_BLIT_INCLUDED
#define UNITY_CORE_BLIT_INCLUDED

#include "core/Color.hlsl"
#include "core/GlobalSamplers.hlsl"
#include "core/Packing.hlsl"
#include "unity_instancing.hlsl"

TEXTURE2D(_BlitTexture);
float4 _BlitTexture_TexelSize;
float4 _BlitScaleBias = float4(1, 1, 0, 0);
float _BlitMipLevel = 0;

struct Attributes {
  uint vertexID : SV_VertexID;
  UNITY_VERTEX_INPUT_INSTANCE_ID
};

struct Varyings {
  float4 positionCS : SV_POSITION;
  float2 texcoord : TEXCOORD0;
};

Varyings Vert(Attributes input) {
  float2 uv = GetFullScreenTriangleTexCoord(input.vertexID);
  Varyings output = {GetFullScreenTriangleVertexPosition(input.vertexID),
                     uv * _BlitScaleBias.xy + _BlitScaleBias.zw};
  return output;
}

float4 FragBlit(Varyings input, SamplerState state) {
  return SAMPLE_TEXTURE2D_LOD(_BlitTexture, state, input.texcoord, _BlitMipLevel);
}
float4 FragNearest(Varyings input) : SV_Target { return FragBlit(input, sampler_PointClamp); }
float4 FragBilinear(Varyings input) : SV_Target { return FragBlit(input, sampler_LinearClamp); }

#endif
