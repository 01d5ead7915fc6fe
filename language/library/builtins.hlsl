// The uniforms that need no value from a draw. A shader that declares a uniform under one of these
// names gets the value defined here. Each is worked out only if it is read.
//
// The compiler supplies the names of docs/gpu.md, and these (rasterizer/shader/uniforms.hpp):
//   float4x4 view_to_world, clip_to_view, view_to_object, clip_to_world, clip_to_object
//   float2   picture_size
//   float    near_plane, far_plane, ortho_height, v_runs_up, near_clip_z

static const float4 _Time = float4(time / 20, time, time * 2, time * 3);
