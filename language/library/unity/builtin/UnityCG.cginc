// The built-in pipeline's helpers.
#ifndef UNITY_CG_INCLUDED
#define UNITY_CG_INCLUDED

#define UNITY_PI 3.14159265359
#define UNITY_TWO_PI 6.28318530718
#define UNITY_FOUR_PI 12.56637061436
#define UNITY_HALF_PI 1.57079632679
#define UNITY_INV_PI 0.31830988618
#define UNITY_INV_TWO_PI 0.15915494309
#define UNITY_INV_FOUR_PI 0.07957747155
#define UNITY_INV_HALF_PI 0.63661977237

#include "UnityShaderUtilities.cginc"
#include "unity_instancing.hlsl"

#include "cg_colors.cginc"
#include "cg_fog.cginc"
#include "cg_screen.cginc"
#include "cg_spaces.cginc"

#define TRANSFORM_TEX(uv, name) (uv.xy * name##_ST.xy + name##_ST.zw)
#define TRANSFORM_UV(index) v.texcoord.xy
#define UNITY_OPAQUE_ALPHA(alpha) alpha = 1
#define UNITY_APPLY_DITHER_CROSSFADE(position)

struct appdata_base {
  float4 vertex : POSITION;
  float3 normal : NORMAL;
  float4 texcoord : TEXCOORD0;
  UNITY_VERTEX_INPUT_INSTANCE_ID
};

struct appdata_tan {
  float4 vertex : POSITION;
  float4 tangent : TANGENT;
  float3 normal : NORMAL;
  float4 texcoord : TEXCOORD0;
  UNITY_VERTEX_INPUT_INSTANCE_ID
};

struct appdata_full {
  float4 vertex : POSITION;
  float4 tangent : TANGENT;
  float3 normal : NORMAL;
  float4 texcoord : TEXCOORD0;
  float4 texcoord1 : TEXCOORD1;
  float4 texcoord2 : TEXCOORD2;
  float4 texcoord3 : TEXCOORD3;
  fixed4 color : COLOR;
  UNITY_VERTEX_INPUT_INSTANCE_ID
};

struct appdata_img {
  float4 vertex : POSITION;
  half2 texcoord : TEXCOORD0;
  UNITY_VERTEX_INPUT_INSTANCE_ID
};

struct v2f_img {
  float4 pos : SV_POSITION;
  half2 uv : TEXCOORD0;
};

v2f_img vert_img(appdata_img v) {
  v2f_img o;
  o.pos = UnityObjectToClipPos(v.vertex);
  o.uv = v.texcoord;
  return o;
}

float2 MultiplyUV(float4x4 transform, float2 uv) { return mul(transform, float4(uv, 0, 0)).xy; }

half3 ShadeSH9(half4 normal) {
  half3 light = SHEvalLinearL0L1(normal) + SHEvalLinearL2(normal);
#ifdef UNITY_COLORSPACE_GAMMA
  light = LinearToGammaSpace(light);
#endif
  return light;
}

// A Vertex pass has the ambient light alone.
float3 ShadeVertexLights(float4 position, float3 normal) { return UNITY_LIGHTMODEL_AMBIENT.rgb; }
float3 ShadeVertexLightsFull(float4 position, float3 normal, int count, bool spots) {
  return UNITY_LIGHTMODEL_AMBIENT.rgb;
}

// Each of the first three holds one coordinate of all four lights.
float3 Shade4PointLights(float4 x, float4 y, float4 z, float3 color0, float3 color1, float3 color2,
                         float3 color3, float4 falloff, float3 world, float3 normal) {
  float3x4 to_lights = float3x4(x - world.x, y - world.y, z - world.z);
  float4 squared = max(mul(float3(1, 1, 1), to_lights * to_lights), 1e-6);
  float4 shares = max(0, mul(normal, to_lights) * rsqrt(squared)) / (1 + squared * falloff);
  return mul(shares, float4x3(color0, color1, color2, color3));
}

// A shadow caster's code often shares an include block with the passes that are drawn.
#define V2F_SHADOW_CASTER_NOPOS
#define V2F_SHADOW_CASTER float4 pos : SV_POSITION
#define TRANSFER_SHADOW_CASTER_NOPOS(o, clip_position) clip_position = UnityObjectToClipPos(v.vertex);
#define TRANSFER_SHADOW_CASTER(o) o.pos = UnityObjectToClipPos(v.vertex);
#define TRANSFER_SHADOW_CASTER_NORMALOFFSET(o) TRANSFER_SHADOW_CASTER(o)
#define SHADOW_CASTER_FRAGMENT(i) return 0;
float4 UnityApplyLinearShadowBias(float4 position) { return position; }

#endif
