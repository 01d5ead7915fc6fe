#include "inspect/view/step_view.hpp"

#include <plumbline/error.hpp>
#include <set>

#include "inspect/trace/vertex_tracer.hpp"

namespace plumbline::detail {
namespace {

/// Takes "vertex:" or "fragment:" off the name.
std::optional<Stage> take_stage(std::string_view& name) {
  for (const auto& [prefix, stage] :
       {std::pair(std::string_view("vertex:"), Stage::Vertex), {"fragment:", Stage::Fragment}}) {
    if (!name.starts_with(prefix)) continue;
    name.remove_prefix(prefix.size());
    return stage;
  }
  return std::nullopt;
}

}  // namespace

// A name that both stages know is the vertex stage's only if that stage has it as a step: "color"
// is what the fragment stage returns. In a file, where both often have a "uv", a step of the
// fragment stage wins.
std::optional<ViewedStep> ViewedStep::find(const Scene& scene, const Draw& draw,
                                           std::string_view name) {
  const std::optional<Stage> chosen = take_stage(name);
  const auto in = [&](Stage each) {
    return chosen.value_or(each) == each ? find_step(StageTracer(scene, draw, each).names(), name)
                                         : std::nullopt;
  };
  const auto is_step = [](const auto& found) { return found && found->part == StepPart::Step; };
  const std::optional<StepChoice> in_vertex = in(Stage::Vertex);
  const std::optional<StepChoice> in_fragment = in(Stage::Fragment);
  if (in_fragment && (!is_step(in_vertex) || (is_step(in_fragment) && is_from_file(draw.shader)))) {
    return ViewedStep{Stage::Fragment, *in_fragment};
  }
  return in_vertex ? std::optional(ViewedStep{Stage::Vertex, *in_vertex}) : std::nullopt;
}

void fail_on_unknown_view(const Scene& scene, std::string_view name) {
  const std::optional<Stage> chosen = take_stage(name);
  std::set<const ShaderCode*> seen;
  std::vector<StepNames> stages;
  for (const Draw& draw : scene.draws) {
    if (!seen.insert(&ShaderCode::of(draw.shader)).second) continue;
    for (const Stage stage : {Stage::Vertex, Stage::Fragment}) {
      if (chosen.value_or(stage) == stage)
        stages.push_back(StageTracer(scene, draw, stage).names());
    }
  }
  throw Error("a view is wireframe, overdraw, depth or a step: " + unknown_step(stages, name));
}

StepReader::StepReader(const Scene& scene, std::size_t draw, const ViewedStep& step)
    : index_(draw),
      draw_(scene.draws[draw]),
      choice_(step.choice),
      tracer_(scene, draw_, step.stage),
      sources_(bind_inputs(draw_)) {}

std::optional<glm::vec3> StepReader::value(const FragmentEvent& event) {
  if (tracer_.stage() == Stage::Fragment) {
    record_fragment(tracer_, draw_, event);
    return tracer_.pick(choice_);
  }
  const std::array triangle{event.triangle, event.instance};
  for (int i = 0; i < 3 && triangle_ != triangle; ++i) {
    record_vertex(tracer_, event.shading, sources_, corners_of(*draw_.mesh, event.triangle)[i],
                  event.instance);
    corners_[i] = tracer_.pick(choice_);
  }
  triangle_ = triangle;
  const auto& [a, b, c] = corners_;
  if (!a || !b || !c) return std::nullopt;
  return *a + (*b - *a) * event.barycentrics[1] + (*c - *a) * event.barycentrics[2];
}

}  // namespace plumbline::detail
