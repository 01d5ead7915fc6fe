// The part of Common.hlsl that declares and reads textures. Arrays may be declared; the
// compiler names the type where one is read.
#pragma once

#include "unity_shadow_maps.hlsl"

#define SAMPLER(name) SamplerState name
#define SAMPLER_CMP(name) SamplerState name
#define TEXTURE2D(name) Texture2D name
#define TEXTURE2D_HALF(name) Texture2D name
#define TEXTURE2D_FLOAT(name) Texture2D name
#define TEXTURE2D_SHADOW(name) Texture2D name
#define TEXTURE2D_ARRAY(name) Texture2DArray name
#define TEXTURE3D(name) Texture3D name
#define TEXTURE3D_HALF(name) Texture3D name
#define TEXTURE3D_FLOAT(name) Texture3D name
#define TEXTURECUBE(name) TextureCube name

#define TEXTURE2D_PARAM(image, state) Texture2D image, SamplerState state
#define TEXTURE2D_ARRAY_PARAM(image, state) Texture2DArray image, SamplerState state
#define TEXTURE2D_SHADOW_PARAM(image, state) Texture2D image, SamplerState state
#define TEXTURE3D_PARAM(image, state) Texture3D image, SamplerState state
#define TEXTURECUBE_PARAM(image, state) TextureCube image, SamplerState state
#define TEXTURE2D_ARGS(image, state) image, state
#define TEXTURE2D_ARRAY_ARGS(image, state) image, state
#define TEXTURE2D_SHADOW_ARGS(image, state) image, state
#define TEXTURE3D_ARGS(image, state) image, state
#define TEXTURECUBE_ARGS(image, state) image, state

#define SAMPLE_TEXTURE2D(image, state, uv) image.Sample(state, uv)
#define SAMPLE_TEXTURE2D_LOD(image, state, uv, level) image.SampleLevel(state, uv, level)
#define SAMPLE_TEXTURE2D_BIAS(image, state, uv, bias) image.SampleBias(state, uv, bias)
#define SAMPLE_TEXTURE2D_GRAD(image, state, uv, dx, dy) image.SampleGrad(state, uv, dx, dy)
#define SAMPLE_TEXTURE2D_SHADOW(image, state, at) CompareWithShadowMap(image, (at).xyz)
#define SAMPLE_TEXTURE2D_ARRAY(image, state, uv, layer) image.Sample(state, float3(uv, layer))
#define SAMPLE_TEXTURE2D_ARRAY_LOD(image, state, uv, layer, level) \
  image.SampleLevel(state, float3(uv, layer), level)
#define SAMPLE_TEXTURE3D SAMPLE_TEXTURE2D
#define SAMPLE_TEXTURE3D_LOD SAMPLE_TEXTURE2D_LOD
#define SAMPLE_TEXTURECUBE SAMPLE_TEXTURE2D
#define SAMPLE_TEXTURECUBE_LOD SAMPLE_TEXTURE2D_LOD
#define SAMPLE_TEXTURECUBE_BIAS SAMPLE_TEXTURE2D_BIAS
#define SAMPLE_DEPTH_TEXTURE(image, state, uv) image.Sample(state, uv).r
#define SAMPLE_DEPTH_TEXTURE_LOD(image, state, uv, level) image.SampleLevel(state, uv, level).r
#define LOAD_TEXTURE2D(image, texel) image.Load(int3(texel, 0))
#define LOAD_TEXTURE2D_LOD(image, texel, level) image.Load(int3(texel, level))
#define LOAD_TEXTURE3D(image, texel) image.Load(int4(texel, 0))
#define GATHER_TEXTURE2D(image, state, uv) image.Gather(state, uv)
#define GATHER_RED_TEXTURE2D(image, state, uv) image.GatherRed(state, uv)
