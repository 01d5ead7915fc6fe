// The base of the scriptable render pipelines.
#ifndef UNITY_COMMON_INCLUDED
#define UNITY_COMMON_INCLUDED

// As on a phone, where precision can matter.
#define real half
#define real2 half2
#define real3 half3
#define real4 half4
#define real2x2 half2x2
#define real2x3 half2x3
#define real3x3 half3x3
#define real3x4 half3x4
#define real4x4 half4x4

#include "core/Macros.hlsl"
#include "core/Random.hlsl"
#include "core/srp_screen.hlsl"
#include "core/srp_textures.hlsl"

#define CBUFFER_START(name) cbuffer name {
#define CBUFFER_END };
#define ZERO_INITIALIZE(type, name) name = (type)0;
#define FRONT_FACE_SEMANTIC SV_IsFrontFace
#define FRONT_FACE_TYPE bool
#define IS_FRONT_VFACE(face, front, back) ((face) ? (front) : (back))
#define VERTEXID_SEMANTIC SV_VertexID
#define INSTANCEID_SEMANTIC SV_InstanceID

#define PLUMBLINE_HELPERS(T)                                    \
  T Sq(T x) { return x * x; }                                   \
  T Min3(T a, T b, T c) { return min(min(a, b), c); }           \
  T Max3(T a, T b, T c) { return max(max(a, b), c); }           \
  T PositivePow(T base, T power) { return pow(abs(base), power); } \
  T SafePositivePow(T base, T power) { return pow(max(abs(base), FLT_EPS), power); }
PLUMBLINE_HELPERS(float)
PLUMBLINE_HELPERS(float2)
PLUMBLINE_HELPERS(float3)
PLUMBLINE_HELPERS(float4)
#undef PLUMBLINE_HELPERS

float DegToRad(float degrees) { return degrees * (PI / 180); }
float RadToDeg(float radians) { return radians * (180 / PI); }
float Length2(float3 v) { return dot(v, v); }
float Pow4(float x) { return (x * x) * (x * x); }
float Smoothstep01(float x) { return x * x * (3 - 2 * x); }
float Smootherstep01(float x) { return x * x * x * (x * (x * 6 - 15) + 10); }
float RangeRemap(float low, float high, float x) { return saturate((x - low) / (high - low)); }
float Remap01(float x, float scale, float scaled_start) { return saturate(x * scale - scaled_start); }
float Remap10(float x, float scale, float scaled_end) { return saturate(scaled_end - x * scale); }
float Remap(float from_low, float from_high, float to_low, float to_high, float x) {
  return lerp(to_low, to_high, (x - from_low) / (from_high - from_low));
}
float SafeDiv(float a, float b) { return a != b ? a / b : 1; }
float SafeSqrt(float x) { return sqrt(max(0, x)); }
float3 SafeNormalize(float3 v) { return v * rsqrt(max(FLT_MIN, dot(v, v))); }
bool IsNaN(float x) { return isnan(x); }
bool AnyIsNaN(float3 v) { return any(isnan(v)); }
bool AnyIsNaN(float4 v) { return any(isnan(v)); }

#endif
