// Pixel histories, as told by the plain path while it renders.
#pragma once

#include <functional>
#include <plumbline/trace.hpp>
#include <vector>

#include "inspect/trace/precision.hpp"
#include "rasterizer/plain/pipeline.hpp"

namespace plumbline::detail {

/// `Outline` leaves out a fragment's shading.
enum class Tracing { Whole, Outline };

/// A triangle's vertices, or a point three times.
inline glm::uvec3 corners_of(const Mesh& mesh, std::size_t primitive) {
  return mesh.points ? glm::uvec3(static_cast<unsigned>(primitive)) : mesh.triangles[primitive];
}

/// Records the fragment's run in `tracer`.
void record_fragment(StageTracer& tracer, const Draw& draw, const FragmentEvent& event);

/// Traces the fragments of one draw. The scene must outlive it.
class FragmentTracer {
 public:
  FragmentTracer(const Scene& scene, std::size_t draw, const TraceOptions& options);

  const FragmentTrace& trace() const { return trace_; }
  /// Sets `trace`.
  void follow(const FragmentEvent& event, Tracing tracing);
  PrecisionReport precision() const { return measure_precision(stage_, trace_); }

 private:
  const Draw& draw_;
  StageTracer stage_;
  FragmentTrace trace_;
};

/// Renders `region`, and reports each fragment in the order of drawing. The scene must be valid.
Frame trace_region(const Scene& scene, const Region& region, Tracing tracing,
                   const TraceOptions& options,
                   const std::function<void(int x, int y, const FragmentTracer&)>& report);

/// As `trace_pixel`. Adds a report for each fragment to `precision`, unless that is null.
PixelHistory pixel_history(const Scene& scene, int x, int y, const TraceOptions& options,
                           std::vector<PrecisionReport>* precision);

}  // namespace plumbline::detail
