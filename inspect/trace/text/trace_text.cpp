#include "inspect/trace/text/trace_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inspect/selection.hpp"
#include "inspect/trace/text/listing.hpp"
#include "inspect/trace/text/state_text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

std::string_view visibility_note(const Target& target, const VertexTrace& trace) {
  const std::vector<float>& clip = trace.outputs.front().value;
  if (!std::ranges::all_of(clip, [](float number) { return std::isfinite(number); })) {
    return "not finite, so its triangles are dropped";
  }
  if (!trace.pixel) return "behind the camera";
  if (trace.pixel->z < 0) return "before the near plane";
  if (trace.pixel->z > 1) return "beyond the far plane";
  const glm::vec2 size(target.width, target.height);
  const glm::vec3& at = *trace.pixel;
  return at.x < 0 || at.y < 0 || at.x > size.x || at.y > size.y ? "outside the picture" : "";
}

std::string outcome_text(const DrawState& state, const FragmentTrace& fragment) {
  switch (fragment.outcome) {
    case FragmentOutcome::Written: return "written";
    case FragmentOutcome::FailedDepth: return "rejected by the depth test";
    case FragmentOutcome::FailedStencil: return "rejected by the stencil test";
    case FragmentOutcome::NotCovered: return "removed by alpha to coverage";
    case FragmentOutcome::Culled:
      return fmt::format("culled, since it shows its {0} and cull is \"{0}\"", name_of(state.cull));
    default:
      if (!fragment.below_alpha_cutoff) return "discarded by the shader";
      return fmt::format("discarded, since alpha is below the cutoff of {}", state.alpha_cutoff);
  }
}

void list_sample(TraceListing& listing, const Scene& scene, const FragmentTrace& fragment,
                 const SampleTrace& sample) {
  const DrawState& state = scene.draws[fragment.draw_index].state;
  std::string prefix = scene.image.samples > 1 ? fmt::format("sample {} ", sample.sample) : "";
  const auto row = [&](const char* label, std::string text) {
    listing.row(prefix + label, std::move(text));
    prefix.assign(prefix.size(), ' ');
  };
  if (sample.outcome == FragmentOutcome::NotCovered) return row("coverage", "removed by alpha");
  if (sample.stencil) {
    row("stencil",
        fmt::format("{} -> {}: {}", sample.stencil->before, sample.stencil->after,
                    sample.outcome == FragmentOutcome::FailedStencil ? "fails" : "passes"));
  }
  if (sample.outcome == FragmentOutcome::FailedStencil) return;
  const bool passed = sample.outcome == FragmentOutcome::Written;
  row("depth", fmt::format("{} {} {}: {}", sample.depth, name_of(state.ztest), sample.stored_depth,
                           !passed        ? "fails"
                           : state.zwrite ? "passes, stored"
                                          : "passes"));
  if (passed)
    row("colour", fmt::format("{} -> {}", bytes_text(sample.before), bytes_text(sample.after)));
}

void list_merge(TraceListing& listing, const Scene& scene, const FragmentTrace& fragment) {
  const Draw& draw = scene.draws[fragment.draw_index];
  if (fragment.outcome == FragmentOutcome::Written) listing.row("blend", blend_text(draw.state));
  if (fragment.samples.front().stencil) {
    listing.row("stencil test", stencil_text(draw.state.stencil, fragment.front_facing));
  }
  if (std::string from = depth_text(draw); !from.empty())
    listing.row("depth from", std::move(from));
  for (const SampleTrace& sample : fragment.samples) list_sample(listing, scene, fragment, sample);
}

std::string primitive_text(const Scene& scene, const FragmentTrace& fragment) {
  const bool is_instanced = scene.draws[fragment.draw_index].instances != 1;
  return fmt::format("{}{} {}", is_instanced ? fmt::format("instance {}, ", fragment.instance) : "",
                     fragment.is_point ? "point" : "triangle", fragment.triangle);
}

void list_fragment(TraceListing& listing, const Scene& scene, const FragmentTrace& fragment) {
  if (!fragment.is_point) {
    std::string corners;
    for (int i = 0; i < 3; ++i) corners += in_cell(std::to_string(fragment.vertices[i]));
    listing.row("vertices", corners);
    listing.row("barycentrics", number_cells({&fragment.barycentrics.x, 3}));
  }
  if (scene.image.samples > 1) {
    std::string covered;
    for (const SampleTrace& sample : fragment.samples) {
      covered += in_cell(std::to_string(sample.sample));
    }
    listing.row("covers samples", covered.substr(0, covered.size() - 1));
  }
  if (fragment.outcome == FragmentOutcome::Culled) return;
  listing.values(fragment.inputs, "in.");
  listing.run(fragment, fragment.lookups);
  const bool returns = fragment.outcome != FragmentOutcome::Discarded ||
                       fragment.below_alpha_cutoff ||
                       !is_from_file(scene.draws[fragment.draw_index].shader);
  if (returns) listing.outputs(fragment, "out.");
  if (fragment.outcome != FragmentOutcome::Discarded) list_merge(listing, scene, fragment);
  if (fragment.first_non_finite) listing.non_finite(*fragment.first_non_finite);
}

}  // namespace

std::string vertex_text(const Target& target, const VertexTrace& trace) {
  TraceListing listing;
  listing.heading("inputs");
  listing.values(trace.inputs);
  if (!trace.uniforms.empty()) listing.heading("uniforms");
  listing.values(trace.uniforms);
  if (TraceListing::has_run(trace, trace.lookups)) listing.heading("steps");
  listing.run(trace, trace.lookups);
  listing.heading("outputs");
  listing.outputs(trace);
  const std::string_view note = visibility_note(target, trace);
  if (trace.pixel) {
    listing.row("pixel", fmt::format("{}  {}", number_cells({&trace.pixel->x, 2}), note));
    listing.row("depth", number_cells({&trace.pixel->z, 1}));
  } else {
    listing.row("pixel", fmt::format("none: {}", note));
  }
  if (trace.first_non_finite) listing.non_finite(*trace.first_non_finite);
  return listing.text();
}

std::string pixel_text(const Scene& scene, const PixelHistory& history,
                       std::span<const PrecisionReport> precision) {
  TraceListing listing;
  listing.heading("cleared to " + bytes_text(history.clear));
  for (std::size_t i = 0; i < history.fragments.size(); ++i) {
    const FragmentTrace& fragment = history.fragments[i];
    listing.heading(fmt::format("{}. {}, {}: {}", i + 1, draw_title(scene, fragment.draw_index),
                                primitive_text(scene, fragment),
                                outcome_text(scene.draws[fragment.draw_index].state, fragment)));
    list_fragment(listing, scene, fragment);
    if (!precision.empty()) listing.line(precision_text(fragment, precision[i]));
  }
  if (history.samples.size() > 1) {
    listing.heading("resolved from");
    for (std::size_t i = 0; i < history.samples.size(); ++i) {
      listing.row(fmt::format("sample {}", i), bytes_text(history.samples[i]));
    }
  }
  listing.heading("final " + bytes_text(history.final));
  return listing.text();
}

}  // namespace plumbline::detail
