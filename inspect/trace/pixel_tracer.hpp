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

/// Runs one draw's recorded fragment functor again on what the plain path gave the real one.
class FragmentTracer {
 public:
  FragmentTracer(const Scene& scene, std::size_t draw);

  std::size_t draw() const { return trace_.draw_index; }
  const StageTracer& stage() const { return stage_; }

  /// The value of every node.
  std::vector<float> evaluate(const ShadedFragment& shaded);
  /// The result lasts until the next call.
  const FragmentTrace& trace(const FragmentEvent& event, Tracing tracing);
  PrecisionReport precision(const FragmentTrace& fragment) const;

 private:
  const Mesh& mesh_;
  StageTracer stage_;
  std::vector<float> uniforms_;
  std::vector<glm::vec4> lookup_values_;
  FragmentTrace trace_;
};

/// Renders `region`, and reports each fragment in the order of drawing. The scene must be valid.
Frame trace_region(const Scene& scene, const Region& region, Tracing tracing,
                   const std::function<void(int x, int y, const FragmentTrace&)>& report);

}  // namespace plumbline::detail
