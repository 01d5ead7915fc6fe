#include "inspect/trace/vertex_tracer.hpp"

#include <glm/gtc/type_ptr.hpp>

#include "inspect/projection.hpp"
#include "inspect/selection.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/shader/uniforms.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"

namespace plumbline {
namespace detail {

VertexTracer::VertexTracer(const Scene& scene, const Draw& draw)
    : target_(scene.image),
      mesh_(*draw.mesh),
      stage_(draw.shader, Stage::Vertex),
      uniforms_(uniform_values(scene, draw)) {
  for (const NumberRun& field : uniform_fields(draw.shader)) {
    if (field.size > 4 || !reads_uniform(stage_.program(), field.first, field.size)) continue;
    const auto first = uniforms_.begin() + field.first;
    trace_.uniforms.push_back({field.name, {first, first + field.size}});
  }
}

const VertexTrace& VertexTracer::trace(std::size_t vertex) {
  const StandardFloats standard_floats;
  const auto inputs = vertex_inputs(mesh_, vertex);
  stage_.fill(trace_, inputs, evaluate_in_float(stage_.program(), {inputs, uniforms_}));
  trace_.pixel = pixel_position(glm::make_vec4(trace_.outputs.front().value.data()), target_);
  return trace_;
}

PrecisionReport VertexTracer::precision(std::size_t vertex) const {
  return measure_precision(stage_, {vertex_inputs(mesh_, vertex), uniforms_});
}

}  // namespace detail

VertexTrace trace_vertex(const Scene& scene, std::string_view draw, std::size_t vertex) {
  const std::size_t index = detail::choose_draw(scene, draw);
  detail::choose_vertex(scene, index, static_cast<std::int64_t>(vertex));
  return detail::VertexTracer(scene, scene.draws[index]).trace(vertex);
}

}  // namespace plumbline
