#include "verdict/range/vertex_ranges.hpp"

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>

#include "rasterizer/machine/float_environment.hpp"
#include "verdict/range/bound_pass.hpp"

namespace plumbline::detail {
namespace {

OutputRange output_range(const oracle::Interval& value) {
  if (value.nan || !value.is_bounded()) {
    constexpr float kAll = std::numeric_limits<float>::infinity();
    return {-kAll, kAll, true};
  }
  // Rounding the ends to nearest loses no float that lies between them.
  return {static_cast<float>(value.low), static_cast<float>(value.high)};
}

}  // namespace

VertexRanges permitted_vertices(const Scene& scene, std::size_t draw, Profile profile) {
  const StandardFloats standard_floats;
  const oracle::Plan plan = oracle::Plan::of(scene, profile);
  const oracle::BoundPass bound(plan, plan.passes.at(draw));
  const std::size_t count = bound.draw.mesh->positions.size();
  const std::size_t width = bound.vertex.outputs().size();
  VertexRanges ranges = {width, std::vector<OutputRange>(count * width)};
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, 256), [&](const auto& vertices) {
    const StandardFloats task_floats;
    std::vector<oracle::Interval> registers = bound.vertex.registers();
    std::vector<oracle::Interval> outputs(width);
    oracle::RunDoubts doubts;
    for (std::size_t vertex = vertices.begin(); vertex < vertices.end(); ++vertex) {
      bound.shade_vertex(vertex, registers, outputs, doubts);
      for (std::size_t i = 0; i < width; ++i) {
        ranges.outputs[vertex * width + i] = output_range(
            i < 4 ? outputs[i] : bound.as_varying(static_cast<int>(i) - 4, outputs[i]));
      }
    }
  });
  return ranges;
}

}  // namespace plumbline::detail
