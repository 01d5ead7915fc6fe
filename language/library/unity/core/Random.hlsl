#pragma once

// Jorge Jimenez, "Next Generation Post Processing in Call of Duty: Advanced Warfare".
float InterleavedGradientNoise(float2 pixel, int frame) {
  float2 moved = pixel + frame * float2(47, 17) * 0.695;
  return frac(52.9829189 * frac(dot(moved, float2(0.06711056, 0.00583715))));
}
