// What a correct GPU's vertex shader may output.
#pragma once

#include <cstddef>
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
  std::vector<OutputRange> outputs;    ///< vertex after vertex

  std::span<const OutputRange> of(std::size_t vertex) const {
    return std::span(outputs).subspan(vertex * outputs_per_vertex, outputs_per_vertex);
  }
};

/// For every vertex of `scene.draws[draw]`. Clip positions are ours: y up, and 0 <= z <= w.
VertexRanges permitted_vertices(const Scene& scene, std::size_t draw, Profile profile);

}  // namespace plumbline::detail
