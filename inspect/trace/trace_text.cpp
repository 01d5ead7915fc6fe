#include "inspect/trace/trace_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inspect/selection.hpp"
#include "inspect/text_table.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

std::string place_text(const SourceLine& source) {
  return source.file.empty() ? "" : fmt::format("{}:{}", source.file, source.line);
}

/// Four of these make a row, so that components line up from one row to the next.
std::string in_cell(std::string_view text) { return fmt::format("{:>12} ", text); }

std::string number_cells(std::span<const float> numbers) {
  std::string text;
  for (const float number : numbers) text += in_cell(short_number(number));
  text.pop_back();
  return text;
}

std::string bytes_text(Rgba8 color) { return fmt::format("({})", fmt::join(color, ", ")); }

std::size_t steps_before_outputs(const ShaderTrace& trace) {
  std::size_t count = trace.steps.size();
  const auto is_last = [&](const Step& output) {
    return step_behind(trace, output) == &trace.steps[count - 1];
  };
  while (count > 0 && std::ranges::any_of(trace.outputs, is_last)) --count;
  return count;
}

/// Rows of a label, a value and a place in the source.
class TraceListing {
 public:
  void heading(std::string text) {
    table_.line("");
    table_.line(std::move(text));
  }

  void row(std::string_view label, std::string value, const SourceLine& source = {}) {
    table_.row({fmt::format("  {}", label), std::move(value), place_text(source)});
  }

  void values(std::span<const Step> steps, std::string_view prefix = "") {
    for (const Step& step : steps) {
      row(fmt::format("{}{}", prefix, step.name), number_cells(step.value));
    }
  }

  void outputs(const ShaderTrace& trace, std::string_view prefix = "") {
    for (const Step& output : trace.outputs) {
      const Step* step = step_behind(trace, output);
      row(fmt::format("{}{}", prefix, output.name), number_cells(output.value),
          step != nullptr ? step->source : SourceLine{});
    }
  }

  /// Leaves the last steps to `outputs` if they only name those.
  void steps_and_branches(const ShaderTrace& trace) {
    const std::size_t shown = steps_before_outputs(trace);
    const std::vector<std::string> labels = step_labels(trace.steps);
    auto next = trace.branches.begin();
    for (std::size_t i = 0; i <= labels.size(); ++i) {
      for (; next != trace.branches.end() && next->steps_before == i; ++next) branch(*next);
      if (i < shown) row(labels[i], number_cells(trace.steps[i].value), trace.steps[i].source);
    }
  }

  void non_finite(const NonFinite& origin) {
    heading(origin.step.empty()
                ? "a non-finite value arose, and was absorbed before it reached a step or an output"
                : fmt::format("first non-finite value: {}", origin.step));
    const std::string result = short_number(origin.result);
    if (origin.operands.empty()) {
      row(origin.operation, fmt::format("{} is {}", origin.formula, result));
      return;
    }
    row(origin.operation, origin.formula, origin.source);
    row("", fmt::format("{} = {}", origin.numbers, result));
  }

  void line(std::string text) { table_.line(std::move(text)); }
  std::string text() const { return table_.text(); }

 private:
  void branch(const Branch& branch) {
    row(fmt::format("? {} {}", branch.discards ? "discard" : "branch", branch.taken),
        branch.formula, branch.source);
    for (const Comparison& test : branch.comparisons) {
      const std::string nearness =
          std::isnan(test.margin)
              ? "so it has no margin"
              : fmt::format("{} by {}", test.holds ? "holds" : "fails", short_number(test.margin));
      row("", fmt::format("{} {} {}, {}", short_number(test.left), test.relation,
                          short_number(test.right), nearness));
    }
  }

  TextTable table_{"lll"};
};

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
    case FragmentOutcome::Culled:
      return fmt::format("culled, since it shows its {0} and cull is \"{0}\"", name_of(state.cull));
    default:
      if (!fragment.below_alpha_cutoff) return "discarded by the shader";
      return fmt::format("discarded, since alpha is below the cutoff of {}", state.alpha_cutoff);
  }
}

void list_lookup(TraceListing& listing, const DrawState& state, const TextureLookup& lookup) {
  listing.row("lookup at", number_cells({&lookup.uv.x, 2}), lookup.source);
  listing.row("  mip level", fmt::format("{} {}, {}", in_cell(short_number(lookup.level)),
                                         name_of(state.filter), name_of(state.wrap)));
  for (const Texel& texel : lookup.texels) {
    const bool two_levels = lookup.texels.front().level != lookup.texels.back().level;
    listing.row(
        fmt::format("  texel {},{}", texel.x, texel.y),
        fmt::format("{} x {}{}", in_cell(short_number(texel.weight)), bytes_text(texel.color),
                    two_levels ? fmt::format(" in level {}", texel.level) : ""));
  }
  listing.row("  filtered", number_cells({&lookup.value.x, 4}));
}

void list_samples(TraceListing& listing, const Scene& scene, const FragmentTrace& fragment) {
  const DrawState& state = scene.draws[fragment.draw_index].state;
  const bool several = scene.image.samples > 1;
  for (const SampleTrace& sample : fragment.samples) {
    const bool passed = sample.outcome == FragmentOutcome::Written;
    listing.row(several ? fmt::format("sample {} depth", sample.sample) : "depth",
                fmt::format("{} {} {}: {}", sample.depth, name_of(state.ztest), sample.stored_depth,
                            !passed        ? "fails"
                            : state.zwrite ? "passes, stored"
                                           : "passes"));
    if (!passed) continue;
    listing.row(several ? "         colour" : "colour",
                fmt::format("{} -> {}", bytes_text(sample.before), bytes_text(sample.after)));
  }
}

void list_fragment(TraceListing& listing, const Scene& scene, const FragmentTrace& fragment) {
  const DrawState& state = scene.draws[fragment.draw_index].state;
  std::string corners;
  for (int i = 0; i < 3; ++i) corners += in_cell(std::to_string(fragment.vertices[i]));
  listing.row("vertices", corners);
  listing.row("barycentrics", number_cells({&fragment.barycentrics.x, 3}));
  if (scene.image.samples > 1) {
    std::string covered;
    for (const SampleTrace& sample : fragment.samples) {
      covered += in_cell(std::to_string(sample.sample));
    }
    listing.row("covers samples", covered.substr(0, covered.size() - 1));
  }
  if (fragment.outcome == FragmentOutcome::Culled) return;
  listing.values(fragment.inputs, "in.");
  for (const TextureLookup& lookup : fragment.lookups) list_lookup(listing, state, lookup);
  listing.steps_and_branches(fragment);
  listing.outputs(fragment, "out.");
  if (fragment.outcome == FragmentOutcome::Written) listing.row("blend", name_of(state.blend));
  if (fragment.outcome != FragmentOutcome::Discarded) list_samples(listing, scene, fragment);
  if (fragment.first_non_finite) listing.non_finite(*fragment.first_non_finite);
}

}  // namespace

std::string vertex_text(const Target& target, const VertexTrace& trace) {
  TraceListing listing;
  listing.heading("inputs");
  listing.values(trace.inputs);
  if (!trace.uniforms.empty()) listing.heading("uniforms");
  listing.values(trace.uniforms);
  if (steps_before_outputs(trace) > 0 || !trace.branches.empty()) listing.heading("steps");
  listing.steps_and_branches(trace);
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
    listing.heading(fmt::format("{}. {}, triangle {}: {}", i + 1,
                                draw_title(scene, fragment.draw_index), fragment.triangle,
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
