// The uniforms that a draw may set. All others are in builtins.hlsl.
#include "unity_environment.hlsl"
