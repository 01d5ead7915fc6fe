#pragma once

#include "universal/Input.hlsl"

struct VertexPositionInputs {
  float3 positionWS;
  float3 positionVS;
  float4 positionCS;
  float4 positionNDC;  // xy / w runs from 0 to 1 across the picture
};

struct VertexNormalInputs {
  real3 tangentWS;
  real3 bitangentWS;
  float3 normalWS;
};

float4 ComputeScreenPos(float4 position) {
  return float4(position.xy * 0.5 + position.w * 0.5, position.zw);
}

VertexPositionInputs GetVertexPositionInputs(float3 position) {
  float3 world = TransformObjectToWorld(position);
  float4 projected = TransformWorldToHClip(world);
  VertexPositionInputs spaces = {world, TransformWorldToView(world), projected,
                                 ComputeScreenPos(projected)};
  return spaces;
}

VertexNormalInputs GetVertexNormalInputs(float3 normal) {
  VertexNormalInputs frame = {real3(1, 0, 0), real3(0, 1, 0), TransformObjectToWorldNormal(normal)};
  return frame;
}

VertexNormalInputs GetVertexNormalInputs(float3 normal, float4 tangent) {
  float3x3 rows = CreateTangentToWorld(TransformObjectToWorldNormal(normal),
                                       TransformObjectToWorldDir(tangent.xyz), tangent.w);
  VertexNormalInputs frame = {rows[0], rows[1], rows[2]};
  return frame;
}

bool IsPerspectiveProjection() { return unity_OrthoParams.w == 0; }
float3 GetCameraPositionWS() { return _WorldSpaceCameraPos; }
float3 GetCurrentViewPosition() { return _WorldSpaceCameraPos; }
float3 GetViewForwardDir() { return -UNITY_MATRIX_V[2].xyz; }

float3 GetWorldSpaceViewDir(float3 world) {
  return IsPerspectiveProjection() ? _WorldSpaceCameraPos - world : -GetViewForwardDir();
}
float3 GetWorldSpaceNormalizeViewDir(float3 world) { return normalize(GetWorldSpaceViewDir(world)); }
float3 GetObjectSpaceNormalizeViewDir(float3 position) {
  return IsPerspectiveProjection()
             ? normalize(TransformWorldToObject(_WorldSpaceCameraPos) - position)
             : TransformWorldToObjectNormal(-GetViewForwardDir());
}

float3 NormalizeNormalPerVertex(float3 normal) { return normalize(normal); }
float3 NormalizeNormalPerPixel(float3 normal) { return SafeNormalize(normal); }

float4 GetScaledScreenParams() { return _ScaledScreenParams; }
float2 GetNormalizedScreenSpaceUV(float2 pixel) { return pixel / _ScaledScreenParams.xy; }
float2 GetNormalizedScreenSpaceUV(float4 pixel) { return GetNormalizedScreenSpaceUV(pixel.xy); }
#define UnityStereoTransformScreenSpaceTex(uv) (uv)

// From an orthographic depth buffer's value.
float LinearDepthToEyeDepth(float depth) {
  return lerp(_ProjectionParams.y, _ProjectionParams.z, depth);
}

real AlphaDiscard(real alpha, real cutoff, real offset = 0) {
#ifdef _ALPHATEST_ON
  clip(alpha - cutoff + offset);
#endif
  return alpha;
}
bool IsSurfaceTypeTransparent(half surface) { return surface >= 1; }
half OutputAlpha(half alpha, bool is_transparent) { return is_transparent ? alpha : 1; }

half3 AlphaModulate(half3 color, half alpha) {
#ifdef _ALPHAMODULATE_ON
  color = lerp(1, color, alpha);
#endif
  return color;
}

// Fog is off unless a draw names its keyword. The factor is what a vertex hands on.
real ComputeFogFactorZ0ToFar(float depth) {
#if defined(FOG_LINEAR)
  return saturate(FogVisibility(depth));
#elif defined(PLUMBLINE_FOG)
  return unity_FogParams.x * depth;
#else
  return 0;
#endif
}
real ComputeFogFactor(float clip_z) { return ComputeFogFactorZ0ToFar(clip_z); }
real InitializeInputDataFog(float4 world, real factor) {
  return ComputeFogFactorZ0ToFar(max(-TransformWorldToView(world.xyz).z - _ProjectionParams.y, 0));
}

real ComputeFogIntensity(real factor) {
#if defined(FOG_LINEAR)
  return factor;
#elif defined(FOG_EXP)
  return saturate(exp2(-factor));
#elif defined(FOG_EXP2)
  return saturate(exp2(-factor * factor));
#else
  return 0;
#endif
}

float3 MixFogColor(float3 color, float3 fog, float factor) {
#ifdef PLUMBLINE_FOG
  color = lerp(fog, color, ComputeFogIntensity(factor));
#endif
  return color;
}
float3 MixFog(float3 color, float factor) { return MixFogColor(color, unity_FogColor.rgb, factor); }
