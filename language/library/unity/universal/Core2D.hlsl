#pragma once

#include "universal/Core.hlsl"

float3 UnityFlipSprite(float3 position, float2 flip) { return position * float3(flip, 1); }
