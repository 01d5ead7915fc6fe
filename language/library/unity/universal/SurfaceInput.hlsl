#pragma once

#include "core/CommonMaterial.hlsl"
#include "universal/Core.hlsl"
#include "universal/SurfaceData.hlsl"

TEXTURE2D(_BaseMap);
SAMPLER(sampler_BaseMap);
TEXTURE2D(_BumpMap);
SAMPLER(sampler_BumpMap);
TEXTURE2D(_EmissionMap);
SAMPLER(sampler_EmissionMap);

half Alpha(half texel_alpha, half4 color, half cutoff) {
  return AlphaDiscard(texel_alpha * color.a, cutoff);
}

half4 SampleAlbedoAlpha(float2 uv, TEXTURE2D_PARAM(image, state)) {
  return SAMPLE_TEXTURE2D(image, state, uv);
}

half3 SampleNormal(float2 uv, TEXTURE2D_PARAM(image, state), half scale = 1) {
#ifdef _NORMALMAP
  return UnpackNormalScale(SAMPLE_TEXTURE2D(image, state, uv), scale);
#else
  return half3(0, 0, 1);
#endif
}

half3 SampleEmission(float2 uv, half3 color, TEXTURE2D_PARAM(image, state)) {
#ifdef _EMISSION
  return SAMPLE_TEXTURE2D(image, state, uv).rgb * color;
#else
  return 0;
#endif
}
