// Shaders often include this header and use nothing of it. Its own functions are not supplied.
#include "core/Common.hlsl"
