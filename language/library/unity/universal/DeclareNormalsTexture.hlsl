// No pass writes the scene's normals: a draw gives them, as a texture of n / 2 + 1 / 2.
#pragma once

#include "universal/Core.hlsl"

TEXTURE2D(_CameraNormalsTexture);
SAMPLER(sampler_CameraNormalsTexture);

float3 SampleSceneNormals(float2 uv) {
  return SAMPLE_TEXTURE2D_LOD(_CameraNormalsTexture, sampler_CameraNormalsTexture, uv, 0).xyz * 2 - 1;
}
