// The macros that hide the differences between platforms.
#ifndef HLSL_SUPPORT_INCLUDED
#define HLSL_SUPPORT_INCLUDED

#define CBUFFER_START(name) cbuffer name {
#define CBUFFER_END };
#define UNITY_INITIALIZE_OUTPUT(type, name) name = (type)0;
#define UNITY_POSITION(name) float4 name : SV_POSITION
#define UNITY_VPOS_TYPE float4
#define UNITY_PROJ_COORD(coordinate) coordinate
#define UNITY_ATTEN_CHANNEL r

#define UNITY_DECLARE_DEPTH_TEXTURE(name) sampler2D_float name
#define SAMPLE_DEPTH_TEXTURE(depth, uv) (tex2D(depth, uv).r)
#define SAMPLE_DEPTH_TEXTURE_PROJ(depth, uv) (tex2Dproj(depth, uv).r)
#define SAMPLE_DEPTH_TEXTURE_LOD(depth, uv) (tex2Dlod(depth, uv).r)
#define SAMPLE_RAW_DEPTH_TEXTURE(depth, uv) tex2D(depth, uv)
#define SAMPLE_RAW_DEPTH_TEXTURE_PROJ(depth, uv) tex2Dproj(depth, uv)
#define SAMPLE_RAW_DEPTH_TEXTURE_LOD(depth, uv) tex2Dlod(depth, uv)
#define UNITY_SAMPLE_DEPTH(texel) (texel).r
#define UNITY_SAMPLE_1CHANNEL(image, uv) tex2D(image, uv).a

#define UNITY_DECLARE_SCREENSPACE_TEXTURE(name) sampler2D name;
#define UNITY_SAMPLE_SCREENSPACE_TEXTURE(image, uv) tex2D(image, uv)

#define UNITY_DECLARE_TEX2D_NOSAMPLER(name) Texture2D name
#define UNITY_DECLARE_TEX2D(name) Texture2D name; SamplerState sampler##name
#define UNITY_DECLARE_TEX2D_HALF(name) Texture2D name; SamplerState sampler##name
#define UNITY_DECLARE_TEX2D_FLOAT(name) Texture2D name; SamplerState sampler##name
#define UNITY_SAMPLE_TEX2D(image, uv) image.Sample(sampler##image, uv)
#define UNITY_SAMPLE_TEX2D_LOD(image, uv, level) image.SampleLevel(sampler##image, uv, level)
#define UNITY_SAMPLE_TEX2D_SAMPLER(image, other, uv) image.Sample(sampler##other, uv)
#define UNITY_SAMPLE_TEX2D_SAMPLER_LOD(image, other, uv, level) \
  image.SampleLevel(sampler##other, uv, level)

#define UNITY_DECLARE_TEXCUBE_NOSAMPLER(name) TextureCube name
#define UNITY_DECLARE_TEXCUBE(name) TextureCube name; SamplerState sampler##name
#define UNITY_ARGS_TEXCUBE(name) TextureCube name, SamplerState sampler##name
#define UNITY_PASS_TEXCUBE(name) name, sampler##name
#define UNITY_SAMPLE_TEXCUBE UNITY_SAMPLE_TEX2D
#define UNITY_SAMPLE_TEXCUBE_LOD UNITY_SAMPLE_TEX2D_LOD
#define UNITY_SAMPLE_TEXCUBE_SAMPLER UNITY_SAMPLE_TEX2D_SAMPLER
#define UNITY_SAMPLE_TEXCUBE_SAMPLER_LOD UNITY_SAMPLE_TEX2D_SAMPLER_LOD

#define UNITY_DECLARE_TEX3D_NOSAMPLER(name) Texture3D name
#define UNITY_DECLARE_TEX3D(name) Texture3D name; SamplerState sampler##name
#define UNITY_DECLARE_TEX3D_FLOAT(name) Texture3D name; SamplerState sampler##name
#define UNITY_SAMPLE_TEX3D UNITY_SAMPLE_TEX2D
#define UNITY_SAMPLE_TEX3D_LOD UNITY_SAMPLE_TEX2D_LOD
#define UNITY_SAMPLE_TEX3D_SAMPLER UNITY_SAMPLE_TEX2D_SAMPLER
#define UNITY_SAMPLE_TEX3D_SAMPLER_LOD UNITY_SAMPLE_TEX2D_SAMPLER_LOD

// These may be declared. The compiler names the type where one is read.
#define UNITY_DECLARE_TEX2DARRAY(name) Texture2DArray name; SamplerState sampler##name
#define UNITY_SAMPLE_TEX2DARRAY UNITY_SAMPLE_TEX2D
#define UNITY_SAMPLE_TEX2DARRAY_LOD UNITY_SAMPLE_TEX2D_LOD

#include "unity_shadow_maps.hlsl"
#define UNITY_DECLARE_SHADOWMAP(name) Texture2D name; SamplerState sampler##name
#define UNITY_SAMPLE_SHADOW(map, at) CompareWithShadowMap(map, (at).xyz)
#define UNITY_SAMPLE_SHADOW_PROJ(map, at) CompareWithShadowMap(map, (at).xyz / (at).w)

#endif
