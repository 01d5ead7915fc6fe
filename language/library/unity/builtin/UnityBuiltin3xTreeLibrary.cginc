// What a tree's billboard needs. The lighting of bark and leaves is not supplied.
#pragma once

#include "Lighting.cginc"
#include "TerrainEngine.cginc"

fixed4 _Color;
fixed3 _TranslucencyColor;
fixed _TranslucencyViewDependency;
half _ShadowStrength;

// A fade from 0 to 1, broken up by Bayer's 8x8 matrix.
float ComputeAlphaCoverage(float4 screen, float fade) {
  int2 pixel = screen.xy / (screen.w + 0.00001) * _ScreenParams.xy;
  int rank = 0;
  for (int bit = 0; bit < 3; ++bit) {
    int2 side = (pixel >> bit) & 1;
    rank = 4 * rank + 2 * (side.x ^ side.y) + side.y;
  }
  return lerp((rank + 11.0) / 64 * fade, 1, fade);
}
