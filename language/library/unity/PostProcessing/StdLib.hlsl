// The base of Post-processing Stack v2. An effect's mesh has its corners in clip space.
#ifndef UNITY_POSTFX_STDLIB
#define UNITY_POSTFX_STDLIB

#include "core/Common.hlsl"

#define EPSILON 1.0e-4
#define FLT_EPSILON 1.192092896e-07
#define TEXTURE2D_SAMPLER2D(image, state) Texture2D image; SamplerState state
#define TEXTURE3D_SAMPLER3D(image, state) Texture3D image; SamplerState state
#define UnityStereoTransformScreenSpaceTex(uv) (uv)
#define TransformStereoScreenSpaceTex(uv, w) (uv)
#define UnityStereoClamp(uv) (uv)
#define UnityStereoAdjustedTexelSize(size) (size)

// These two have each other's meaning here.
#undef TEXTURE2D_ARGS
#undef TEXTURE2D_PARAM
#define TEXTURE2D_ARGS(image, state) Texture2D image, SamplerState state
#define TEXTURE2D_PARAM(image, state) image, state

float LinearEyeDepth(float depth) { return LinearEyeDepth(depth, _ZBufferParams); }
float Linear01Depth(float depth) {
  return unity_OrthoParams.w == 0 ? Linear01Depth(depth, _ZBufferParams)
                                  : (1 - depth * _ZBufferParams.x) / _ZBufferParams.y;
}
float GradientNoise(float2 uv) { return InterleavedGradientNoise(floor(uv * _ScreenParams.xy), 0); }
half3 SafeHDR(half3 color) { return min(color, HALF_MAX); }
half4 SafeHDR(half4 color) { return min(color, HALF_MAX); }
float2 TransformTriangleVertexToUV(float2 vertex) { return (vertex + 1) * 0.5; }

struct AttributesDefault {
  float3 vertex : POSITION;
};

struct VaryingsDefault {
  float4 vertex : SV_POSITION;
  float2 texcoord : TEXCOORD0;
  float2 texcoordStereo : TEXCOORD1;
};

VaryingsDefault VertDefault(AttributesDefault corner) {
  float2 uv = TransformTriangleVertexToUV(corner.vertex.xy);
  VaryingsDefault output = {float4(corner.vertex.xy, 0, 1), uv, uv};
  return output;
}

#endif
