#include "inspect/trace/pixel_tracer.hpp"

#include <glm/gtc/type_ptr.hpp>

#include "inspect/selection.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline {
namespace detail {
namespace {

FragmentOutcome outcome_of(SampleFate fate) {
  switch (fate) {
    case SampleFate::Written: return FragmentOutcome::Written;
    case SampleFate::Culled: return FragmentOutcome::Culled;
    case SampleFate::OutsideAlphaCoverage: return FragmentOutcome::NotCovered;
    case SampleFate::FailedStencil: return FragmentOutcome::FailedStencil;
    case SampleFate::FailedDepth: return FragmentOutcome::FailedDepth;
    default: return FragmentOutcome::Discarded;
  }
}

/// The fragment's outcome is that of the sample that came furthest.
void copy_samples(std::span<const SampleEvent> events, const DrawState& state, FragmentTrace& to) {
  to.samples.clear();
  SampleFate furthest = SampleFate::NotCovered;
  for (int i = 0; i < std::ssize(events); ++i) {
    const SampleEvent& event = events[i];
    if (event.fate == SampleFate::NotCovered) continue;
    furthest = std::max(furthest, event.fate);
    to.samples.push_back(
        {i, outcome_of(event.fate), event.depth, event.stored_depth, event.before, event.after});
    if (state.stencil == Stencil{}) continue;
    to.samples.back().stencil = StencilChange{event.stencil_before, event.stencil_after};
  }
  to.outcome = outcome_of(furthest);
  to.below_alpha_cutoff = furthest == SampleFate::BelowAlphaCutoff;
}

}  // namespace

void record_fragment(StageTracer& tracer, const Draw& draw, const FragmentEvent& event) {
  const ShadedFragment& shaded = event.shaded;
  std::vector<float> inputs(shaded.varyings.begin(),
                            shaded.varyings.begin() + ShaderCode::of(draw.shader).varying_count);
  inputs.insert(inputs.end(), shaded.builtins.begin(), shaded.builtins.end());
  tracer.record(inputs, [&](const NodeObserver& observer) {
    event.shading.trace_fragment(event.piece, event.x, event.y, observer);
  });
}

FragmentTracer::FragmentTracer(const Scene& scene, std::size_t draw, const TraceOptions& options)
    : draw_(scene.draws[draw]), stage_(scene, draw_, Stage::Fragment, options) {
  trace_.draw = draw_name(scene, draw);
  trace_.draw_index = draw;
  trace_.is_point = draw_.mesh->points;
}

void FragmentTracer::follow(const FragmentEvent& event, Tracing tracing) {
  trace_.triangle = event.triangle;
  trace_.instance = event.instance;
  trace_.vertices = corners_of(*draw_.mesh, event.triangle);
  trace_.barycentrics = glm::make_vec3(event.barycentrics.data());
  trace_.front_facing = event.piece.front;
  copy_samples(event.samples, draw_.state, trace_);
  if (tracing == Tracing::Outline) return;
  record_fragment(stage_, draw_, event);
  stage_.fill(trace_, trace_.lookups);
}

Frame trace_region(const Scene& scene, const Region& region, Tracing tracing,
                   const TraceOptions& options,
                   const std::function<void(int x, int y, const FragmentTracer&)>& report) {
  std::optional<FragmentTracer> tracer;
  return render_plain(scene, region, [&](const FragmentEvent& event) {
    if (!tracer || tracer->trace().draw_index != event.draw)
      tracer.emplace(scene, event.draw, options);
    tracer->follow(event, tracing);
    report(event.x, event.y, *tracer);
  });
}

PixelHistory pixel_history(const Scene& scene, int x, int y, const TraceOptions& options,
                           std::vector<PrecisionReport>* precision) {
  const StandardFloats standard_floats;
  check_pixel(scene, x, y);
  PixelHistory history{clear_color(scene.image)};
  history.samples.assign(scene.image.samples, history.clear);
  const auto record = [&](int /*x*/, int /*y*/, const FragmentTracer& tracer) {
    history.fragments.push_back(tracer.trace());
    if (precision != nullptr) precision->push_back(tracer.precision());
    for (const SampleTrace& sample : tracer.trace().samples) {
      history.samples[sample.sample] = sample.after;
    }
  };
  Frame frame = trace_region(scene, {x, y, x + 1, y + 1}, Tracing::Whole, options, record);
  history.final = frame.image.at(0, 0);
  history.warnings = std::move(frame.warnings);
  return history;
}

}  // namespace detail

PixelHistory trace_pixel(const Scene& scene, int x, int y) { return trace_pixel(scene, x, y, {}); }

PixelHistory trace_pixel(const Scene& scene, int x, int y, const TraceOptions& options) {
  return detail::pixel_history(scene, x, y, options, nullptr);
}

}  // namespace plumbline
