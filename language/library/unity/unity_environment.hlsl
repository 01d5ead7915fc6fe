// The ambient light and the fog, in both of Unity's pipelines. A draw may set each uniform.
#pragma once

// A grey of 0.2, as the editor shows it.
#define PLUMBLINE_LINEAR_AMBIENT 0.033104767
#ifdef UNITY_COLORSPACE_GAMMA
#define PLUMBLINE_AMBIENT 0.2
#else
#define PLUMBLINE_AMBIENT PLUMBLINE_LINEAR_AMBIENT
#endif

half4 unity_AmbientSky = half4((half3)PLUMBLINE_AMBIENT, 1);
half4 unity_AmbientEquator = half4((half3)PLUMBLINE_AMBIENT, 1);
half4 unity_AmbientGround = half4((half3)PLUMBLINE_AMBIENT, 1);
#define UNITY_LIGHTMODEL_AMBIENT unity_AmbientSky
#define glstate_lightmodel_ambient (unity_AmbientSky / 2)

// The same light as spherical harmonics, which are always linear.
half4 unity_SHAr = half4(0, 0, 0, PLUMBLINE_LINEAR_AMBIENT);
half4 unity_SHAg = half4(0, 0, 0, PLUMBLINE_LINEAR_AMBIENT);
half4 unity_SHAb = half4(0, 0, 0, PLUMBLINE_LINEAR_AMBIENT);
half4 unity_SHBr = 0;
half4 unity_SHBg = 0;
half4 unity_SHBb = 0;
half4 unity_SHC = 0;

half3 SHEvalLinearL0L1(half4 normal) {
  return half3(dot(unity_SHAr, normal), dot(unity_SHAg, normal), dot(unity_SHAb, normal));
}

half3 SHEvalLinearL2(half4 normal) {
  half4 products = normal.xyzz * normal.yzzx;
  return half3(dot(unity_SHBr, products), dot(unity_SHBg, products), dot(unity_SHBb, products)) +
         unity_SHC.rgb * (normal.x * normal.x - normal.y * normal.y);
}

// (density / sqrt(ln 2), density / ln 2, -1 / (end - start), end / (end - start)): clear air.
float4 unity_FogParams = float4(0, 0, 0, 1);
half4 unity_FogColor = half4(0.5, 0.5, 0.5, 1);

// How much of a surface shows through the fog, before clamping to 0 and 1.
float FogVisibility(float depth) {
#if defined(FOG_LINEAR)
  return depth * unity_FogParams.z + unity_FogParams.w;
#elif defined(FOG_EXP)
  return exp2(-unity_FogParams.y * depth);
#elif defined(FOG_EXP2)
  float scaled = unity_FogParams.x * depth;
  return exp2(-scaled * scaled);
#else
  return 1;
#endif
}

#if defined(FOG_LINEAR) || defined(FOG_EXP) || defined(FOG_EXP2)
#define PLUMBLINE_FOG
#endif
#define UNITY_Z_0_FAR_FROM_CLIPSPACE(z) (z)
