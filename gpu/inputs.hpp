// What a draw gives to a GPU, under the names that ports and exports use.
#pragma once

#include <array>
#include <plumbline/scene.hpp>
#include <string_view>
#include <vector>

#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::ports {

struct NamedAttribute {
  std::string_view name;
  std::string_view semantic;
  int floats;
};

/// In the order of `attributes_of`.
inline constexpr std::array<NamedAttribute, 5> kAttributes{{{"position", "POSITION", 3},
                                                            {"normal", "NORMAL", 3},
                                                            {"color", "COLOR", 4},
                                                            {"uv", "TEXCOORD0", 2},
                                                            {"uv1", "TEXCOORD1", 2}}};

struct NamedUniform {
  std::string_view name;
  int slot;
  int floats;
  std::string_view unity_name{};
};

/// The members of `Uniforms`.
inline constexpr std::array<NamedUniform, 11> kSceneUniforms{{
    {"object_to_world", slot::kObjectToWorld, 16, "unity_ObjectToWorld"},
    {"world_to_object", slot::kWorldToObject, 16, "unity_WorldToObject"},
    {"view", slot::kView, 16, "UNITY_MATRIX_V"},
    {"projection", slot::kProjection, 16, "UNITY_MATRIX_P"},
    {"object_to_view", slot::kObjectToView, 16, "UNITY_MATRIX_MV"},
    {"world_to_clip", slot::kWorldToClip, 16, "UNITY_MATRIX_VP"},
    {"object_to_clip", slot::kObjectToClip, 16, "UNITY_MATRIX_MVP"},
    {"eye", slot::kEye, 3, "_WorldSpaceCameraPos"},
    {"camera_up", slot::kCameraUp, 3},
    {"camera_forward", slot::kCameraForward, 3},
    {"time", slot::kTime, 1},
}};

/// The shader's parameters, whose names live as long as it does.
std::vector<NamedUniform> parameter_uniforms(const Shader& shader);

/// Every uniform that a port of this shader may read, the parameters first.
std::vector<NamedUniform> port_uniform_names(const Shader& shader);

/// The numbers that those names' slots index.
std::vector<float> port_uniforms(const Scene& scene, const Draw& draw);

/// `validate`, and every index too: a GPU would read whatever a bad one pointed at.
void validate_for_gpu(const Scene& scene);

}  // namespace plumbline::detail::ports
