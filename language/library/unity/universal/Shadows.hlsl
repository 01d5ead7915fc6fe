// Nothing casts a shadow, whatever the keywords: every point is fully lit. A shader that reads the
// shadow map itself finds it white, which means the same.
#ifndef UNIVERSAL_SHADOWS_INCLUDED
#define UNIVERSAL_SHADOWS_INCLUDED

#include "universal/Core.hlsl"

#define SAMPLE_SHADOWMASK(uv) half4(1, 1, 1, 1)
#define BEYOND_SHADOW_FAR(at) at.z <= 0.0 || at.z >= 1.0

TEXTURE2D_SHADOW(_MainLightShadowmapTexture);
TEXTURE2D_SHADOW(_AdditionalLightsShadowmapTexture);
SAMPLER_CMP(sampler_MainLightShadowmapTexture);
SAMPLER_CMP(sampler_AdditionalLightsShadowmapTexture);
SAMPLER_CMP(sampler_LinearClampCompare);
static const float4x4 _MainLightWorldToShadow[5] = (float4x4[5])0;
static const half4 _MainLightShadowParams = 0;

struct ShadowSamplingData {
  half4 shadowOffset0;
  half4 shadowOffset1;
  float4 shadowmapSize;
  half softShadowQuality;
};

ShadowSamplingData GetMainLightShadowSamplingData() { return (ShadowSamplingData)0; }
half ComputeCascadeIndex(float3 world) { return 0; }

// `settings.x` is the shadow's strength, which is 0 for the main light.
real SampleShadowmap(TEXTURE2D_SHADOW_PARAM(map, state), float4 at, ShadowSamplingData sampling,
                     half4 settings, bool is_projected = true) {
  float3 place = is_projected ? at.xyz / at.w : at.xyz;
  if (BEYOND_SHADOW_FAR(place)) return 1;
  return lerp(1, CompareWithShadowMap(map, place), settings.x);
}

float4 TransformWorldToShadowCoord(float3 world) { return 0; }
float4 GetShadowCoord(VertexPositionInputs vertex) { return 0; }
half MainLightRealtimeShadow(float4 coordinate) { return 1; }
half MainLightShadow(float4 coordinate, float3 world, half4 mask, half4 channels) { return 1; }
half AdditionalLightRealtimeShadow(int light, float3 world, half3 to_light = 0) { return 1; }
half GetMainLightShadowFade(float3 world) { return 0; }
half GetMainLightShadowStrength() { return 0; }
half4 GetMainLightShadowParams() { return 0; }
float3 ApplyShadowBias(float3 world, float3 normal, float3 to_light) { return world; }

#endif
