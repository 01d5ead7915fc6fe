// The base of the Universal Render Pipeline.
#ifndef UNIVERSAL_PIPELINE_CORE_INCLUDED
#define UNIVERSAL_PIPELINE_CORE_INCLUDED

#include "core/Common.hlsl"
#include "core/GlobalSamplers.hlsl"
#include "core/Packing.hlsl"
#include "core/TextureXR.hlsl"
#include "universal/Input.hlsl"
#include "universal/ShaderVariablesFunctions.hlsl"

#endif
