// A directional light that nothing shadows.
#ifndef AUTOLIGHT_INCLUDED
#define AUTOLIGHT_INCLUDED

#include "UnityShaderVariables.cginc"

#ifdef USING_DIRECTIONAL_LIGHT
#define UNITY_LIGHT_ATTENUATION(name, input, world) fixed name = 1;
#define LIGHT_ATTENUATION(input) 1.0
#endif

#define SHADOW_COORDS(index)
#define UNITY_SHADOW_COORDS(index)
#define LIGHTING_COORDS(light_index, shadow_index)
#define UNITY_LIGHTING_COORDS(light_index, shadow_index)
#define DECLARE_LIGHT_COORDS(index)
#define TRANSFER_SHADOW(output)
#define UNITY_TRANSFER_SHADOW(output, uv)
#define TRANSFER_VERTEX_TO_FRAGMENT(output)
#define UNITY_TRANSFER_LIGHTING(output, uv)
#define COMPUTE_LIGHT_COORDS(output)
#define SHADOW_ATTENUATION(input) 1.0
#define UNITY_SHADOW_ATTENUATION(input, world) 1.0

#endif
