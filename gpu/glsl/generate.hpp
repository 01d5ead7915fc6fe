// From a `Program` to GLSL for Vulkan, with one statement for each node.
#pragma once

#include <plumbline/shader.hpp>
#include <string>

#include "gpu/stage.hpp"

namespace plumbline::detail::ports {

// The bindings of set 0. Both buffers hold the draw's slots (rasterizer/shader/uniforms.hpp).
inline constexpr unsigned kFirstSlotsBinding = 0;    ///< a uniform block of the first few
inline constexpr unsigned kAllSlotsBinding = 1;      ///< a storage buffer
inline constexpr unsigned kFirstTextureBinding = 2;  ///< then each of `ShaderCode::textures`

/// Attribute i and varying i are at location i. `gl_FragCoord.y` and `dFdy` are taken to run as v
/// does, as in every port.
std::string generate_glsl(const Shader& shader, Stage stage);

}  // namespace plumbline::detail::ports
