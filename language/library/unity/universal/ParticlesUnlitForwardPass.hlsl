// The stages of the pipeline's Particles/Unlit shader.
#pragma once

#include "universal/ParticlesUnlitInput.hlsl"

struct VaryingsParticle {
  float4 clipPos : SV_POSITION;
  half4 color : COLOR;
  float2 texcoord : TEXCOORD0;
  float3 texcoord2AndBlend : TEXCOORD1;
  float4 projectedPosition : TEXCOORD2;
  half fogFactor : TEXCOORD3;
};

VaryingsParticle vertParticleUnlit(float3 position : POSITION, half4 color : COLOR,
                                   float4 frames : TEXCOORD0, float blend : TEXCOORD1) {
  VertexPositionInputs spaces = GetVertexPositionInputs(position);
  VaryingsParticle output = {spaces.positionCS,        color,
                             frames.xy,                float3(frames.zw, blend),
                             spaces.positionNDC,       ComputeFogFactor(spaces.positionCS.z)};
  return output;
}

half4 fragParticleUnlit(VaryingsParticle input) : SV_Target {
  float2 uv = input.texcoord;
  float3 next = input.texcoord2AndBlend;
  float4 screen = input.projectedPosition;
  half4 color = BlendTexture(_BaseMap, sampler_BaseMap, uv, next) * _BaseColor;
  color = MixParticleColor(color, input.color, _BaseColorAddSubDiff);
  AlphaDiscard(color.a, _Cutoff);

  float fade = 1;
#ifdef _SOFTPARTICLES_ON
  fade *= SoftParticles(_SoftParticleFadeParams.x, _SoftParticleFadeParams.y, screen);
#endif
#ifdef _FADING_ON
  fade *= CameraFade(_CameraFadeParams.x, _CameraFadeParams.y, screen);
#endif
  color.a *= fade;
  color.rgb = AlphaModulate(color.rgb, color.a);
#ifdef _ALPHAPREMULTIPLY_ON
  color.rgb *= color.a;
#endif

#ifdef _DISTORTION_ON
  half3 normal = half3(0, 0, 1);
#ifdef _NORMALMAP
  normal = UnpackNormal(BlendTexture(_BumpMap, sampler_BumpMap, uv, next));
#endif
  color.rgb = Distortion(color, normal, _DistortionStrengthScaled, _DistortionBlend, screen);
#endif
#ifdef _EMISSION
  color.rgb += BlendTexture(_EmissionMap, sampler_EmissionMap, uv, next).rgb * _EmissionColor.rgb;
#endif
  return half4(MixFog(color.rgb, input.fogFactor),
               OutputAlpha(color.a, IsSurfaceTypeTransparent(_Surface)));
}
