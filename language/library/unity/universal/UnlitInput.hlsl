// The material of the pipeline's Unlit shader.
#pragma once

#include "universal/SurfaceInput.hlsl"

float4 _BaseMap_ST;
half4 _BaseColor;
half _Cutoff;
half _Surface;
