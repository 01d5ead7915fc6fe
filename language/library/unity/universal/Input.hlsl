#ifndef UNIVERSAL_INPUT_INCLUDED
#define UNIVERSAL_INPUT_INCLUDED

#include "unity_environment.hlsl"
#include "unity_instancing.hlsl"

#include "core/SpaceTransforms.hlsl"

#define MAX_VISIBLE_LIGHTS 256
#define SETUP_DEBUG_TEXTURE_DATA(...)

float4 _MainLightPosition;
half4 _MainLightColor;
// Smooth surfaces reflect this one colour, since there is no reflection probe.
half4 _GlossyEnvironmentColor = half4((half3)PLUMBLINE_AMBIENT, 1);

struct InputData {
  float3 positionWS;
  float4 positionCS;
  float3 normalWS;
  half3 viewDirectionWS;
  float4 shadowCoord;
  half fogCoord;
  half3 vertexLighting;
  half3 bakedGI;
  float2 normalizedScreenSpaceUV;
  half4 shadowMask;
  half3x3 tangentToWorld;
};

#endif
