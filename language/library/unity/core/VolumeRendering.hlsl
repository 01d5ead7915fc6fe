// Phase functions: the share of light that scatters into each unit of solid angle.
#pragma once

#include "core/Common.hlsl"

real TransmittanceFromOpticalDepth(real depth) { return exp(-depth); }
real3 TransmittanceFromOpticalDepth(real3 depth) { return exp(-depth); }

real IsotropicPhaseFunction() { return INV_FOUR_PI; }
real RayleighPhaseFunction(real cosine) { return 3 / (16 * PI) * (1 + cosine * cosine); }
real HenyeyGreensteinPhaseFunction(real g, real cosine) {
  return INV_FOUR_PI * (1 - g * g) / pow(max(1 + g * g - 2 * g * cosine, REAL_EPS), 1.5);
}
real CornetteShanksPhaseFunction(real g, real cosine) {
  return HenyeyGreensteinPhaseFunction(g, cosine) * 1.5 * (1 + cosine * cosine) / (2 + g * g);
}
