// The part of UnityCG.cginc that moves points and directions between spaces.
#pragma once

float4 UnityWorldToClipPos(float3 position) { return mul(UNITY_MATRIX_VP, float4(position, 1)); }
float4 UnityViewToClipPos(float3 position) { return mul(UNITY_MATRIX_P, float4(position, 1)); }
float3 UnityWorldToViewPos(float3 position) { return mul(UNITY_MATRIX_V, float4(position, 1)).xyz; }

float3 UnityObjectToViewPos(float3 position) {
  return mul(UNITY_MATRIX_V, mul(unity_ObjectToWorld, float4(position, 1))).xyz;
}
float3 UnityObjectToViewPos(float4 position) { return UnityObjectToViewPos(position.xyz); }

float3 UnityObjectToWorldDir(float3 direction) {
  return normalize(mul((float3x3)unity_ObjectToWorld, direction));
}
float3 UnityWorldToObjectDir(float3 direction) {
  return normalize(mul((float3x3)unity_WorldToObject, direction));
}
float3 UnityObjectToWorldNormal(float3 normal) {
  return normalize(mul(normal, (float3x3)unity_WorldToObject));
}

float2 TransformViewToProjection(float2 offset) { return mul((float2x2)UNITY_MATRIX_P, offset); }
float3 TransformViewToProjection(float3 offset) { return mul((float3x3)UNITY_MATRIX_P, offset); }

// Towards the camera and the light. None of these is normalized.
float3 UnityWorldSpaceViewDir(float3 world) { return _WorldSpaceCameraPos - world; }
float3 WorldSpaceViewDir(float4 vertex) {
  return UnityWorldSpaceViewDir(mul(unity_ObjectToWorld, vertex).xyz);
}
float3 ObjSpaceViewDir(float4 vertex) {
  return mul(unity_WorldToObject, float4(_WorldSpaceCameraPos, 1)).xyz - vertex.xyz;
}
float3 UnityWorldSpaceLightDir(float3 world) {
  return _WorldSpaceLightPos0.xyz - world * _WorldSpaceLightPos0.w;
}
float3 WorldSpaceLightDir(float4 vertex) {
  return UnityWorldSpaceLightDir(mul(unity_ObjectToWorld, vertex).xyz);
}
float3 ObjSpaceLightDir(float4 vertex) {
  return mul(unity_WorldToObject, _WorldSpaceLightPos0).xyz - vertex.xyz * _WorldSpaceLightPos0.w;
}

// These read a vertex named v.
#define SCALED_NORMAL v.normal
#define COMPUTE_VIEW_NORMAL normalize(mul((float3x3)UNITY_MATRIX_IT_MV, v.normal))
#define COMPUTE_EYEDEPTH(depth) depth = -UnityObjectToViewPos(v.vertex).z
#define COMPUTE_DEPTH_01 -(UnityObjectToViewPos(v.vertex).z * _ProjectionParams.w)
#define TANGENT_SPACE_ROTATION                                                          \
  float3 binormal = cross(normalize(v.normal), normalize(v.tangent.xyz)) * v.tangent.w; \
  float3x3 rotation = float3x3(v.tangent.xyz, binormal, v.normal)

float2 ParallaxOffset(half sampled, half height, half3 to_eye) {
  float3 direction = normalize(to_eye);
  return (sampled * height - height / 2) * (direction.xy / (direction.z + 0.42));
}

float3 Unity_SafeNormalize(float3 v) { return v * rsqrt(max(0.001, dot(v, v))); }
