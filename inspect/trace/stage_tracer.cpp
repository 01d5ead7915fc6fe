#include "inspect/trace/stage_tracer.hpp"

#include <algorithm>
#include <cmath>

#include "inspect/sources.hpp"
#include "inspect/text_table.hpp"
#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail {
namespace {

void append_field(std::vector<NumberRun>& fields, std::string name, int size) {
  const int first = fields.empty() ? 0 : fields.back().first + fields.back().size;
  fields.push_back({std::move(name), first, size});
}

std::vector<NumberRun> with_varyings(std::vector<NumberRun> fields, const Shader& shader) {
  for (const VaryingInfo& varying : shader.varyings()) {
    append_field(fields, varying.name, varying.size);
  }
  return fields;
}

std::vector<NumberRun> attribute_fields() {
  return {{"position", 0, 3}, {"normal", 3, 3}, {"color", 6, 4}, {"uv", 10, 2}, {"uv1", 12, 2}};
}

bool is_comparison(Op op) { return op >= Op::Less && op <= Op::NotEqual; }

/// The comparisons below the `!`, `&&` and `||` of a condition, in the order of the source.
std::vector<NodeId> comparisons_in(const Program& program, NodeId condition) {
  std::vector<bool> reached(condition + 1);
  reached[condition] = true;
  std::vector<NodeId> found;
  for (NodeId id = condition + 1; id-- > 0;) {
    if (!reached[id]) continue;
    const Node& node = program.nodes[id];
    if (is_comparison(node.op)) {
      found.insert(found.begin(), id);
    } else {
      for (int i = 0; i < operand_count(node.op); ++i) reached[node.operands[i]] = true;
    }
  }
  return found;
}

}  // namespace

std::vector<NumberRun> uniform_fields(const Shader& shader) {
  std::vector<NumberRun> fields = {{"object_to_world", slot::kObjectToWorld, 16},
                                   {"world_to_object", slot::kWorldToObject, 16},
                                   {"view", slot::kView, 16},
                                   {"projection", slot::kProjection, 16},
                                   {"object_to_view", slot::kObjectToView, 16},
                                   {"world_to_clip", slot::kWorldToClip, 16},
                                   {"object_to_clip", slot::kObjectToClip, 16},
                                   {"eye", slot::kEye, 3},
                                   {"camera_up", slot::kCameraUp, 3},
                                   {"camera_forward", slot::kCameraForward, 3},
                                   {"time", slot::kTime, 1}};
  int first = slot::kParameters;
  for (const ParameterInfo& parameter : shader.parameters()) {
    fields.push_back({parameter.name, first, static_cast<int>(parameter.default_value.size())});
    first += 4;
  }
  return fields;
}

bool reads_uniform(const Program& program, int first_slot, int count) {
  const std::vector<bool> live = live_nodes(program);
  for (std::size_t id = 0; id < live.size(); ++id) {
    const Node& node = program.nodes[id];
    const int offset = static_cast<int>(node.index) - first_slot;
    if (live[id] && node.op == Op::Uniform && offset >= 0 && offset < count) return true;
  }
  return false;
}

std::vector<NumberRun> vertex_output_fields(const Shader& shader) {
  return with_varyings({{"clip", 0, 4}}, shader);
}

StageTracer::StageTracer(const Shader& shader, Stage stage)
    : shader_(shader),
      program_(stage == Stage::Vertex ? &ShaderCode::of(shader).vertex
                                      : &ShaderCode::of(shader).fragment),
      input_fields_(stage == Stage::Vertex ? attribute_fields() : with_varyings({}, shader)),
      formulas_(node_formulas(*program_, input_fields_, uniform_fields(shader))) {
  for (const NumberRun& field : input_fields_) {
    outline_.inputs.push_back({field.name, std::vector<float>(field.size)});
  }
  for (const Mark& mark : program_->marks) {
    if (mark.kind == Mark::Kind::Step) {
      outline_.steps.push_back(
          {mark.name, std::vector<float>(mark.nodes.size()), source_line(mark.place)});
      named_nodes_.push_back(mark.nodes);
    } else if (mark.kind != Mark::Kind::Lookup) {
      add_branch(mark);
    }
  }
  const std::vector<NumberRun> outputs = stage == Stage::Vertex
                                             ? vertex_output_fields(shader)
                                             : std::vector<NumberRun>{{"color", 0, 4}};
  for (const NumberRun& field : outputs) {
    outline_.outputs.push_back({field.name, std::vector<float>(field.size)});
    const auto first = program_->outputs.begin() + field.first;
    named_nodes_.emplace_back(first, first + field.size);
  }
}

void StageTracer::add_branch(const Mark& mark) {
  const NodeId condition = mark.nodes.front();
  branch_nodes_.push_back({condition, comparisons_in(*program_, condition)});
  Branch& branch = outline_.branches.emplace_back();
  branch.formula = formulas_[condition];
  branch.discards = mark.kind == Mark::Kind::Discard;
  branch.steps_before = outline_.steps.size();
  branch.source = source_line(mark.place);
  for (const NodeId id : branch_nodes_.back().comparisons) {
    branch.comparisons.push_back(
        {formulas_[id], std::string(infix_symbol(program_->nodes[id].op))});
  }
}

void StageTracer::fill(ShaderTrace& trace, std::span<const float> inputs,
                       std::span<const float> values) const {
  if (trace.outputs.empty()) trace = outline_;
  auto input = inputs.begin();
  for (Step& step : trace.inputs) {
    for (float& number : step.value) number = *input++;
  }
  auto nodes = named_nodes_.begin();
  for (std::vector<Step>* steps : {&trace.steps, &trace.outputs}) {
    for (Step& step : *steps) {
      std::ranges::transform(*nodes++, step.value.begin(), [&](NodeId id) { return values[id]; });
    }
  }
  for (std::size_t i = 0; i < branch_nodes_.size(); ++i) {
    trace.branches[i].taken = values[branch_nodes_[i].condition] != 0;
    auto id = branch_nodes_[i].comparisons.begin();
    for (Comparison& comparison : trace.branches[i].comparisons) {
      comparison.left = values[program_->nodes[*id].operands[0]];
      comparison.right = values[program_->nodes[*id].operands[1]];
      comparison.margin = std::fabs(comparison.left - comparison.right);
      comparison.holds = values[*id++] != 0;
    }
  }
  trace.first_non_finite = find_non_finite(values);
}

glm::vec4 StageTracer::pick(const StepChoice& choice, std::span<const float> inputs,
                            std::span<const float> values) const {
  glm::vec4 result(0);
  for (std::size_t i = 0; i < choice.size; ++i) {
    const std::size_t component = choice.first_component + i;
    result[static_cast<int>(i)] =
        choice.index < input_fields_.size()
            ? inputs[input_fields_[choice.index].first + component]
            : values[named_nodes_[choice.index - input_fields_.size()][component]];
  }
  return result;
}

std::vector<NodeId> StageTracer::causes(NodeId id, std::span<const float> values) const {
  const Node& node = program_->nodes[id];
  const auto [condition, if_true, if_false] = node.operands;
  if (node.op == Op::Select) return {condition, values[condition] != 0 ? if_true : if_false};
  return {node.operands.begin(), node.operands.begin() + operand_count(node.op)};
}

std::string StageTracer::formula_with_numbers(NodeId id, std::span<const float> values) const {
  const Node& node = program_->nodes[id];
  if (operand_count(node.op) == 0) return exact_number(values[id]);
  std::vector<std::string> operands(operand_count(node.op));
  for (std::size_t i = 0; i < operands.size(); ++i) {
    operands[i] = exact_number(values[node.operands[i]]);
  }
  return operation_text(node.op, operands);
}

std::optional<NonFinite> StageTracer::find_non_finite(std::span<const float> values) const {
  if (std::ranges::all_of(values, [](float value) { return std::isfinite(value); })) return {};
  const auto is_bad = [&](NodeId id) { return !std::isfinite(values[id]); };
  const std::size_t steps = outline_.steps.size();
  for (std::size_t i = 0; i < named_nodes_.size(); ++i) {
    std::vector<NodeId> suspects = named_nodes_[i];
    std::optional<NodeId> origin;
    while (std::ranges::any_of(suspects, is_bad)) {
      origin = *std::ranges::find_if(suspects, is_bad);
      suspects = causes(*origin, values);
    }
    if (!origin) continue;
    const Step& holder = i < steps ? outline_.steps[i] : outline_.outputs[i - steps];
    return explain_non_finite(*origin, holder.name, values);
  }
  const std::optional<NodeId> absorbed = find_absorbed_non_finite(values);
  return absorbed ? std::optional(explain_non_finite(*absorbed, "", values)) : std::nullopt;
}

// What only the untaken side of a `select` computed is no finding: a GPU would not have run it.
std::optional<NodeId> StageTracer::find_absorbed_non_finite(std::span<const float> values) const {
  std::vector<bool> used(values.size());
  for (const std::vector<NodeId>& nodes : named_nodes_) {
    for (const NodeId id : nodes) used[id] = true;
  }
  if (program_->discard) used[*program_->discard] = true;
  std::optional<NodeId> first;
  for (auto id = static_cast<NodeId>(values.size()); id-- > 0;) {
    if (!used[id]) continue;
    if (!std::isfinite(values[id])) first = id;
    for (const NodeId cause : causes(id, values)) used[cause] = true;
  }
  return first;
}

NonFinite StageTracer::explain_non_finite(NodeId id, std::string step,
                                          std::span<const float> values) const {
  const Node& node = program_->nodes[id];
  NonFinite found{std::move(step), std::string(name_of(node.op)), formulas_[id],
                  formula_with_numbers(id, values)};
  for (int i = 0; i < operand_count(node.op); ++i) {
    found.operands.push_back(values[node.operands[i]]);
  }
  found.result = values[id];
  const auto next_mark = std::ranges::find_if(
      program_->marks, [&](const Mark& mark) { return mark.recorded_before > id; });
  if (!found.operands.empty() && next_mark != program_->marks.end()) {
    found.source = source_line(next_mark->place);
  }
  return found;
}

}  // namespace plumbline::detail
