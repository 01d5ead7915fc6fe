#pragma once

#include "core/Common.hlsl"

real PerceptualSmoothnessToPerceptualRoughness(real smoothness) { return 1 - smoothness; }
real PerceptualRoughnessToRoughness(real perceptual) { return perceptual * perceptual; }
real PerceptualSmoothnessToRoughness(real smoothness) { return Sq(1 - smoothness); }
real LerpWhiteTo(real value, real weight) { return (1 - weight) + value * weight; }
real3 LerpWhiteTo(real3 color, real weight) { return (1 - weight) + color * weight; }
real3 BlendNormal(real3 a, real3 b) { return normalize(real3(a.xy + b.xy, a.z * b.z)); }
