// Surfaces under the main light and the ambient light.
#ifndef UNIVERSAL_LIGHTING_INCLUDED
#define UNIVERSAL_LIGHTING_INCLUDED

#include "core/Color.hlsl"
#include "core/CommonMaterial.hlsl"
#include "universal/GlobalIllumination.hlsl"
#include "universal/RealtimeLights.hlsl"
#include "universal/SurfaceData.hlsl"

half3 VertexLighting(float3 world, half3 normal) { return 0; }

half3 LightingLambert(half3 color, half3 to_light, half3 normal) {
  return color * saturate(dot(normal, to_light));
}

half3 LightingSpecular(half3 color, half3 to_light, half3 normal, half3 to_eye, half4 specular,
                       half exponent) {
  return color * specular.rgb * pow(saturate(dot(normal, SafeNormalize(to_light + to_eye))), exponent);
}

// Renaldas Zioma's Cook-Torrance term, from "Optimizing PBR for Mobile" (SIGGRAPH 2015).
half CookTorranceHighlight(half roughness, half3 normal, half3 to_light, half3 to_eye) {
  float3 halfway = SafeNormalize(to_light + to_eye);
  float spread = Sq(saturate(dot(normal, halfway))) * (Sq(roughness) - 1) + 1.00001;
  float visibility = max(0.1, Sq(saturate(dot(to_light, halfway)))) * (4 * roughness + 2);
  return Sq(roughness) / (Sq(spread) * visibility);
}

#if !defined(_CLEARCOAT) && !defined(_CLEARCOATMAP)
half4 UniversalFragmentPBR(InputData input, SurfaceData surface) {
#ifdef _SPECULAR_SETUP
  half3 specular = surface.specular;
  half reflectivity = Max3(specular.r, specular.g, specular.b);
#else
  half3 specular = lerp(0.04, surface.albedo, surface.metallic);
  half reflectivity = lerp(0.04, 1, surface.metallic);
#endif
  half3 diffuse = surface.albedo * (1 - reflectivity);
#ifdef _ALPHAPREMULTIPLY_ON
  diffuse *= surface.alpha;
#endif
  half roughness = max(PerceptualSmoothnessToRoughness(surface.smoothness), HALF_MIN_SQRT);

  half fresnel = Pow4(1 - saturate(dot(input.normalWS, input.viewDirectionWS)));
  half3 mirrored =
      lerp(specular, saturate(surface.smoothness + reflectivity), fresnel) / (Sq(roughness) + 1);
  half3 ambient = input.bakedGI * diffuse + _GlossyEnvironmentColor.rgb * mirrored;

  Light light = GetMainLight();
  half3 direct = diffuse;
#ifndef _SPECULARHIGHLIGHTS_OFF
  direct += specular *
            CookTorranceHighlight(roughness, input.normalWS, light.direction, input.viewDirectionWS);
#endif
  direct *= LightingLambert(light.color, light.direction, input.normalWS);
  return half4(ambient * surface.occlusion + direct + surface.emission, surface.alpha);
}

half4 UniversalFragmentPBR(InputData input, half3 albedo, half metallic, half3 specular,
                           half smoothness, half occlusion, half3 emission, half alpha) {
  SurfaceData surface = {albedo,   specular,  metallic, smoothness, half3(0, 0, 1),
                         emission, occlusion, alpha,    0,          1};
  return UniversalFragmentPBR(input, surface);
}
#endif

#endif
