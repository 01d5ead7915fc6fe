// Code that runs after a port's own, for what Vulkan has no state. Ports need not know of it.
#pragma once

#include "gpu/spirv/link.hpp"

namespace plumbline::detail::ports {

/// The vertex shader, moved by (x, y) times w. A viewport may not lie between pixels.
Module with_clip_offset(const LinkedPort& port, float x, float y);

/// The fragment shader, discarding where its alpha, clamped to [0, 1], is less than `cutoff`.
Module with_alpha_cutoff(const LinkedPort& port, float cutoff);

/// The vertex shader, also storing the clip position and the matched varyings in a buffer of floats
/// at set 1, binding 0. Vertex i has record i modulo `records`, laid out as the functor's outputs.
Module with_capture(const LinkedPort& port, const Shader& shader, Word records);

}  // namespace plumbline::detail::ports
