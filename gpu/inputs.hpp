// What a draw gives to a GPU, under the names that ports and exports use.
#pragma once

#include <array>
#include <optional>
#include <plumbline/scene.hpp>
#include <set>
#include <span>
#include <string_view>
#include <vector>

#include "gpu/stage.hpp"
#include "rasterizer/shader/bindings.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::ports {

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

/// The index of the parameter so named.
std::optional<std::size_t> find_parameter(const Shader& shader, std::string_view name);

/// The draw's value for one of its shader's parameters.
const std::vector<float>& parameter_value(const Draw& draw, std::size_t index);

/// Those of its twin; none if it holds no whole number.
std::span<const float> parameter_remainders(const Draw& draw, std::size_t index);

/// Whether it is the twin of a whole-number parameter or varying.
inline bool is_remainder(std::string_view name) { return name.ends_with(kRemainderSuffix); }

/// The indices of the attributes on which the vertex stage's results depend.
std::set<std::size_t> read_attributes(const Shader& shader);

/// What one of a port's textures reads.
struct TextureMatch {
  bool is_found = false;
  /// Among the draw's shader's textures. If it is found and this is not set: `Draw::texture`.
  std::optional<std::size_t> index{};
};

/// By name; else by the part of the frame that both read; and then the port's main texture, or the
/// only flat one that is left, is the draw's main one.
std::vector<TextureMatch> match_textures(std::span<const TextureInfo> wanted, const Shader& shader);

/// Why there is nothing for this texture of a port to read.
std::string unmatched_texture(const TextureInfo& wanted, const Shader& shader);

/// `Draw::texture`, with the draw's filter and wrap mode.
BoundTexture plain_texture(const Draw& draw);

/// The slots of `port`, with the draw's values for the parameters that its own shader has too.
std::vector<float> port_slots(const Scene& scene, const Draw& draw, const Shader& port);

/// `validate`, and every index too: a GPU would read whatever a bad one pointed at.
void validate_for_gpu(const Scene& scene);

}  // namespace plumbline::detail::ports
