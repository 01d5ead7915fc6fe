#include "verdict/range/geometry/vertex_ranges.hpp"

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>

#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "verdict/range/bound_pass.hpp"
#include "verdict/range/frame_range.hpp"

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

VertexRanges permitted_vertices(const Scene& scene, std::size_t draw, Profile profile,
                                std::size_t most_instances) {
  const StandardFloats standard_floats;
  oracle::Plan plan = oracle::Plan::of(scene, profile);
  const Draw& drawn = scene.draws.at(draw);
  if (!ShaderCode::of(drawn.shader).vertex.lookups.empty() && reads_drawn_textures(drawn)) {
    plan.passes.resize(draw + 1);
    plan.drawn = oracle::frame_range(plan).drawn;
  }
  const oracle::BoundPass bound(plan, plan.passes[draw]);
  const std::size_t each = drawn.mesh->positions.size();
  const std::size_t instances = std::min<std::size_t>(drawn.instances, most_instances);
  const std::size_t count = each * instances;
  const std::size_t width = 4 + bound.code.varying_count;
  VertexRanges ranges = {width, std::vector<OutputRange>(count * width), each, instances,
                         std::vector<OutputRange>(drawn.mesh->points ? count : 0)};
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, 256), [&](const auto& vertices) {
    const StandardFloats task_floats;
    std::vector<oracle::Interval> registers = bound.vertex.registers();
    std::vector<oracle::Interval> outputs(bound.vertex.outputs().size());
    oracle::RunDoubts doubts;
    for (std::size_t vertex = vertices.begin(); vertex < vertices.end(); ++vertex) {
      bound.shade_vertex(vertex % each, vertex / each, registers, outputs, doubts);
      if (drawn.mesh->points) ranges.point_sizes[vertex] = output_range(outputs.back());
      for (std::size_t i = 0; i < width; ++i) {
        ranges.outputs[vertex * width + i] = output_range(
            i < 4 ? outputs[i] : bound.as_varying(static_cast<int>(i) - 4, outputs[i]));
      }
    }
  });
  return ranges;
}

}  // namespace plumbline::detail
