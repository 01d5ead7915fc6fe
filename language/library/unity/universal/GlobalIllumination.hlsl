// The ambient light. There are no light maps and no probes.
#pragma once

#include "universal/Core.hlsl"

#if defined(LIGHTMAP_ON) || defined(DYNAMICLIGHTMAP_ON)
#error light maps are not supported: leave their keyword out
#endif

half3 SampleSH(half3 normal) {
  return max(0, SHEvalLinearL0L1(half4(normal, 1)) + SHEvalLinearL2(half4(normal, 1)));
}
half3 SampleSHVertex(half3 normal) { return 0; }
half3 SampleSHPixel(half3 from_vertex, half3 normal) { return SampleSH(normal); }

#define DECLARE_LIGHTMAP_OR_SH(uv_name, sh_name, index) half3 sh_name : TEXCOORD##index
#define OUTPUT_LIGHTMAP_UV(uv, scale_and_offset, output)
#define OUTPUT_SH(normal, output) output.xyz = SampleSHVertex(normal)
#define SAMPLE_GI(uv_name, sh_name, normal) SampleSHPixel(sh_name, normal)
#define OUTPUT_SH4(world, normal, to_eye, output, ...) OUTPUT_SH(normal, output)
#define MixRealtimeAndBakedGI(...)

half3 GlossyEnvironmentReflection(half3 reflected, half roughness, half occlusion) {
  return _GlossyEnvironmentColor.rgb * occlusion;
}
