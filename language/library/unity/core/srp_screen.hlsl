// The part of Common.hlsl about the screen and its depth.
#pragma once

#define UNITY_RAW_FAR_CLIP_VALUE 1.0

// From a perspective depth buffer's value and _ZBufferParams.
float LinearEyeDepth(float depth, float4 z_params) { return 1 / (z_params.z * depth + z_params.w); }
float Linear01Depth(float depth, float4 z_params) { return 1 / (z_params.x * depth + z_params.y); }
float LinearEyeDepth(float3 world, float4x4 to_view) { return abs(mul(to_view, float4(world, 1)).z); }

// These take the picture's uv, from 0 to 1, and z / w of clip space.
float4 ComputeClipSpacePosition(float2 uv, float depth) { return float4(uv * 2 - 1, depth, 1); }
float3 ComputeWorldSpacePosition(float4 position, float4x4 to_world) {
  float4 world = mul(to_world, position);
  return world.xyz / world.w;
}
float3 ComputeWorldSpacePosition(float2 uv, float depth, float4x4 to_world) {
  return ComputeWorldSpacePosition(ComputeClipSpacePosition(uv, depth), to_world);
}
// Here the camera looks down +z.
float3 ComputeViewSpacePosition(float2 uv, float depth, float4x4 to_view) {
  return ComputeWorldSpacePosition(uv, depth, to_view) * float3(1, 1, -1);
}

float4 ComputeClipSpacePosition(float3 position, float4x4 to_clip) {
  return mul(to_clip, float4(position, 1));
}
float3 ComputeNormalizedDeviceCoordinatesWithZ(float3 position, float4x4 to_clip) {
  float4 projected = ComputeClipSpacePosition(position, to_clip);
  return float3(projected.xy / projected.w * 0.5 + 0.5, projected.z / projected.w);
}
float2 ComputeNormalizedDeviceCoordinates(float3 position, float4x4 to_clip) {
  return ComputeNormalizedDeviceCoordinatesWithZ(position, to_clip).xy;
}

// Vertices 0, 1 and 2 make one triangle over the whole picture.
float2 GetFullScreenTriangleTexCoord(uint vertex) { return float2((vertex << 1) & 2, vertex & 2); }
float4 GetFullScreenTriangleVertexPosition(uint vertex, float z = UNITY_NEAR_CLIP_VALUE) {
  return float4(GetFullScreenTriangleTexCoord(vertex) * 2 - 1, z, 1);
}

// Vertices 0 to 3 go round a unit square.
float2 GetQuadTexCoord(uint vertex) { return float2(vertex >> 1, ((vertex >> 1) + vertex) & 1); }
float4 GetQuadVertexPosition(uint vertex, float z = UNITY_NEAR_CLIP_VALUE) {
  float2 uv = GetQuadTexCoord(vertex);
  return float4(uv.x, 1 - uv.y, z, 1);
}
