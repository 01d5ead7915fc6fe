// The part of UnityCG.cginc about colours, and about numbers packed into them. The constants are
// Unity's, since its approximations show in the picture.
#pragma once

#ifdef UNITY_COLORSPACE_GAMMA
#define unity_ColorSpaceGrey fixed4(0.5, 0.5, 0.5, 0.5)
#define unity_ColorSpaceDouble fixed4(2, 2, 2, 2)
#define unity_ColorSpaceLuminance half4(0.22, 0.707, 0.071, 0)
#define unity_ColorSpaceDielectricSpec half4((half3)0.220916301, 1 - 0.220916301)
bool IsGammaSpace() { return true; }
#else
#define unity_ColorSpaceGrey fixed4((fixed3)0.214041144, 0.5)
#define unity_ColorSpaceDouble fixed4((fixed3)4.5947938, 2)
#define unity_ColorSpaceLuminance half4(0.0396819152, 0.45802179, 0.00609653955, 1)
#define unity_ColorSpaceDielectricSpec half4((half3)0.04, 1 - 0.04)
bool IsGammaSpace() { return false; }
#endif

half Luminance(half3 color) { return dot(color, unity_ColorSpaceLuminance.rgb); }
half LinearRgbToLuminance(half3 color) { return dot(color, half3(0.2126729, 0.7151522, 0.072175)); }

float GammaToLinearSpaceExact(float value) {
  if (value <= 0.04045) return value / 12.92;
  return value < 1 ? pow((value + 0.055) / 1.055, 2.4) : pow(value, 2.2);
}

float LinearToGammaSpaceExact(float value) {
  if (value <= 0.0031308) return 12.92 * max(value, 0);
  return value < 1 ? 1.055 * pow(value, 0.4166667) - 0.055 : pow(value, 0.45454545);
}

// Ian Taylor's fits to the sRGB curve.
half3 GammaToLinearSpace(half3 color) {
  return color * (color * (color * 0.305306011 + 0.682171111) + 0.012522878);
}
half3 LinearToGammaSpace(half3 color) {
  return max(1.055 * pow(max(color, 0), 0.416666667) - 0.055, 0);
}

half3 DecodeHDR(half4 texel, half4 decoding) {
  half alpha = decoding.w * (texel.a - 1) + 1;
#ifndef UNITY_COLORSPACE_GAMMA
  alpha = pow(alpha, decoding.y);
#endif
  return decoding.x * alpha * texel.rgb;
}
static const half4 unity_SpecCube0_HDR = half4(1, 1, 0, 0);

// x is red times alpha, which suits a plain normal map and both compressed kinds.
fixed3 UnpackNormalWithScale(fixed4 texel, float scale) {
  fixed2 slope = (fixed2(texel.r * texel.a, texel.g) * 2 - 1) * scale;
  return fixed3(slope, sqrt(1 - saturate(dot(slope, slope))));
}
fixed3 UnpackNormal(fixed4 texel) { return UnpackNormalWithScale(texel, 1); }
fixed3 UnpackNormalmapRGorAG(fixed4 texel) { return UnpackNormal(texel); }
fixed3 UnpackNormalDXT5nm(fixed4 texel) { return UnpackNormal(fixed4(1, texel.gba)); }

// A number from 0 up to 1, as digits in base 255.
float4 EncodeFloatRGBA(float value) {
  float4 digits = frac(float4(1, 255, 65025, 16581375) * value);
  return digits - digits.yzww * (1.0 / 255);
}
float DecodeFloatRGBA(float4 digits) { return dot(digits, 1 / float4(1, 255, 65025, 16581375)); }

float2 EncodeFloatRG(float value) {
  float2 digits = frac(float2(1, 255) * value);
  return float2(digits.x - digits.y * (1.0 / 255), digits.y);
}
float DecodeFloatRG(float2 digits) { return dot(digits, float2(1, 1.0 / 255)); }

// A view-space normal in stereographic projection.
float2 EncodeViewNormalStereo(float3 normal) {
  return normal.xy / (normal.z + 1) / 1.7777 * 0.5 + 0.5;
}
float3 DecodeViewNormalStereo(float4 texel) {
  float2 projected = (texel.xy * 2 - 1) * 1.7777;
  float scale = 2 / (dot(projected, projected) + 1);
  return float3(projected * scale, scale - 1);
}

float4 EncodeDepthNormal(float depth, float3 normal) {
  return float4(EncodeViewNormalStereo(normal), EncodeFloatRG(depth));
}
void DecodeDepthNormal(float4 texel, out float depth, out float3 normal) {
  depth = DecodeFloatRG(texel.zw);
  normal = DecodeViewNormalStereo(texel);
}
