// The small terms. The Standard shader's whole BRDF is not supplied.
#pragma once

#include "UnityLightingCommon.cginc"
#include "UnityStandardUtils.cginc"

half DotClamped(half3 a, half3 b) { return saturate(dot(a, b)); }
half LambertTerm(half3 normal, half3 to_light) { return DotClamped(normal, to_light); }
half Pow4(half x) { return x * x * x * x; }
half Pow5(half x) { return x * x * x * x * x; }
half3 FresnelTerm(half3 head_on, half cosine) { return head_on + (1 - head_on) * Pow5(1 - cosine); }
half3 FresnelLerp(half3 head_on, half3 grazing, half cosine) {
  return lerp(head_on, grazing, Pow5(1 - cosine));
}
