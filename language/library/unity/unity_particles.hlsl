// What the particle shaders of both pipelines share.
#pragma once

#include "unity_instancing.hlsl"

#ifdef UNITY_PROCEDURAL_INSTANCING_ENABLED
#error instanced particle systems are not supported: leave PROCEDURAL_INSTANCING_ON out
#endif

void vertInstancingSetup() {}
void ParticleInstancingSetup() {}

// `mode.x` is the sign of the tint in a sum, and `mode.y` is 1 for the difference.
half3 ParticleTint(half3 base, half3 tint, half4 mode) {
#if defined(_COLOROVERLAY_ON)
  return base <= 0.5 ? 2 * base * tint : 1 - 2 * (1 - base) * (1 - tint);
#elif defined(_COLORCOLOR_ON)
  // The tint's hue and saturation, at the base's value.
  half value = max(tint.r, max(tint.g, tint.b));
  return (value > 0 ? tint / value : 1) * max(base.r, max(base.g, base.b));
#elif defined(_COLORADDSUBDIFF_ON)
  half3 sum = base + tint * mode.x;
  return lerp(sum, abs(sum), mode.y);
#else
  return base * tint;
#endif
}
