// What a correct GPU's vertex shader may output.
#pragma once

#include <cstddef>
#include <cstdint>
#include <plumbline/verify.hpp>
#include <span>
#include <vector>

namespace plumbline::detail {

/// The values that one output may take.
struct OutputRange {
  float low = 0;
  float high = 0;
  bool any = false;  ///< a NaN or an infinity may arise on the way, so that nothing is promised

  bool contains(float value) const { return any || (low <= value && value <= high); }
};

struct VertexRanges {
  std::size_t outputs_per_vertex = 0;  ///< the clip position's four, then the varyings' numbers
  std::vector<OutputRange> outputs;    ///< vertex after vertex, and instance after instance
  std::size_t vertex_count = 0;        ///< of one instance
  std::size_t instance_count = 1;
  std::vector<OutputRange> point_sizes{};  ///< empty unless the mesh is points

  std::span<const OutputRange> of(std::size_t vertex, std::size_t instance = 0) const {
    return std::span(outputs).subspan((instance * vertex_count + vertex) * outputs_per_vertex,
                                      outputs_per_vertex);
  }
  const OutputRange& point_size(std::size_t vertex, std::size_t instance = 0) const {
    return point_sizes[instance * vertex_count + vertex];
  }
};

/// For every vertex of the first instances of `scene.draws[draw]`. Clip positions are as the shader
/// writes them: y up, and 0 <= z <= w, or under OpenGl -w <= z <= w.
VertexRanges permitted_vertices(const Scene& scene, std::size_t draw, Profile profile,
                                std::size_t most_instances = SIZE_MAX);

}  // namespace plumbline::detail
