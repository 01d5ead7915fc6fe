// trace.hpp.
#include <plumbline/shader.hpp>
#include <plumbline/trace.hpp>

#include "expect.hpp"
#include "square.hpp"

namespace {

using namespace plumbline;
using namespace pinned;
using Numbers = std::vector<float>;
using Outcome = FragmentOutcome;

static_assert(count_from_zero({Outcome::Written, Outcome::Culled, Outcome::Discarded,
                               Outcome::FailedDepth}));

ShaderTrace run_by_position() {
  const SourceLine source{"file", 1};
  const Comparison comparison{"a < b", "<", 2, 3, true, 4};
  const Branch branch{"branch", true, false, {comparison}, 5, source};
  const NonFinite origin{"step", "operation", "formula", "numbers", {6}, 7, source};
  return {{{"input", {8}}}, {{"step", {9}, source}}, {branch}, {{"output", {10}}}, origin};
}

ShaderTrace run_by_designator() {
  const SourceLine source{.file = "file", .line = 1};
  const Comparison comparison{
      .formula = "a < b", .relation = "<", .left = 2, .right = 3, .holds = true, .margin = 4};
  return {.inputs = {{.name = "input", .value = {8}}},
          .steps = {{.name = "step", .value = {9}, .source = source}},
          .branches = {{.formula = "branch",
                        .taken = true,
                        .discards = false,
                        .comparisons = {comparison},
                        .steps_before = 5,
                        .source = source}},
          .outputs = {{.name = "output", .value = {10}}},
          .first_non_finite = NonFinite{.step = "step",
                                        .operation = "operation",
                                        .formula = "formula",
                                        .numbers = "numbers",
                                        .operands = {6},
                                        .result = 7,
                                        .source = source}};
}

void fields_of_a_run() {
  for (const ShaderTrace& trace : {run_by_position(), run_by_designator()}) {
    const Step& step = trace.steps.at(0);
    EXPECT(step.name == "step" && same(step.value, Numbers{9}));
    EXPECT(step.source.file == "file" && same(step.source.line, 1));
    EXPECT(trace.inputs.at(0).name == "input" && trace.outputs.at(0).name == "output");
    const Branch& branch = trace.branches.at(0);
    EXPECT(branch.formula == "branch" && branch.taken && !branch.discards);
    EXPECT(same(branch.steps_before, std::size_t{5}) && branch.source.line == 1);
    const Comparison& comparison = branch.comparisons.at(0);
    EXPECT(comparison.formula == "a < b" && comparison.relation == "<" && comparison.holds);
    EXPECT(same(comparison.left, 2.0F) && same(comparison.right, 3.0F) &&
           same(comparison.margin, 4.0F));
    const NonFinite origin = trace.first_non_finite.value_or(NonFinite{});
    EXPECT(origin.step == "step" && origin.operation == "operation" && origin.formula == "formula");
    EXPECT(origin.numbers == "numbers" && same(origin.operands, Numbers{6}));
    EXPECT(same(origin.result, 7.0F) && origin.source.line == 1);
  }
  const VertexTrace vertex{run_by_position(), {{"uniform", {11}}}, glm::vec3(12)};
  EXPECT(vertex.steps.size() == 1 && vertex.uniforms.at(0).name == "uniform");
  EXPECT(same(vertex.pixel, std::optional(glm::vec3(12))));
}

/// A struct with a base cannot take designators.
FragmentTrace fragment_with(const TextureLookup& lookup, const SampleTrace& sample) {
  return {run_by_position(),  "draw", 14,      15, glm::uvec3(16), glm::vec3(17), true, {lookup},
          Outcome::Discarded, false,  {sample}};
}

PixelHistory history_by_position() {
  const TextureLookup lookup{glm::vec2(6), 7, {{1, 2, 3, 4, {5}}}, glm::vec4(8), {"file", 1}};
  const SampleTrace sample{9, Outcome::Culled, 10, 11, {12}, {13}};
  return {{18}, {fragment_with(lookup, sample)}, {Rgba8{19}}, {20}, {"warning"}};
}

PixelHistory history_by_designator() {
  const Texel texel{.level = 1, .x = 2, .y = 3, .weight = 4, .color = {5}};
  const TextureLookup lookup{.uv = glm::vec2(6),
                             .level = 7,
                             .texels = {texel},
                             .value = glm::vec4(8),
                             .source = {"file", 1}};
  const SampleTrace sample{.sample = 9,
                           .outcome = Outcome::Culled,
                           .depth = 10,
                           .stored_depth = 11,
                           .before = {12},
                           .after = {13}};
  return {.clear = {18},
          .fragments = {fragment_with(lookup, sample)},
          .samples = {Rgba8{19}},
          .final = {20},
          .warnings = {"warning"}};
}

void fields_of_a_history() {
  for (const PixelHistory& history : {history_by_position(), history_by_designator()}) {
    const FragmentTrace& fragment = history.fragments.at(0);
    const TextureLookup& lookup = fragment.lookups.at(0);
    const Texel& texel = lookup.texels.at(0);
    EXPECT(same(texel.level, 1) && same(texel.x, 2) && same(texel.y, 3));
    EXPECT(same(texel.weight, 4.0F) && same(texel.color, Rgba8{5}));
    EXPECT(same(lookup.uv, glm::vec2(6)) && same(lookup.level, 7.0F));
    EXPECT(same(lookup.value, glm::vec4(8)) && lookup.source.line == 1);
    const SampleTrace& sample = fragment.samples.at(0);
    EXPECT(same(sample.sample, 9) && sample.outcome == Outcome::Culled);
    EXPECT(same(sample.depth, 10.0F) && same(sample.stored_depth, 11.0F));
    EXPECT(same(sample.before, Rgba8{12}) && same(sample.after, Rgba8{13}));
    EXPECT(fragment.draw == "draw" && same(fragment.draw_index, std::size_t{14}));
    EXPECT(same(fragment.triangle, std::size_t{15}) && same(fragment.vertices, glm::uvec3(16)));
    EXPECT(same(fragment.barycentrics, glm::vec3(17)) && fragment.front_facing);
    EXPECT(fragment.outcome == Outcome::Discarded && !fragment.below_alpha_cutoff);
    EXPECT(same(history.clear, Rgba8{18}) && same(history.samples.at(0), Rgba8{19}));
    EXPECT(same(history.final, Rgba8{20}) && history.warnings.at(0) == "warning");
  }
}

struct Traced {
  template <class T>
  VertexOutput<T> operator()(const Vertex<T>& v, const Uniforms<T>& u) const {
    u.step("twice", v.uv);
    u.step("twice", v.uv + 1);
    const T red = saturate(u.step("infinite", 1 / u.time));
    return {mul(u.object_to_clip, Vec4<T>(v.position, 1)),
            {v.uv, {red, select(u.time > 2, 1, 0), 0, 1}}};
  }
};

void traces() {
  const Scene scene = square_scene({{"traced"}, Traced{}});
  const VertexTrace vertex = trace_vertex(scene, "square", 1);
  EXPECT(same(vertex.step("twice"), Numbers{2, 1}) && vertex.step("twice#1") == Numbers{1, 0});
  EXPECT(vertex.step("twice.y") == Numbers{1} && vertex.step("out.color") == Numbers{1, 0, 0, 1});
  EXPECT(vertex.step("in.position") == Numbers{1, -1, 0} && vertex.pixel == glm::vec3(6, 6, 0.5));
  EXPECT(vertex.steps.at(0).source.file.ends_with("trace.cpp"));
  EXPECT(!vertex.branches.at(0).taken && vertex.branches.at(0).comparisons.at(0).margin == 2);
  EXPECT(vertex.first_non_finite && vertex.first_non_finite->operation == "divide");
  EXPECT_ERROR(vertex.step("missing"));
  EXPECT_ERROR(trace_vertex(scene, "missing", 0));
  EXPECT_ERROR(trace_vertex(scene, "square", 4));

  const PixelHistory history = trace_pixel(scene, 5, 4);
  EXPECT(history.final == Rgba8{255, 0, 0, 255} && history.fragments.size() == 1);
  EXPECT(history.fragments.at(0).step("texel") == Numbers{1, 1, 1, 1});
  EXPECT_ERROR(trace_pixel(scene, 8, 0));
}

}  // namespace

int main() { return run({fields_of_a_run, fields_of_a_history, traces}); }
