// The terrain's billboards. Its wind is not supplied.
#ifndef TERRAIN_ENGINE_INCLUDED
#define TERRAIN_ENGINE_INCLUDED

#include "UnityCG.cginc"

// A terrain sets these from its camera, and so they follow the scene's. All is within range, and
// has faded in.
static const float3 _CameraRight = UNITY_MATRIX_V[0].xyz;
static const float3 _CameraUp = UNITY_MATRIX_V[1].xyz;
static const float3 _TreeBillboardCameraRight = UNITY_MATRIX_V[0].xyz;
static const float4 _TreeBillboardCameraUp = float4(UNITY_MATRIX_V[1].xyz, 0);
static const float4 _TreeBillboardCameraFront = float4(-UNITY_MATRIX_V[2].xyz, 0);
static const float4 _TreeBillboardCameraPos = float4(_WorldSpaceCameraPos, 0);
static const float4 _CameraPosition = float4(_WorldSpaceCameraPos, 1 / _WaveAndDistance.w);
float4 _TreeBillboardDistances = float4(1e12, 0, -1, 1);  // range squared, -, fade's start and length
float4 _WaveAndDistance = float4(0, 0, 0, 1e12);          // w is the grass's range squared

struct appdata_tree {
  float4 vertex : POSITION;
  float4 tangent : TANGENT;
  float3 normal : NORMAL;
  fixed4 color : COLOR;
  float4 texcoord : TEXCOORD0;
  UNITY_VERTEX_INPUT_INSTANCE_ID
};

struct appdata_tree_billboard {
  float4 vertex : POSITION;
  fixed4 color : COLOR;
  float4 texcoord : TEXCOORD0;
  float2 texcoord1 : TEXCOORD1;  // the corner's offset from the tree's foot
  UNITY_VERTEX_INPUT_INSTANCE_ID
};

void TerrainBillboardGrass(inout float4 position, float2 offset) {
  float3 away = position.xyz - _CameraPosition.xyz;
  if (dot(away, away) <= _WaveAndDistance.w) {
    position.xyz += _CameraRight * offset.x + _CameraUp * offset.y;
  }
}

// As for a level camera, for which the offset seen from above has no weight.
void TerrainBillboardTree(inout float4 position, float2 offset, float offset_from_above) {
  float3 away = position.xyz - _TreeBillboardCameraPos.xyz;
  if (dot(away, away) <= _TreeBillboardDistances.x) {
    position.xyz += _TreeBillboardCameraRight * offset.x + _TreeBillboardCameraUp.xyz * offset.y;
  }
}

float4 SmoothCurve(float4 x) { return x * x * (3 - 2 * x); }
float4 TriangleWave(float4 x) { return abs(frac(x + 0.5) * 2 - 1); }
float4 SmoothTriangleWave(float4 x) { return SmoothCurve(TriangleWave(x)); }

#endif
