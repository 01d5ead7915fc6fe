// A draw's uniforms as one flat list of floats, which `Op::Uniform` nodes index.
#pragma once

#include <algorithm>
#include <plumbline/scene.hpp>
#include <vector>

namespace plumbline::detail {

/// In one shader, counting a texture once for each sampler that reads it.
inline constexpr int kMaxTextures = 16;
/// Of one draw. A float counts no further.
inline constexpr std::size_t kMaxSlots = std::size_t{1} << 24;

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
// These are worked out only for a shader that reads one of them.
inline constexpr int kViewToWorld = 122;
inline constexpr int kClipToView = 138;
inline constexpr int kViewToObject = 154;
inline constexpr int kClipToWorld = 170;
inline constexpr int kClipToObject = 186;
inline constexpr int kPictureSize = 202;  ///< width and height, in pixels
inline constexpr int kNear = 204;
inline constexpr int kFar = 205;
inline constexpr int kOrthoHeight = 206;  ///< 0 under perspective
inline constexpr int kVRunsUp = 207;      ///< 1 if v = 0 is the bottom of a picture, else 0
inline constexpr int kNearClipZ = 208;    ///< z / w at the near plane: 0 or -1
/// For each of `ShaderCode::textures`: the width, height and depth of level 0, and how many levels.
inline constexpr int kTextureSizes = 209;
/// Each parameter takes `slot_count` slots from here on. The buffers' numbers follow them all.
inline constexpr int kParameters = kTextureSizes + 4 * kMaxTextures;
}  // namespace slot

inline int slot_of(ExtraUniform uniform) {
  constexpr std::array kSlots{slot::kViewToWorld, slot::kClipToView, slot::kPictureSize,
                              slot::kNear};
  return kSlots[static_cast<std::size_t>(uniform)];
}

/// A buffer's slots hold the slot of its first number, and how many elements it has.
inline int slot_count(const ParameterInfo& parameter) {
  return std::max(
      4, parameter.element_size > 0 ? 0 : static_cast<int>(parameter.default_value.size()));
}

/// Each value is worked out in double and rounded once. The scene must be valid.
std::vector<float> uniform_values(const Scene& scene, const Draw& draw);

/// The same for many draws of one scene, which share the camera's part of the work.
class SceneUniforms {
 public:
  /// The scene must outlive it. Holds no `StandardFloats` of its own.
  explicit SceneUniforms(const Scene& scene);

  void write(const Draw& draw, std::vector<float>& values) const;

 private:
  using Matrix = std::array<std::array<double, 4>, 4>;

  const Scene& scene_;
  Matrix view_;
  Matrix projection_;
  std::array<float, slot::kTime + 1> shared_{};
};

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
