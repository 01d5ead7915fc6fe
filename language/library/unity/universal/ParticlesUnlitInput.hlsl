// The material of the pipeline's Particles/Unlit shader.
#pragma once

#include "universal/Particles.hlsl"
#include "universal/UnlitInput.hlsl"

float4 _SoftParticleFadeParams;
float4 _CameraFadeParams;
half4 _EmissionColor;
half4 _BaseColorAddSubDiff;
half _DistortionStrengthScaled;
half _DistortionBlend;
