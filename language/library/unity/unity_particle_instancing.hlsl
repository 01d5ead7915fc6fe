// A particle system's mesh instances, under the keyword PROCEDURAL_INSTANCING_ON.
#pragma once

#include "unity_instancing.hlsl"

#ifdef UNITY_PROCEDURAL_INSTANCING_ENABLED
#error the instance data of a particle system is not supported: leave PROCEDURAL_INSTANCING_ON out, and give the particles as a mesh
#endif

void vertInstancingSetup() {}
void ParticleInstancingSetup() {}
