// The part of UnityCG.cginc about the screen and its depth.
#pragma once

// xy / w runs from 0 to 1 across the picture.
float4 ComputeScreenPos(float4 position) {
  return float4(position.xy * 0.5 + position.w * 0.5, position.zw);
}
float4 ComputeNonStereoScreenPos(float4 position) { return ComputeScreenPos(position); }
float4 ComputeGrabScreenPos(float4 position) { return ComputeScreenPos(position); }

#define UnityStereoTransformScreenSpaceTex(uv) (uv)
#define TransformStereoScreenSpaceTex(uv, w) (uv)
#define UnityStereoClamp(uv, scale_and_offset) (uv)

float2 UnityStereoScreenSpaceUVAdjust(float2 uv, float4 st) { return uv * st.xy + st.zw; }
float4 UnityStereoScreenSpaceUVAdjust(float4 uvs, float4 st) { return uvs * st.xyxy + st.zwzw; }

float4 UnityPixelSnap(float4 position) {
  float2 half_size = _ScreenParams.xy * 0.5;
  float2 pixel = round(position.xy / position.w * half_size);
  return float4(pixel / half_size * position.w, position.zw);
}

// From a perspective depth buffer's value: the distance along the view, and that over the far plane's.
float LinearEyeDepth(float depth) { return 1 / (_ZBufferParams.z * depth + _ZBufferParams.w); }
float Linear01Depth(float depth) { return 1 / (_ZBufferParams.x * depth + _ZBufferParams.y); }

#define DECODE_EYEDEPTH(depth) LinearEyeDepth(depth)
#define UNITY_TRANSFER_DEPTH(output)
#define UNITY_OUTPUT_DEPTH(input) return 0
