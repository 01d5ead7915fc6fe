#pragma once

#include <plumbline/trace.hpp>
#include <vector>

#include "inspect/trace/precision.hpp"
#include "inspect/trace/stage_tracer.hpp"
#include "rasterizer/plain/shading.hpp"

namespace plumbline::detail {

/// Records a vertex's run in `tracer`. `sources` are from `bind_inputs`.
void record_vertex(StageTracer& tracer, PlainShading& shading, std::span<const InputSource> sources,
                   std::size_t vertex, std::size_t instance);

/// Traces the vertices of one draw. The scene must be valid, and outlive it. If the draw reads the
/// frame, it must be one of the scene's own.
class VertexTracer {
 public:
  VertexTracer(const Scene& scene, const Draw& draw, const TraceOptions& options = {});

  const StageTracer& stage() const { return stage_; }
  PlainShading& shading() { return shading_; }

  /// The result lasts until the next call.
  const VertexTrace& trace(std::size_t vertex, std::size_t instance = 0);
  /// Of the last trace.
  PrecisionReport precision() const { return measure_precision(stage_, trace_); }

 private:
  const Scene& scene_;
  PlainShading shading_;
  std::vector<InputSource> sources_;
  StageTracer stage_;
  VertexTrace trace_;
};

}  // namespace plumbline::detail
