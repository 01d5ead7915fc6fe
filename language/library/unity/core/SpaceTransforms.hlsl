#ifndef UNITY_SPACE_TRANSFORMS_INCLUDED
#define UNITY_SPACE_TRANSFORMS_INCLUDED

#include "core/Common.hlsl"

float4x4 GetObjectToWorldMatrix() { return UNITY_MATRIX_M; }
float4x4 GetWorldToObjectMatrix() { return UNITY_MATRIX_I_M; }
float4x4 GetWorldToViewMatrix() { return UNITY_MATRIX_V; }
float4x4 GetViewToWorldMatrix() { return UNITY_MATRIX_I_V; }
float4x4 GetWorldToHClipMatrix() { return UNITY_MATRIX_VP; }
float4x4 GetViewToHClipMatrix() { return UNITY_MATRIX_P; }
float GetOddNegativeScale() { return unity_WorldTransformParams.w; }
float3 GetAbsolutePositionWS(float3 world) { return world; }
float3 GetCameraRelativePositionWS(float3 world) { return world; }

float3 TransformObjectToWorld(float3 p) { return mul(UNITY_MATRIX_M, float4(p, 1)).xyz; }
float3 TransformWorldToObject(float3 p) { return mul(UNITY_MATRIX_I_M, float4(p, 1)).xyz; }
float3 TransformWorldToView(float3 p) { return mul(UNITY_MATRIX_V, float4(p, 1)).xyz; }
float3 TransformViewToWorld(float3 p) { return mul(UNITY_MATRIX_I_V, float4(p, 1)).xyz; }
float4 TransformWorldToHClip(float3 p) { return mul(UNITY_MATRIX_VP, float4(p, 1)); }
float4 TransformWViewToHClip(float3 p) { return mul(UNITY_MATRIX_P, float4(p, 1)); }
float4 TransformObjectToHClip(float3 p) {
  return mul(UNITY_MATRIX_VP, mul(UNITY_MATRIX_M, float4(p, 1)));
}

#define PLUMBLINE_TURN(name, product, by_default)    \
  float3 name(float3 v, bool to_unit = by_default) { \
    float3 turned = product;                         \
    return to_unit ? SafeNormalize(turned) : turned; \
  }
PLUMBLINE_TURN(TransformObjectToWorldDir, mul((float3x3)UNITY_MATRIX_M, v), true)
PLUMBLINE_TURN(TransformWorldToObjectDir, mul((float3x3)UNITY_MATRIX_I_M, v), true)
PLUMBLINE_TURN(TransformObjectToWorldNormal, mul(v, (float3x3)UNITY_MATRIX_I_M), true)
PLUMBLINE_TURN(TransformWorldToObjectNormal, mul(v, (float3x3)UNITY_MATRIX_M), true)
PLUMBLINE_TURN(TransformWorldToViewDir, mul((float3x3)UNITY_MATRIX_V, v), false)
PLUMBLINE_TURN(TransformWorldToViewNormal, mul((float3x3)UNITY_MATRIX_V, v), false)
PLUMBLINE_TURN(TransformViewToWorldDir, mul((float3x3)UNITY_MATRIX_I_V, v), false)
PLUMBLINE_TURN(TransformWorldToHClipDir, mul((float3x3)UNITY_MATRIX_VP, v), false)
#undef PLUMBLINE_TURN

// A frame's rows are the tangent, the bitangent and the normal.
float3x3 CreateTangentToWorld(float3 normal, float3 tangent, float side) {
  return float3x3(tangent, cross(normal, tangent) * side * GetOddNegativeScale(), normal);
}
float3 TransformTangentToWorld(float3 v, float3x3 frame, bool to_unit = false) {
  return to_unit ? SafeNormalize(mul(v, frame)) : mul(v, frame);
}
float3 TransformWorldToTangent(float3 v, float3x3 frame) {
  float3x3 adjugate =
      float3x3(cross(frame[1], frame[2]), cross(frame[2], frame[0]), cross(frame[0], frame[1]));
  return SafeNormalize((determinant(frame) < 0 ? -1 : 1) * mul(adjugate, v));
}

#endif
