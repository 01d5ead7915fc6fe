#include "unity_particle_instancing.hlsl"
