#include "inspect/trace/vertex_tracer.hpp"

#include <algorithm>
#include <glm/gtc/type_ptr.hpp>

#include "inspect/projection.hpp"
#include "inspect/selection.hpp"
#include "rasterizer/machine/float_environment.hpp"

namespace plumbline {
namespace detail {

void record_vertex(StageTracer& tracer, PlainShading& shading, std::span<const InputSource> sources,
                   std::size_t vertex, std::size_t instance) {
  std::vector<float> inputs;
  inputs.reserve(sources.size());
  for (const InputSource& source : sources) inputs.push_back(source.at(vertex, instance));
  tracer.record(inputs, [&](const NodeObserver& observer) {
    shading.trace_vertex(vertex, instance, observer);
  });
}

VertexTracer::VertexTracer(const Scene& scene, const Draw& draw, const TraceOptions& options)
    : scene_(scene),
      shading_(scene, draw),
      sources_(bind_inputs(draw)),
      stage_(scene, draw, Stage::Vertex, options) {
  const std::vector<int> read = uniforms_read(stage_.program());
  for (const NumberRun& field : uniform_fields(draw.shader)) {
    if (field.size > 4 || !field.holds_any_of(read)) continue;
    read_field(field, shading_.uniforms(), trace_.uniforms.emplace_back());
  }
}

const VertexTrace& VertexTracer::trace(std::size_t vertex, std::size_t instance) {
  const StandardFloats standard_floats;
  record_vertex(stage_, shading_, sources_, vertex, instance);
  stage_.fill(trace_, trace_.lookups);
  const glm::vec4 clip = glm::make_vec4(trace_.outputs.front().value.data());
  trace_.pixel = pixel_position(with_depth_from_zero(clip, scene_.convention), scene_.image);
  return trace_;
}

}  // namespace detail

VertexTrace trace_vertex(const Scene& scene, std::string_view draw, std::size_t vertex) {
  return trace_vertex(scene, draw, vertex, 0);
}

VertexTrace trace_vertex(const Scene& scene, std::string_view draw, std::size_t vertex,
                         std::size_t instance, const TraceOptions& options) {
  const detail::StandardFloats standard_floats;
  const std::size_t index = detail::choose_draw(scene, draw);
  detail::choose_vertex(scene, index, static_cast<std::int64_t>(vertex));
  detail::choose_instance(scene, index, static_cast<std::int64_t>(instance));
  return detail::VertexTracer(scene, scene.draws[index], options).trace(vertex, instance);
}

}  // namespace plumbline
