#pragma once

#include "core/Common.hlsl"

half3 GetViewDirectionTangentSpace(half4 tangent, half3 normal, half3 to_eye) {
  half side = (tangent.w > 0 ? 1 : -1) * unity_WorldTransformParams.w;
  half3x3 frame = half3x3(tangent.xyz, side * cross(normal, tangent.xyz), normal);
  return mul(frame, to_eye) / length(normal);
}

half2 ParallaxOffset1Step(half height, half amplitude, half3 to_eye) {
  half3 direction = normalize(to_eye);
  return (height * amplitude - amplitude / 2) * (direction.xy / (direction.z + 0.42));
}

float2 ParallaxMapping(TEXTURE2D_PARAM(heights, state), half3 to_eye, half scale, float2 uv) {
  return ParallaxOffset1Step(SAMPLE_TEXTURE2D(heights, state, uv).g, scale, to_eye);
}
