// One directional light, which a draw may set, and no others.
#pragma once

#include "universal/Shadows.hlsl"

struct Light {
  half3 direction;
  half3 color;
  float distanceAttenuation;
  half shadowAttenuation;
  uint layerMask;
};

Light GetMainLight(float4 shadow_coordinate = 0, float3 world = 0, half4 shadow_mask = 1) {
  Light light = {_MainLightPosition.xyz, _MainLightColor.rgb, 1, 1, 1};
  return light;
}

int GetAdditionalLightsCount() { return 0; }
Light GetAdditionalLight(uint index, float3 world, half4 shadow_mask = 1) { return (Light)0; }
Light GetAdditionalPerObjectLight(int index, float3 world) { return (Light)0; }
real3 SampleMainLightCookie(float3 world) { return 1; }

#define LIGHT_LOOP_BEGIN(count) for (uint lightIndex = 0; lightIndex < count; ++lightIndex) {
#define LIGHT_LOOP_END }
