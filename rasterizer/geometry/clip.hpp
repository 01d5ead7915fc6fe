#pragma once

#include <array>
#include <plumbline/detail/stages.hpp>
#include <vector>

#include "rasterizer/geometry/viewport.hpp"
#include "rasterizer/shader/varying_modes.hpp"

namespace plumbline::detail {

/// The plain path carries two more numbers after the shader's own varyings: barycentric weights, or
/// a sprite's `PointU` and `PointV`.
using Varyings = std::array<float, kMaxVaryings + 2>;

struct ClipVertex {
  std::array<float, 4> clip;
  Varyings varyings;
  float point_size = 1;
};

bool has_finite_position(const ClipVertex& vertex);

/// Cuts `polygon`, a triangle of finite positions, to 0 <= z <= w and the guard band. What is left
/// is to be drawn as a fan round its first vertex. Triangles that share an edge get the same new
/// vertices on it, so no gap opens between them.
void clip_polygon(std::vector<ClipVertex>& polygon, int varying_count, const Viewport& viewport,
                  const VaryingModes& modes = {});

}  // namespace plumbline::detail
