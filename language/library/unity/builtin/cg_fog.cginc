// The part of UnityCG.cginc about fog, which is off unless a draw names its keyword.
#pragma once

#define UNITY_CALC_FOG_FACTOR_RAW(depth) float unityFogFactor = FogVisibility(depth)
#define UNITY_CALC_FOG_FACTOR(z) UNITY_CALC_FOG_FACTOR_RAW(z)
#define UNITY_FOG_LERP_COLOR(color, fog, visibility) \
  color.rgb = lerp((fog).rgb, (color).rgb, saturate(visibility))

#ifdef PLUMBLINE_FOG
#define UNITY_FOG_COORDS(index) float fogCoord : TEXCOORD##index;
#define UNITY_TRANSFER_FOG(output, position) output.fogCoord = (position).z
#define UNITY_APPLY_FOG_COLOR(depth, color, fog) \
  UNITY_FOG_LERP_COLOR(color, fog, FogVisibility((depth).x))
#else
#define UNITY_FOG_COORDS(index)
#define UNITY_TRANSFER_FOG(output, position)
#define UNITY_APPLY_FOG_COLOR(depth, color, fog)
#endif
#define UNITY_APPLY_FOG(depth, color) UNITY_APPLY_FOG_COLOR(depth, color, unity_FogColor)
