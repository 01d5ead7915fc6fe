// A pass over the whole picture before version 13, whose mesh is a quad with a matrix of its own.
#pragma once

#include "universal/Core.hlsl"

struct Attributes {
  float4 positionOS : POSITION;
  float2 uv : TEXCOORD0;
  UNITY_VERTEX_INPUT_INSTANCE_ID
};

struct Varyings {
  float4 positionCS : SV_POSITION;
  float2 uv : TEXCOORD0;
};

Varyings FullscreenVert(Attributes input) {
  Varyings output = {TransformObjectToHClip(input.positionOS.xyz), input.uv};
  return output;
}
Varyings Vert(Attributes input) { return FullscreenVert(input); }
