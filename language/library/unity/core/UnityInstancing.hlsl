#include "unity_instancing.hlsl"
