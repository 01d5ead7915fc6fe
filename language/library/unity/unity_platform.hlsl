// What Unity's compiler defines in every program. The platform is Direct3D 11, whose rules
// Plumbline draws by, but UNITY_REVERSED_Z and UNITY_UV_STARTS_AT_TOP stay undefined.
#pragma once

#define UNITY_VERSION 202230
#define SHADER_API_D3D11 1
#define SHADER_API_DESKTOP 1
#define UNITY_COMPILER_HLSL 1
#ifndef SHADER_TARGET
#define SHADER_TARGET 25
#endif

#define UNITY_BRANCH
#define UNITY_FLATTEN
#define UNITY_UNROLL
#define UNITY_UNROLLX(count)
#define UNITY_LOOP
#define UNITY_FASTOPT
