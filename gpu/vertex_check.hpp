// Could a correct GPU have output these vertices?
#pragma once

#include <functional>
#include <optional>
#include <plumbline/verify.hpp>
#include <string>

#include "gpu/gpu.hpp"

namespace plumbline::detail::ports {

/// The first output of a vertex that lies outside its permitted range.
struct WrongVertex {
  std::size_t draw = 0;
  std::size_t vertex = 0;
  std::string
      output;  ///< "clip.x", "uv.y", "point_size" or, for a single number, the varying's name
  float actual = 0;
  float expected = 0;
  float low = 0;
  float high = 0;
  std::size_t instance = 0;
};

struct VertexCheck {
  std::size_t checked = 0;
  std::size_t wrong = 0;
  std::optional<WrongVertex> first_wrong;
};

/// Reads back every vertex of every draw of `prepared`, which was made from `scene`.
VertexCheck check_vertices(const Scene& scene, GpuScene& prepared, Profile profile);

/// `vertices_of(draw)` gives what the device output.
VertexCheck check_vertices(const Scene& scene,
                           const std::function<PortVertices(std::size_t)>& vertices_of,
                           Profile profile);

/// One line, with the draw, the vertex, the output and its range.
std::string describe(const Scene& scene, const WrongVertex& wrong);

}  // namespace plumbline::detail::ports
