// The steps of the pipeline's particle shaders.
#ifndef UNIVERSAL_PARTICLES_INCLUDED
#define UNIVERSAL_PARTICLES_INCLUDED

#include "core/Color.hlsl"
#include "unity_particles.hlsl"
#include "universal/DeclareDepthTexture.hlsl"
#include "universal/DeclareOpaqueTexture.hlsl"
#include "universal/SurfaceInput.hlsl"

half4 GetParticleColor(half4 color) { return color; }
half4 MixParticleColor(half4 base, half4 tint, half4 mode) {
  return half4(ParticleTint(base.rgb, tint.rgb, mode), base.a * tint.a);
}

// Of a depth buffer's value, under either kind of camera.
float DistanceAlongView(float depth) {
  return IsPerspectiveProjection() ? LinearEyeDepth(depth, _ZBufferParams)
                                   : LinearDepthToEyeDepth(depth);
}

// A fade has a start, and one over its length. `screen` is a positionNDC.
half CameraFade(float start, float scale, float4 screen) {
  return saturate((DistanceAlongView(screen.z / screen.w) - start) * scale);
}
float SoftParticles(float start, float scale, float4 screen) {
  float3 at = screen.xyz / screen.w;
  float gap = DistanceAlongView(SampleSceneDepth(at.xy)) - DistanceAlongView(at.z);
  return start > 0 || scale > 0 ? saturate((gap - start) * scale) : 1;
}

half3 Distortion(float4 color, float3 normal, half strength, half blend, float4 screen) {
  half3 behind = SampleSceneColor(screen.xy / screen.w + normal.xy * strength * color.a);
  return lerp(behind, color.rgb, saturate(color.a - blend));
}

// `next` is the uv of a flip book's next frame, and its weight.
half4 BlendTexture(TEXTURE2D_PARAM(sheet, state), float2 uv, float3 next) {
  half4 texel = SAMPLE_TEXTURE2D(sheet, state, uv);
#ifdef _FLIPBOOKBLENDING_ON
  texel = lerp(texel, SAMPLE_TEXTURE2D(sheet, state, next.xy), next.z);
#endif
  return texel;
}

#endif
