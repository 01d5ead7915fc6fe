#pragma once

#include "core/Common.hlsl"

// x is red times alpha, which suits a plain normal map and both compressed kinds.
real3 UnpackNormalScale(real4 texel, real scale) {
  real2 slope = real2(texel.r * texel.a, texel.g) * 2 - 1;
  return real3(slope * scale, sqrt(1 - saturate(dot(slope, slope))));
}
real3 UnpackNormal(real4 texel) { return UnpackNormalScale(texel, 1); }
real3 UnpackNormalmapRGorAG(real4 texel, real scale = 1) { return UnpackNormalScale(texel, scale); }
real3 UnpackNormalRGB(real4 texel, real scale = 1) {
  return (texel.rgb * 2 - 1) * real3(scale, scale, 1);
}

float4 UnpackFromR8G8B8A8(uint bytes) { return ((bytes >> uint4(0, 8, 16, 24)) & 255) / 255.0; }
