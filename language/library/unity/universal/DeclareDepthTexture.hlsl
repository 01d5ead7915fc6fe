#ifndef UNITY_DECLARE_DEPTH_TEXTURE_INCLUDED
#define UNITY_DECLARE_DEPTH_TEXTURE_INCLUDED

#include "universal/Core.hlsl"

TEXTURE2D(_CameraDepthTexture);
SAMPLER(sampler_CameraDepthTexture);
float4 _CameraDepthTexture_TexelSize;

float SampleSceneDepth(float2 uv, SamplerState state) {
  return SAMPLE_TEXTURE2D_LOD(_CameraDepthTexture, state, uv, 0).r;
}
float SampleSceneDepth(float2 uv) { return SampleSceneDepth(uv, sampler_CameraDepthTexture); }
float LoadSceneDepth(uint2 pixel) { return LOAD_TEXTURE2D(_CameraDepthTexture, pixel).r; }

#endif
