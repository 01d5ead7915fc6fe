// A draw's uniforms as one flat list of floats, which `Op::Uniform` nodes index.
#pragma once

#include <plumbline/scene.hpp>
#include <vector>

namespace plumbline::detail {

/// Where each member of `Uniforms` starts. Matrices are stored row after row.
namespace slot {
inline constexpr int kObjectToWorld = 0;
inline constexpr int kWorldToObject = 16;
inline constexpr int kView = 32;
inline constexpr int kProjection = 48;
inline constexpr int kObjectToView = 64;
inline constexpr int kWorldToClip = 80;
inline constexpr int kObjectToClip = 96;
inline constexpr int kEye = 112;
inline constexpr int kCameraUp = 115;
inline constexpr int kCameraForward = 118;
inline constexpr int kTime = 121;
/// Parameter i of `Shader::parameters()` starts at kParameters + 4 i.
inline constexpr int kParameters = 122;
}  // namespace slot

/// Each value is worked out in double and rounded once. The scene must be valid.
std::vector<float> uniform_values(const Scene& scene, const Draw& draw);

/// Sets each number of `uniforms` to `value_of(its slot)`.
template <class T>
void fill_uniforms(Uniforms<T>& uniforms, auto&& value_of) {
  int next = 0;
  for (Mat4<T>* matrix :
       {&uniforms.object_to_world, &uniforms.world_to_object, &uniforms.view, &uniforms.projection,
        &uniforms.object_to_view, &uniforms.world_to_clip, &uniforms.object_to_clip}) {
    for (int i = 0; i < 16; ++i) (*matrix)[i / 4][i % 4] = value_of(next++);
  }
  for (Vec3<T>* vector : {&uniforms.eye, &uniforms.camera_up, &uniforms.camera_forward}) {
    for (int i = 0; i < 3; ++i) (*vector)[i] = value_of(next++);
  }
  uniforms.time = value_of(next);
}

}  // namespace plumbline::detail
