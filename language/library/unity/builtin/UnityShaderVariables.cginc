// The uniforms of the built-in pipeline that a draw may set. All others are in builtins.hlsl.
#ifndef UNITY_SHADER_VARIABLES_INCLUDED
#define UNITY_SHADER_VARIABLES_INCLUDED

#include "HLSLSupport.cginc"
#include "unity_environment.hlsl"

#if !defined(POINT) && !defined(SPOT) && !defined(POINT_COOKIE)
#define USING_DIRECTIONAL_LIGHT
#endif

float4 _WorldSpaceLightPos0;

// The lights of a Vertex pass are black.
static const half4 unity_LightColor[8] = (half4[8])0;
static const half4 unity_LightAtten[8] = (half4[8])0;
static const float4 unity_LightPosition[8] = (float4[8])1;

// The reflection probe is a cube map like any other.
UNITY_DECLARE_TEXCUBE(unity_SpecCube0);

#endif
