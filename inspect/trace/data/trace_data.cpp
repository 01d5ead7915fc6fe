#include "inspect/trace/data/trace_data.hpp"

#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

constexpr auto kSomeDigits = DataSink::Digits::Some;
constexpr auto kAllDigits = DataSink::Digits::Exact;

void describe_source(DataSink& sink, const SourceLine& source) {
  if (source.file.empty()) return;
  sink.text("file", source.file);
  sink.integer("line", source.line);
}

void describe_value(DataSink& sink, std::string_view key, const Step& step) {
  if (step.whole.empty()) return sink.value(key, step.value);
  step.whole.size() == 1 ? sink.integer(key, step.whole[0]) : sink.integers(key, step.whole);
}

void describe_moment(DataSink& sink, const Moment& moment) {
  sink.integer("order", moment.order);
  if (moment.scope >= 0) sink.integer("scope", moment.scope);
}

void describe_given(DataSink& sink, std::string_view key, std::span<const Step> values) {
  sink.objects(key, values, [&](const Step& given) {
    sink.text("name", given.name);
    describe_value(sink, "value", given);
    if (!given.whole.empty()) sink.flag("whole", true);
  });
}

void describe_step(DataSink& sink, const Step& step) {
  sink.text("name", step.name);
  if (!step.value.empty()) describe_value(sink, "value", step);
  if (!step.whole.empty()) sink.flag("whole", true);
  describe_source(sink, step.source);
  if (step.number > 0) sink.integer("number", step.number);
  describe_moment(sink, step.moment);
}

/// Of the innermost loop round a step.
void describe_iteration(DataSink& sink, const ShaderTrace& trace, int scope) {
  while (scope >= 0 && trace.scopes[scope].kind == Scope::Kind::Call) {
    scope = trace.scopes[scope].step.moment.scope;
  }
  if (scope >= 0) sink.integer("iteration", trace.scopes[scope].iteration);
}

void describe_scope(DataSink& sink, const Scope& scope) {
  sink.text("kind", word_list("call", "iteration", "gap")[static_cast<std::size_t>(scope.kind)]);
  describe_step(sink, scope.step);
  if (scope.kind != Scope::Kind::Call) sink.integer("iteration", scope.iteration);
  if (scope.kind == Scope::Kind::Gap) sink.integer("count", scope.rounds);
}

void describe_branch(DataSink& sink, const Branch& branch) {
  sink.text("kind", branch.discards ? "discard" : "select");
  sink.text("formula", branch.formula);
  sink.flag("taken", branch.taken);
  sink.objects("comparisons", branch.comparisons, [&](const Comparison& comparison) {
    sink.text("formula", comparison.formula);
    sink.text("relation", comparison.relation);
    sink.number("left", comparison.left, kSomeDigits);
    sink.number("right", comparison.right, kSomeDigits);
    sink.flag("holds", comparison.holds);
    sink.number("margin", comparison.margin, kSomeDigits);
  });
  sink.integer("steps_before", static_cast<std::int64_t>(branch.steps_before));
  describe_source(sink, branch.source);
  describe_moment(sink, branch.moment);
}

void describe_optional(DataSink& sink, std::string_view key, const auto& value,
                       auto&& write_members) {
  value ? sink.object(key, [&] { write_members(*value); }) : sink.null(key);
}

void describe_run(DataSink& sink, const ShaderTrace& trace) {
  describe_given(sink, "inputs", trace.inputs);
  sink.objects("steps", trace.steps, [&](const Step& step) {
    describe_step(sink, step);
    describe_iteration(sink, trace, step.moment.scope);
  });
  sink.objects("scopes", trace.scopes, [&](const Scope& scope) { describe_scope(sink, scope); });
  sink.objects("branches", trace.branches,
               [&](const Branch& branch) { describe_branch(sink, branch); });
  sink.object("output", [&] {
    for (const Step& output : trace.outputs) describe_value(sink, output.name, output);
  });
  if (trace.first_non_finite && !trace.first_non_finite->step.empty()) {
    sink.text("first_non_finite", trace.first_non_finite->step);
  } else {
    sink.null("first_non_finite");
  }
  describe_optional(sink, "non_finite_origin", trace.first_non_finite,
                    [&](const NonFinite& origin) {
                      sink.text("operation", origin.operation);
                      sink.text("formula", origin.formula);
                      sink.text("numbers", origin.numbers);
                      sink.numbers("operands", origin.operands);
                      sink.number("result", origin.result, kSomeDigits);
                      describe_source(sink, origin.source);
                    });
}

void describe_texel(DataSink& sink, const Texel& texel, TextureShape shape) {
  sink.integer("level", texel.level);
  sink.integer("x", texel.x);
  sink.integer("y", texel.y);
  sink.number("weight", texel.weight, DataSink::Digits::Weight);
  sink.integers("color", texel.color);
  if (shape != TextureShape::Flat)
    sink.integer(shape == TextureShape::Cube ? "face" : "slice", texel.layer);
  if (texel.is_border) sink.flag("border", true);
  if (texel.depth) sink.number("depth", *texel.depth, kAllDigits);
}

void describe_lookups(DataSink& sink, std::span<const TextureLookup> lookups) {
  sink.objects("lookups", lookups, [&](const TextureLookup& lookup) {
    sink.text("texture", lookup.texture);
    sink.text("source", name_of(lookup.reads));
    sink.text("sampler", lookup.sampler);
    lookup.shape == TextureShape::Flat ? sink.numbers("uv", lookup.uv)
                                       : sink.numbers("uv", glm::vec3(lookup.uv, lookup.third));
    sink.number("level", lookup.level, kSomeDigits);
    sink.objects("texels", lookup.texels,
                 [&](const Texel& texel) { describe_texel(sink, texel, lookup.shape); });
    sink.numbers("value", lookup.value);
    describe_source(sink, lookup.source);
    describe_moment(sink, lookup.moment);
  });
}

void describe_fate(DataSink& sink, const FragmentTrace& fragment) {
  sink.text("draw", fragment.draw);
  sink.integer("draw_index", static_cast<std::int64_t>(fragment.draw_index));
  sink.integer("triangle", static_cast<std::int64_t>(fragment.triangle));
  sink.integer("instance", static_cast<std::int64_t>(fragment.instance));
  if (fragment.is_point) sink.flag("point", true);
  sink.text("outcome", name_of(fragment.outcome));
  sink.flag("below_alpha_cutoff", fragment.below_alpha_cutoff);
  sink.flag("front_facing", fragment.front_facing);
  sink.integers("vertices", std::span(&fragment.vertices.x, 3));
}

void describe_approximation(DataSink& sink, std::string_view key, const Approximation& step) {
  sink.object(key, [&] {
    sink.value("value", step.as_floats());
    sink.wide_number("error", step.error);
    sink.flag("collapsed", step.collapsed);
  });
}

void describe_collapse(DataSink& sink, std::string_view key, const std::optional<Collapse>& first) {
  describe_optional(sink, key, first, [&](const Collapse& collapse) {
    sink.text("step", collapse.step);
    sink.text("formula", collapse.formula);
  });
}

}  // namespace

std::string_view name_of(FragmentOutcome outcome) {
  return word_list("written", "culled", "discarded", "depth", "stencil",
                   "coverage")[static_cast<std::size_t>(outcome)];
}

void describe(DataSink& sink, const VertexTrace& trace) {
  describe_given(sink, "uniforms", trace.uniforms);
  describe_lookups(sink, trace.lookups);
  describe_run(sink, trace);
  trace.pixel ? sink.numbers("pixel", *trace.pixel) : sink.null("pixel");
}

void describe(DataSink& sink, const FragmentTrace& fragment) {
  describe_fate(sink, fragment);
  sink.numbers("barycentrics", fragment.barycentrics);
  describe_lookups(sink, fragment.lookups);
  describe_run(sink, fragment);
  sink.objects("samples", fragment.samples, [&](const SampleTrace& sample) {
    sink.integer("sample", sample.sample);
    sink.text("outcome", name_of(sample.outcome));
    sink.number("depth", sample.depth, kAllDigits);
    sink.number("stored_depth", sample.stored_depth, kAllDigits);
    sink.integers("before", sample.before);
    sink.integers("after", sample.after);
    if (!sample.stencil) return;
    sink.integer("stencil_before", sample.stencil->before);
    sink.integer("stencil_after", sample.stencil->after);
  });
}

void describe_in_outline(DataSink& sink, const FragmentTrace& fragment) {
  describe_fate(sink, fragment);
  sink.objects("samples", fragment.samples, [&](const SampleTrace& sample) {
    sink.integer("sample", sample.sample);
    sink.text("outcome", name_of(sample.outcome));
    sink.integers("after", sample.after);
  });
}

void describe(DataSink& sink, const PrecisionReport& report) {
  sink.objects("steps", report.steps, [&](const StepPrecision& step) {
    sink.text("name", step.label);
    if (step.in_double.size() == 1) {
      sink.wide_number("double", step.in_double[0]);
    } else {
      sink.array("double", step.in_double, [&](double value) { sink.wide_number("", value); });
    }
    describe_approximation(sink, "float", step.in_float);
    describe_approximation(sink, "half", step.in_half);
    sink.number("half_jump", step.half_jump, kSomeDigits);
  });
  sink.objects("branches", report.branches, [&](const BranchPrecision& branch) {
    sink.flag("double", branch.in_double);
    sink.flag("float", branch.in_float);
    sink.flag("half", branch.in_half);
  });
  sink.flag("follows_source", report.follows_source);
  describe_collapse(sink, "first_float_collapse", report.float_collapse);
  describe_collapse(sink, "first_half_collapse", report.half_collapse);
  describe_optional(sink, "time_tick", report.time, [&](const TimeResolution& time) {
    sink.number("float", time.float_tick, kSomeDigits);
    sink.number("half", time.half_tick, kSomeDigits);
  });
}

void describe(DataSink& sink, const PixelHistory& history,
              std::span<const PrecisionReport> precision) {
  sink.integers("clear", history.clear);
  auto report = precision.begin();
  sink.objects("fragments", history.fragments, [&](const FragmentTrace& fragment) {
    describe(sink, fragment);
    if (report != precision.end()) sink.object("precision", [&] { describe(sink, *report++); });
  });
  sink.array("samples", history.samples, [&](Rgba8 color) { sink.integers("", color); });
  sink.integers("final", history.final);
}

}  // namespace plumbline::detail
