#include "PostProcessing/StdLib.hlsl"
#include "core/Color.hlsl"
