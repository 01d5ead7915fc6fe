// The plain numbers of the pipeline's Lit material.
#pragma once

#include "universal/UnlitInput.hlsl"

half4 _SpecColor;
half4 _EmissionColor;
half _Smoothness;
half _Metallic;
half _BumpScale;
half _OcclusionStrength;
