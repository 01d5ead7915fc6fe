// This is Fullscreen.hlsl's vertex stage. A shader for version 13 or later includes Blit.hlsl first.
#pragma once

#include "core/Color.hlsl"
#include "universal/Core.hlsl"
#ifndef UNITY_CORE_BLIT_INCLUDED
#include "universal/Fullscreen.hlsl"
#endif

half GetLuminance(half3 color) { return Luminance(color); }
