// The stages of Particles/Standard Unlit, with the options of its material as keywords.
#pragma once

#include "UnityStandardUtils.cginc"
#include "unity_particles.hlsl"

sampler2D _MainTex;
sampler2D _BumpMap;
sampler2D _EmissionMap;
sampler2D _GrabTexture;
sampler2D_float _CameraDepthTexture;
float4 _MainTex_ST;
half4 _Color;
half3 _EmissionColor;
half _BumpScale;
half _Cutoff;
half4 _ColorAddSubDiff;
half _DistortionStrengthScaled;
half _DistortionBlend;
// Where each fade starts, and one over its length.
float4 _SoftParticleFadeParams;
float4 _CameraFadeParams;

struct appdata_particles {
  float4 vertex : POSITION;
  fixed4 color : COLOR;
  float4 texcoords : TEXCOORD0;  // zw is the flip book's next frame
  float texcoordBlend : TEXCOORD1;
};

struct VertexOutput {
  float4 vertex : SV_POSITION;
  float4 color : COLOR;
  float4 frames : TEXCOORD0;
  float frameBlend : TEXCOORD1;
  float4 screen : TEXCOORD2;  // z is the distance along the view
  UNITY_FOG_COORDS(3)
};

VertexOutput vertParticleUnlit(appdata_particles v) {
  VertexOutput o = (VertexOutput)0;
  o.vertex = UnityObjectToClipPos(v.vertex);
  o.color = v.color;
#ifdef _REQUIRE_UV2
  o.frames = v.texcoords;
  o.frameBlend = v.texcoordBlend;
#else
  o.frames.xy = TRANSFORM_TEX(v.texcoords, _MainTex);
#endif
  o.screen = ComputeScreenPos(o.vertex);
  COMPUTE_EYEDEPTH(o.screen.z);
  UNITY_TRANSFER_FOG(o, o.vertex);
  return o;
}

half4 ParticleTexel(sampler2D sheet, VertexOutput i) {
#ifdef _REQUIRE_UV2
  return lerp(tex2D(sheet, i.frames.xy), tex2D(sheet, i.frames.zw), i.frameBlend);
#else
  return tex2D(sheet, i.frames.xy);
#endif
}

float ParticleFade(float4 screen) {
  float fade = 1;
#ifdef _FADING_ON
  fade = saturate((screen.z - _CameraFadeParams.x) * _CameraFadeParams.y);
#ifdef SOFTPARTICLES_ON
  if (any(_SoftParticleFadeParams.xy > 0)) {
    float behind = LinearEyeDepth(SAMPLE_DEPTH_TEXTURE_PROJ(_CameraDepthTexture, screen));
    fade *= saturate((behind - _SoftParticleFadeParams.x - screen.z) * _SoftParticleFadeParams.y);
  }
#endif
#endif
  return fade;
}

half4 fragParticleUnlit(VertexOutput i) : SV_Target {
  half4 base = ParticleTexel(_MainTex, i) * _Color;
  float fade = ParticleFade(i.screen);
  half3 color = ParticleTint(base.rgb, i.color.rgb, _ColorAddSubDiff);
  half alpha = base.a * i.color.a * fade;
#ifdef _ALPHAPREMULTIPLY_ON
  color *= fade;
#endif
#ifdef EFFECT_BUMP
  float2 bend = 0;
#ifdef _NORMALMAP
  bend = normalize(UnpackScaleNormal(ParticleTexel(_BumpMap, i), _BumpScale)).xy;
#endif
  float2 bent = (i.screen.xy + bend * _DistortionStrengthScaled * alpha) / i.screen.w;
  color = lerp(tex2D(_GrabTexture, bent).rgb, color, saturate(alpha - _DistortionBlend));
#endif
#ifdef _ALPHAMODULATE_ON
  color = lerp(1, color, alpha);
#endif
#ifdef _EMISSION
  color += ParticleTexel(_EmissionMap, i).rgb * _EmissionColor * fade;
#endif
#ifdef _ALPHATEST_ON
  clip(alpha - _Cutoff + 0.0001);
#endif
#if !defined(_ALPHABLEND_ON) && !defined(_ALPHAPREMULTIPLY_ON)
  alpha = 1;
#endif
  half4 result = half4(color, alpha);
  UNITY_APPLY_FOG_COLOR(i.fogCoord, result, (half4)0);
  return result;
}
