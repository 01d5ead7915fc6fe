#pragma once

#include <array>
#include <plumbline/detail/stages.hpp>
#include <vector>

#include "rasterizer/geometry/viewport.hpp"

namespace plumbline::detail {

/// The plain path carries two barycentric weights after the shader's own varyings.
using Varyings = std::array<float, kMaxVaryings + 2>;

struct ClipVertex {
  std::array<float, 4> clip;
  Varyings varyings;
};

bool has_finite_position(const ClipVertex& vertex);

/// Cuts `polygon`, a triangle of finite positions, to 0 <= z <= w and the guard band. What is left
/// is to be drawn as a fan round its first vertex. Triangles that share an edge get the same new
/// vertices on it, so no gap opens between them.
void clip_polygon(std::vector<ClipVertex>& polygon, int varying_count, const Viewport& viewport);

}  // namespace plumbline::detail
