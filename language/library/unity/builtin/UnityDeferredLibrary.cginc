// What a pass that draws a light's volume reads. A draw sets the light, which casts no shadow.
#ifndef UNITY_DEFERRED_LIBRARY_INCLUDED
#define UNITY_DEFERRED_LIBRARY_INCLUDED

#include "UnityCG.cginc"

sampler2D_float _CameraDepthTexture;
sampler2D_float _LightTextureB0;  // the falloff, by squared distance over squared range
#ifdef POINT_COOKIE
samplerCUBE_float _LightTexture0;
#else
sampler2D_float _LightTexture0;
#endif
float4 _LightDir;
float4 _LightPos;  // w is one over the range squared
float4 _LightColor;
float4x4 unity_WorldToLight;

float UnityDeferredComputeFadeDistance(float3 world, float depth) { return 0; }
half UnityDeferredComputeShadow(float3 place, float fade_distance, float2 uv) { return 1; }

#endif
