// As Lighting.cginc, for the Standard shader.
#pragma once

#include "UnityStandardBRDF.cginc"

struct SurfaceOutputStandard {
  fixed3 Albedo;
  float3 Normal;
  half3 Emission;
  half Metallic, Smoothness, Occlusion;
  fixed Alpha;
};

struct SurfaceOutputStandardSpecular {
  fixed3 Albedo, Specular;
  float3 Normal;
  half3 Emission;
  half Smoothness, Occlusion;
  fixed Alpha;
};
