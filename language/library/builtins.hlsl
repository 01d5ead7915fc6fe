// The uniforms that need no value from a draw. A shader that declares a uniform under one of these
// names gets the value defined here, and so does one that uses the name without declaring it. Each
// is worked out only if it is read.
//
// The compiler supplies the names of docs/gpu.md, and these (rasterizer/shader/uniforms.hpp):
//   float4x4 view_to_world, clip_to_view, view_to_object, clip_to_world, clip_to_object
//   float2   picture_size
//   float    near_plane, far_plane, ortho_height, v_runs_up, near_clip_z

float4x4 identity_matrix() { return float4x4(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1); }
float4x4 with_z_row_negated(float4x4 m) { return float4x4(m[0], m[1], -m[2], m[3]); }

// A projection, or its inverse, for -w <= z <= w, whatever the scene's clip range.
float4x4 to_signed_depth(float4x4 m) {
  return float4x4(m[0], m[1], near_clip_z == 0 ? 2 * m[2] - m[3] : m[2], m[3]);
}
float4x4 from_signed_depth(float4x4 m) {
  float4x4 columns = transpose(m);
  if (near_clip_z == 0) {
    columns[2] /= 2;
    columns[3] += columns[2];
  }
  return transpose(columns);
}

// The plane dot(clip_row, clip position) = 0 in the world, with a unit normal.
float4 world_plane(float4 clip_row) {
  float4 plane = mul(clip_row, world_to_clip);
  return plane / length(plane.xyz);
}

// Beside camera_up and camera_forward.
static const float3 camera_right = view[0].xyz;

// Unity: matrices.
static const float4x4 unity_ObjectToWorld = object_to_world;
static const float4x4 unity_WorldToObject = world_to_object;
static const float4x4 UNITY_MATRIX_M = object_to_world;
static const float4x4 UNITY_MATRIX_V = view;
static const float4x4 UNITY_MATRIX_P = projection;
static const float4x4 UNITY_MATRIX_MV = object_to_view;
static const float4x4 UNITY_MATRIX_VP = world_to_clip;
static const float4x4 UNITY_MATRIX_MVP = object_to_clip;
static const float4x4 UNITY_MATRIX_I_M = world_to_object;
static const float4x4 UNITY_MATRIX_I_V = view_to_world;
static const float4x4 UNITY_MATRIX_I_P = clip_to_view;
static const float4x4 UNITY_MATRIX_I_VP = clip_to_world;
static const float4x4 UNITY_MATRIX_T_MV = transpose(object_to_view);
static const float4x4 UNITY_MATRIX_IT_MV = transpose(view_to_object);
static const float4x4 unity_MatrixV = view;
static const float4x4 unity_MatrixVP = world_to_clip;
static const float4x4 unity_MatrixInvV = view_to_world;
static const float4x4 unity_MatrixInvP = clip_to_view;
static const float4x4 unity_MatrixInvVP = clip_to_world;
static const float4x4 unity_MatrixMV = object_to_view;
static const float4x4 unity_MatrixMVP = object_to_clip;
static const float4x4 unity_MatrixITMV = transpose(view_to_object);
static const float4x4 glstate_matrix_projection = projection;
static const float4 unity_WorldTransformParams =
    float4(0, 0, 0, determinant((float3x3)object_to_world) < 0 ? -1 : 1);

// These are the same on every platform: the camera looks down +z, and clip space is OpenGL's.
static const float4x4 unity_WorldToCamera = with_z_row_negated(view);
static const float4x4 unity_CameraToWorld = transpose(with_z_row_negated(transpose(view_to_world)));
static const float4x4 unity_CameraProjection = to_signed_depth(projection);
static const float4x4 unity_CameraInvProjection = from_signed_depth(clip_to_view);

// Unity: spellings that its editor upgrades.
static const float4x4 _Object2World = object_to_world;
static const float4x4 _World2Object = world_to_object;
static const float4x4 glstate_matrix_mvp = object_to_clip;
static const float4x4 glstate_matrix_modelview0 = object_to_view;
static const float4x4 glstate_matrix_transpose_modelview0 = transpose(object_to_view);
static const float4x4 glstate_matrix_invtrans_modelview0 = transpose(view_to_object);
static const float4x4 UNITY_MATRIX_TEXTURE0 = identity_matrix();
static const float4x4 UNITY_MATRIX_TEXTURE1 = identity_matrix();
static const float4x4 UNITY_MATRIX_TEXTURE2 = identity_matrix();
static const float4x4 UNITY_MATRIX_TEXTURE3 = identity_matrix();
static const float4 unity_Scale = 1;

// Unity: the camera and the picture.
static const float3 _WorldSpaceCameraPos = eye;
static const float4 _ProjectionParams = float4(1, near_plane, far_plane, 1 / far_plane);
static const float4 _ScreenParams = float4(picture_size, 1 + 1 / picture_size);
static const float4 _ScaledScreenParams = float4(picture_size, 1 + 1 / picture_size);
static const float4 _ScreenSize = float4(picture_size, 1 / picture_size);
static const float4 _ZBufferParams =
    float4(1 - far_plane / near_plane, far_plane / near_plane,
           (1 - far_plane / near_plane) / far_plane, 1 / near_plane);
// Half the view's width and height. A perspective camera keeps the size of a new one, 5.
static const float4 unity_OrthoParams =
    float4(float2(picture_size.x / picture_size.y, 1) * (ortho_height > 0 ? ortho_height / 2 : 5),
           0, ortho_height > 0 ? 1 : 0);
// Left, right, bottom, top, near and far, each facing inwards.
static const float4 unity_CameraWorldClipPlanes[6] = {
    world_plane(float4(1, 0, 0, 1)),            world_plane(float4(-1, 0, 0, 1)),
    world_plane(float4(0, 1, 0, 1)),            world_plane(float4(0, -1, 0, 1)),
    world_plane(float4(0, 0, 1, -near_clip_z)), world_plane(float4(0, 0, -1, 1))};
static const float UNITY_NEAR_CLIP_VALUE = near_clip_z;
static const float4 _RTHandleScale = 1;
static const float2 _GlobalMipBias = float2(0, 1);

// Unity: time, at 60 frames a second.
static const float4 _Time = float4(time / 20, time, time * 2, time * 3);
static const float4 _SinTime = sin(time * float4(0.125, 0.25, 0.5, 1));
static const float4 _CosTime = cos(time * float4(0.125, 0.25, 0.5, 1));
static const float4 _TimeParameters = float4(time, sin(time), cos(time), 0);
static const float4 unity_DeltaTime = float4(1.0 / 60, 60, 1.0 / 60, 60);

// Unity: one white light, turned as in a new scene (50 degrees about x, then -30 about y).
static const float4 _WorldSpaceLightPos0 = float4(0.3213938, 0.7660444, -0.5566704, 0);
static const float4 _MainLightPosition = float4(0.3213938, 0.7660444, -0.5566704, 0);
static const float4 _LightColor0 = 1;
static const float4 _MainLightColor = 1;

// Unity: what is off. There are no further lights, no light maps and no second eye.
static const float4 unity_4LightPosX0 = 0;
static const float4 unity_4LightPosY0 = 0;
static const float4 unity_4LightPosZ0 = 0;
static const float4 unity_4LightAtten0 = 1;
static const float4 unity_LightData = float4(0, 0, 1, 0);
static const float4 _AdditionalLightsCount = 0;
static const float4 _LightShadowData = float4(1, 0, 0, 0);
static const float4 unity_LightShadowBias = 0;
static const float4 unity_ProbesOcclusion = 1;
static const float4 unity_ProbeVolumeParams = 0;
static const float4 unity_LightmapST = float4(1, 1, 0, 0);
static const float4 unity_DynamicLightmapST = float4(1, 1, 0, 0);
static const float4 unity_LODFade = float4(1, 1, 0, 0);
static const int unity_StereoEyeIndex = 0;

// Unity: what its sprite and UI renderers set.
static const float4 _RendererColor = 1;
static const float4 unity_SpriteColor = 1;
static const float4 unity_SpriteProps = float4(1, 1, 0, 0);
static const float4 _TextureSampleAdd = 0;
static const float4 _ClipRect = float4(-32767, -32767, 32767, 32767);

// three.js.
static const float4x4 modelMatrix = object_to_world;
static const float4x4 viewMatrix = view;
static const float4x4 projectionMatrix = projection;
static const float4x4 modelViewMatrix = object_to_view;
static const float3x3 normalMatrix = transpose((float3x3)view_to_object);
static const float3 cameraPosition = eye;
static const bool isOrthographic = ortho_height > 0;

// OpenGL's compatibility profile.
static const float4x4 gl_ModelViewMatrix = object_to_view;
static const float4x4 gl_ProjectionMatrix = projection;
static const float4x4 gl_ModelViewProjectionMatrix = object_to_clip;
static const float3x3 gl_NormalMatrix = transpose((float3x3)view_to_object);
static const float4x4 gl_ModelViewMatrixInverse = view_to_object;
static const float4x4 gl_ProjectionMatrixInverse = clip_to_view;
static const float4x4 gl_ModelViewProjectionMatrixInverse = clip_to_object;
static const float4x4 gl_ModelViewMatrixTranspose = transpose(object_to_view);
static const float4x4 gl_ProjectionMatrixTranspose = transpose(projection);
static const float4x4 gl_ModelViewProjectionMatrixTranspose = transpose(object_to_clip);
static const float4x4 gl_ModelViewMatrixInverseTranspose = transpose(view_to_object);
static const float4x4 gl_ProjectionMatrixInverseTranspose = transpose(clip_to_view);
static const float4x4 gl_ModelViewProjectionMatrixInverseTranspose = transpose(clip_to_object);
static const float4x4 gl_TextureMatrix[4] = {identity_matrix(), identity_matrix(),
                                             identity_matrix(), identity_matrix()};
