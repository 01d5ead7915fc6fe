#pragma once

#include <plumbline/trace.hpp>
#include <vector>

#include "inspect/trace/precision.hpp"
#include "inspect/trace/stage_tracer.hpp"

namespace plumbline::detail {

/// Traces the vertices of one draw. The scene must be valid, and outlive it.
class VertexTracer {
 public:
  VertexTracer(const Scene& scene, const Draw& draw);

  const StageTracer& stage() const { return stage_; }
  const std::vector<float>& uniforms() const { return uniforms_; }

  /// The result lasts until the next call.
  const VertexTrace& trace(std::size_t vertex);
  PrecisionReport precision(std::size_t vertex) const;

 private:
  const Target& target_;
  const Mesh& mesh_;
  StageTracer stage_;
  std::vector<float> uniforms_;
  VertexTrace trace_;
};

}  // namespace plumbline::detail
