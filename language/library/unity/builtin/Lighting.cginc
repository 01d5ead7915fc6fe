// The main light's colour. The lighting models of surface shaders are not supplied, but their types
// are, since include files often serve both kinds of shader.
#pragma once

#include "UnityPBSLighting.cginc"

struct SurfaceOutput {
  fixed3 Albedo, Normal, Emission;
  half Specular;
  fixed Gloss, Alpha;
};
