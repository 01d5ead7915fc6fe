// Code that runs after a port's own, for what Vulkan has no state. Ports need not know of it.
#pragma once

#include "gpu/spirv/link.hpp"

namespace plumbline::detail::ports {

struct VertexChanges {
  float x_offset = 0;  ///< times w. A viewport may not lie between pixels
  float y_offset = 0;
  bool remaps_depth = false;  ///< from -w <= z <= w
  bool draws_points = false;  ///< their size is at least 1, also where none is written
};

Module changed_vertex_shader(const LinkedPort& port, const VertexChanges& changes);

struct FragmentChanges {
  float alpha_cutoff = 0;  ///< discards where alpha, clamped to [0, 1], is less
  /// If set, the pixel's y runs from this height, and derivatives with it, against the target's.
  std::optional<float> y_runs_from{};
  bool is_upside_down = false;  ///< the target's first row is the picture's last
  bool draws_points = false;    ///< if not, the place in a point is (0, 0)
};

Module changed_fragment_shader(const LinkedPort& port, const FragmentChanges& changes);

/// What a capture buffer starts with. The record of a vertex of an instance, both counted from the
/// first ones, is `instance * row + vertex`.
struct CaptureHeader {
  Word first_vertex;
  Word first_instance;
  Word row;
};

/// The vertex shader, also storing a record in a buffer at set 1, binding 0: the clip position, the
/// matched varyings, laid out as the shader's, and if `with_point_size` that.
Module with_capture(const LinkedPort& port, const Shader& shader, bool with_point_size);

}  // namespace plumbline::detail::ports
