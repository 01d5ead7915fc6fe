// Nothing casts a shadow, whatever the keywords: every point is fully lit.
#ifndef UNIVERSAL_SHADOWS_INCLUDED
#define UNIVERSAL_SHADOWS_INCLUDED

#include "universal/Core.hlsl"

#define SAMPLE_SHADOWMASK(uv) half4(1, 1, 1, 1)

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
