// Instancing and stereo, in both of Unity's pipelines. There is one eye, and an instanced property
// is a plain uniform, which all instances share.
#pragma once

#if defined(STEREO_INSTANCING_ON) || defined(STEREO_MULTIVIEW_ON) || defined(UNITY_SINGLE_PASS_STEREO)
#error stereo rendering is not supported: leave its keyword out
#endif

#define UNITY_VERTEX_OUTPUT_STEREO
#define UNITY_VERTEX_OUTPUT_STEREO_EYE_INDEX
#define UNITY_INITIALIZE_VERTEX_OUTPUT_STEREO(output)
#define UNITY_INITIALIZE_OUTPUT_STEREO_EYE_INDEX(output)
#define UNITY_TRANSFER_VERTEX_OUTPUT_STEREO(input, output)
#define UNITY_SETUP_STEREO_EYE_INDEX_POST_VERTEX(input)

#ifdef INSTANCING_ON
#define UNITY_INSTANCING_ENABLED
#endif

#ifdef PROCEDURAL_INSTANCING_ON
#ifndef UNITY_INSTANCING_PROCEDURAL_FUNC
#error PROCEDURAL_INSTANCING_ON needs a pragma "instancing_options procedural:FUNCTION"
#endif
#define UNITY_PROCEDURAL_INSTANCING_ENABLED
#define PLUMBLINE_PLACE_INSTANCE UNITY_INSTANCING_PROCEDURAL_FUNC();

// The shader's own function writes these for each instance.
static float4x4 unity_ObjectToWorld = _Object2World;
static float4x4 unity_WorldToObject = _World2Object;
#define UNITY_MATRIX_M unity_ObjectToWorld
#define UNITY_MATRIX_I_M unity_WorldToObject
#define UNITY_MATRIX_MV mul(UNITY_MATRIX_V, unity_ObjectToWorld)
#define UNITY_MATRIX_MVP mul(UNITY_MATRIX_VP, unity_ObjectToWorld)
#define UNITY_MATRIX_T_MV transpose(UNITY_MATRIX_MV)
#define UNITY_MATRIX_IT_MV transpose(mul(unity_WorldToObject, UNITY_MATRIX_I_V))
#else
#define PLUMBLINE_PLACE_INSTANCE
#endif

static uint unity_InstanceID = 0;
static const uint unity_BaseInstanceID = 0;

#if defined(INSTANCING_ON) || defined(PROCEDURAL_INSTANCING_ON)
#define UNITY_ANY_INSTANCING_ENABLED 1
#define UNITY_VERTEX_INPUT_INSTANCE_ID uint instanceID : SV_InstanceID;
#define UNITY_GET_INSTANCE_ID(input) input.instanceID
#define UNITY_TRANSFER_INSTANCE_ID(input, output) output.instanceID = input.instanceID
#define UNITY_SETUP_INSTANCE_ID(input)   \
  {                                      \
    unity_InstanceID = input.instanceID; \
    PLUMBLINE_PLACE_INSTANCE             \
  }
#else
#define UNITY_ANY_INSTANCING_ENABLED 0
#define UNITY_VERTEX_INPUT_INSTANCE_ID
#define UNITY_GET_INSTANCE_ID(input) 0
#define UNITY_TRANSFER_INSTANCE_ID(input, output)
#define UNITY_SETUP_INSTANCE_ID(input)
#endif
#define UNITY_INSTANCE_ID UNITY_VERTEX_INPUT_INSTANCE_ID
#define DEFAULT_UNITY_VERTEX_INPUT_INSTANCE_ID UNITY_VERTEX_INPUT_INSTANCE_ID

#define UNITY_INSTANCING_BUFFER_START(name)
#define UNITY_INSTANCING_BUFFER_END(name)
#define UNITY_INSTANCING_CBUFFER_START(name)
#define UNITY_INSTANCING_CBUFFER_END
#define UNITY_DEFINE_INSTANCED_PROP(type, name) type name;
// The property is the last argument: before 2017.3 it was the only one.
#define PLUMBLINE_SECOND(first, second, ...) second
#define UNITY_ACCESS_INSTANCED_PROP(...) PLUMBLINE_SECOND(__VA_ARGS__, __VA_ARGS__, 0)
