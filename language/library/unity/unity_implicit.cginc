// What a CGPROGRAM has without asking.
#include "unity_platform.hlsl"
#include "HLSLSupport.cginc"
#include "UnityShaderVariables.cginc"
#include "UnityShaderUtilities.cginc"
