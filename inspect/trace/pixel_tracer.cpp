#include "inspect/trace/pixel_tracer.hpp"

#include <glm/gtc/type_ptr.hpp>

#include "inspect/selection.hpp"
#include "inspect/sources.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/shader/uniforms.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline {
namespace detail {
namespace {

FragmentOutcome outcome_of(SampleFate fate) {
  switch (fate) {
    case SampleFate::Written: return FragmentOutcome::Written;
    case SampleFate::Culled: return FragmentOutcome::Culled;
    case SampleFate::FailedDepth: return FragmentOutcome::FailedDepth;
    default: return FragmentOutcome::Discarded;
  }
}

void copy_lookup(const Lookup& from, TextureLookup& to) {
  to.uv = glm::make_vec2(from.uv.data());
  to.level = static_cast<float>(from.detail) / kFractions;
  to.value = glm::make_vec4(from.color.data());
  to.texels.clear();
  for (int level = 0; level < from.level_count; ++level) {
    for (const Tap& tap : std::span(from.taps[level]).first(from.tap_count)) {
      to.texels.push_back({from.detail / kFractions + level, tap.x, tap.y,
                           static_cast<float>(tap.weight) / kWholeWeight, tap.texel});
    }
  }
}

void copy_samples(std::span<const SampleEvent> events, FragmentTrace& to) {
  to.samples.clear();
  for (int i = 0; i < std::ssize(events); ++i) {
    const SampleEvent& event = events[i];
    if (event.fate == SampleFate::NotCovered) continue;
    if (to.samples.empty() || event.fate == SampleFate::Written) {
      to.outcome = outcome_of(event.fate);
    }
    to.below_alpha_cutoff = event.fate == SampleFate::BelowAlphaCutoff;
    to.samples.push_back(
        {i, outcome_of(event.fate), event.depth, event.stored_depth, event.before, event.after});
  }
}

}  // namespace

FragmentTracer::FragmentTracer(const Scene& scene, std::size_t draw)
    : mesh_(*scene.draws[draw].mesh),
      stage_(scene.draws[draw].shader, Stage::Fragment),
      uniforms_(uniform_values(scene, scene.draws[draw])) {
  trace_.draw = draw_name(scene, draw);
  trace_.draw_index = draw;
  for (const Mark& mark : stage_.program().marks) {
    if (mark.kind != Mark::Kind::Lookup) continue;
    trace_.lookups.push_back({.source = source_line(mark.place)});
  }
}

std::vector<float> FragmentTracer::evaluate(const ShadedFragment& shaded) {
  lookup_values_.clear();
  for (const Lookup& lookup : shaded.lookups) {
    lookup_values_.push_back(glm::make_vec4(lookup.color.data()));
  }
  return evaluate_in_float(stage_.program(), {shaded.varyings, uniforms_, lookup_values_});
}

const FragmentTrace& FragmentTracer::trace(const FragmentEvent& event, Tracing tracing) {
  trace_.triangle = event.triangle;
  trace_.vertices = mesh_.triangles[event.triangle];
  trace_.barycentrics = glm::make_vec3(event.barycentrics.data());
  trace_.front_facing = event.piece.clockwise;
  copy_samples(event.samples, trace_);
  if (tracing == Tracing::Outline) return trace_;
  stage_.fill(trace_, event.shaded.varyings, evaluate(event.shaded));
  for (std::size_t i = 0; i < trace_.lookups.size(); ++i) {
    copy_lookup(event.shaded.lookups[i], trace_.lookups[i]);
  }
  return trace_;
}

PrecisionReport FragmentTracer::precision(const FragmentTrace& fragment) const {
  std::vector<float> varyings;
  for (const Step& input : fragment.inputs) {
    varyings.insert(varyings.end(), input.value.begin(), input.value.end());
  }
  std::vector<glm::vec4> lookups;
  lookups.reserve(fragment.lookups.size());
  for (const TextureLookup& lookup : fragment.lookups) lookups.push_back(lookup.value);
  return measure_precision(stage_, {varyings, uniforms_, lookups});
}

Frame trace_region(const Scene& scene, const Region& region, Tracing tracing,
                   const std::function<void(int x, int y, const FragmentTrace&)>& report) {
  std::optional<FragmentTracer> tracer;
  return render_plain(scene, region, [&](const FragmentEvent& event) {
    if (!tracer || tracer->draw() != event.draw) tracer.emplace(scene, event.draw);
    report(event.x, event.y, tracer->trace(event, tracing));
  });
}

}  // namespace detail

PixelHistory trace_pixel(const Scene& scene, int x, int y) {
  const detail::StandardFloats standard_floats;
  detail::check_pixel(scene, x, y);
  PixelHistory history{detail::clear_color(scene.image)};
  history.samples.assign(scene.image.samples, history.clear);
  const auto record = [&](int /*x*/, int /*y*/, const FragmentTrace& fragment) {
    history.fragments.push_back(fragment);
    for (const SampleTrace& sample : fragment.samples)
      history.samples[sample.sample] = sample.after;
  };
  Frame frame = detail::trace_region(scene, {x, y, x + 1, y + 1}, detail::Tracing::Whole, record);
  history.final = frame.image.at(0, 0);
  history.warnings = std::move(frame.warnings);
  return history;
}

}  // namespace plumbline
