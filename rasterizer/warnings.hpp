#pragma once

#include <cstddef>
#include <plumbline/scene.hpp>
#include <span>
#include <string>
#include <vector>

#include "rasterizer/frame_inputs.hpp"

namespace plumbline::detail {

/// What became of one draw's triangles. `culled` and `kept` count those that `set_up` accepts.
struct TriangleCounts {
  std::size_t not_finite = 0;
  std::size_t first_bad_vertex = 0;  ///< of the first triangle that is not finite
  std::size_t culled = 0;
  std::size_t kept = 0;

  void count_not_finite(std::size_t vertex) {
    if (not_finite++ == 0) first_bad_vertex = vertex;
  }
  /// Adds the counts of triangles that come later in the mesh.
  void append(const TriangleCounts& later);
};

/// `counts` has an entry for each draw.
std::vector<std::string> frame_warnings(const Scene& scene, std::span<const TriangleCounts> counts,
                                        const DrawnScenes& others);

}  // namespace plumbline::detail
