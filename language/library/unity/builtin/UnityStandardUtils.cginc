#pragma once

#include "UnityCG.cginc"

half LerpOneTo(half value, half weight) { return (1 - weight) + value * weight; }
half3 LerpWhiteTo(half3 color, half weight) { return (1 - weight) + color * weight; }
half3 UnpackScaleNormal(half4 texel, half scale) { return UnpackNormalWithScale(texel, scale); }
half3 BlendNormals(half3 a, half3 b) { return normalize(half3(a.xy + b.xy, a.z * b.z)); }
