#include "unity_particles.hlsl"
