#include "rasterizer/tuned/lane_shader.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "rasterizer/shader/run_rules.hpp"

namespace plumbline::detail {
namespace {

constexpr std::size_t kMostSwitches = 64;
constexpr std::size_t kMostForms = 32;

Program without_marks(const Program& program) {
  return {program.nodes,      program.outputs, program.discard, program.depth,
          program.point_size, program.lookups, program.loops};
}

/// A vertex has no neighbours.
void remove_quad_operations(Program& vertex) {
  for (Node& node : vertex.nodes) {
    if (node.op == Op::DerivativeX || node.op == Op::DerivativeY || node.op == Op::Builtin) {
      node = {};
    }
  }
  for (LookupSite& site : vertex.lookups) {
    if (takes_level_from_quad(site)) site.kind = LookupKind::Level;
  }
}

/// Makes two more varyings of `PointU` and `PointV`.
void add_sprite_varyings(Program& vertex, Program& fragment, std::uint32_t varying_count) {
  vertex.outputs.insert(vertex.outputs.end(), 2, static_cast<NodeId>(vertex.nodes.size()));
  vertex.nodes.emplace_back();
  constexpr auto kFirst = static_cast<std::uint32_t>(FragmentValue::PointU);
  for (Node& node : fragment.nodes) {
    if (node.op != Op::Builtin || node.index < kFirst) continue;
    node = {.op = Op::Input, .index = varying_count + node.index - kFirst};
  }
}

/// Makes constants of the varyings that are one in the vertex stage. Interpolation keeps such a
/// value exactly, unless it is not finite or is -0, or is one of `inexact`.
void propagate_constant_varyings(const Program& vertex, Program& fragment, std::uint64_t inexact) {
  for (Node& node : fragment.nodes) {
    if (node.op != Op::Input || has_bit(inexact, static_cast<int>(node.index))) continue;
    const Node& source = vertex.nodes[vertex.outputs[4 + node.index]];
    const bool negative_zero = source.constant == 0 && std::signbit(source.constant);
    if (source.op == Op::Constant && std::isfinite(source.constant) && !negative_zero)
      node = source;
  }
}

/// The operand whose value a node merely passes on. `decided` has the conditions that are known.
std::optional<NodeId> passed_on(const Program& program, const Node& node,
                                const std::map<NodeId, bool>& decided) {
  const auto operand = [&](int i) -> const Node& { return program.nodes[node.operands[i]]; };
  if (node.op == Op::Narrow || node.op == Op::Reinterpret) return node.operands[0];
  for (int i = 0; i < 2 && node.op == Op::Multiply; ++i) {
    if (operand(i).op == Op::Constant && operand(i).constant == 1) return node.operands[1 - i];
  }
  if (node.op != Op::Select) return std::nullopt;
  if (operand(0).op == Op::Constant) return node.operands[operand(0).constant != 0 ? 1 : 2];
  const auto known = decided.find(node.operands[0]);
  if (known == decided.end()) return std::nullopt;
  return node.operands[known->second ? 1 : 2];
}

/// Lets nothing read a node that changes nothing, or an input for the second time.
void bypass_idle_nodes(Program& program, const std::map<NodeId, bool>& decided = {}) {
  std::vector<NodeId> same_as(program.nodes.size());
  std::map<std::uint32_t, NodeId> inputs;
  const auto redirect = [&](NodeId& id) { id = same_as[id]; };
  for (NodeId id = 0; id < program.nodes.size(); ++id) {
    for_each_operand(program, id, redirect);
    const Node& node = program.nodes[id];
    same_as[id] = node.op == Op::Input ? inputs.emplace(node.index, id).first->second
                                       : passed_on(program, node, decided).value_or(id);
  }
  std::ranges::for_each(program.outputs, redirect);
  for (auto* result : {&program.discard, &program.depth, &program.point_size}) {
    if (*result) redirect(**result);
  }
  for (Loop& loop : program.loops) {
    for (Loop::Carry& carry : loop.carries) redirect(carry.next);
  }
  if (!program.discard) return;
  const Node& discard = program.nodes[*program.discard];
  if (discard.op == Op::Constant && discard.constant == 0) program.discard.reset();
}

/// Leaves a colour's last multiplication to the blender, which has the factors in registers anyway.
void split_final_products(Program& fragment) {
  std::vector<NodeId> factors;
  for (const NodeId output : fragment.outputs) {
    const Node& node = fragment.nodes[output];
    if (node.op != Op::Multiply) return;
    factors.insert(factors.end(), {node.operands[0], node.operands[1]});
  }
  fragment.outputs = factors;
}

}  // namespace

LaneShaders::LaneShaders(const ShaderCode& code)
    : vertex_(without_marks(code.vertex)),
      fragment_(without_marks(code.fragment)),
      modes_(code.varying_modes),
      varying_count_(code.varying_count) {
  for (int attribute = 0; attribute < std::ssize(code.attributes); ++attribute) {
    for (int i = 0; i < code.attributes[attribute].size; ++i) inputs_.push_back({attribute, i});
  }
  remove_quad_operations(vertex_);
  add_sprite_varyings(vertex_, fragment_, varying_count_);
  bypass_idle_nodes(vertex_);
  propagate_constant_varyings(vertex_, fragment_,
                              modes_.no_perspective | std::uint64_t{3} << varying_count_);
  bypass_idle_nodes(fragment_);
  find_switches(fragment_);
  find_switches(vertex_);
  if (switches_.empty()) only_form_ = make(std::nullopt);
}

void LaneShaders::find_switches(const Program& program) {
  const std::vector<bool> live = live_nodes(program);
  const std::vector<bool> varies = varying_nodes(program);
  std::vector<NodeId> conditions;
  for (NodeId id = 0; id < program.nodes.size(); ++id) {
    const Node& node = program.nodes[id];
    if (live[id] && varies[id] && node.op == Op::Select && !varies[node.operands[0]] &&
        switches_.size() + conditions.size() < kMostSwitches &&
        std::ranges::count(conditions, node.operands[0]) == 0) {
      conditions.push_back(node.operands[0]);
    }
  }
  const std::vector<bool> needed = live_nodes(program, conditions);
  std::vector<NodeId> moved_to(program.nodes.size());
  for (NodeId id = 0; id < program.nodes.size(); ++id) {
    if (!needed[id]) continue;
    moved_to[id] = static_cast<NodeId>(switch_nodes_.size());
    for (NodeId& operand : switch_nodes_.emplace_back(program.nodes[id]).operands) {
      operand = moved_to[operand];
    }
  }
  for (const NodeId id : conditions)
    switches_.push_back({&program == &fragment_, id, moved_to[id]});
}

LaneShader LaneShaders::make(Choices choices) const {
  Program early = vertex_;
  Program late = fragment_;
  for (const bool is_of_fragment : {false, true}) {
    std::map<NodeId, bool> decided;
    for (std::size_t i = 0; choices && i < switches_.size(); ++i) {
      if (switches_[i].is_of_fragment != is_of_fragment) continue;
      decided[switches_[i].node] = has_bit(*choices, static_cast<int>(i));
    }
    if (choices) bypass_idle_nodes(is_of_fragment ? late : early, decided);
  }
  split_final_products(late);
  LaneShader shader{.fragment = make_lane_program(late)};

  const std::vector<NodeId> all_outputs = early.outputs;
  early.outputs.resize(4);
  for (const std::uint32_t varying : shader.fragment.inputs) {
    const auto kept = static_cast<int>(early.outputs.size()) - 4;
    early.outputs.push_back(all_outputs[4 + varying]);
    if (varying >= varying_count_) shader.sprite_varyings[varying - varying_count_] = kept;
    for (const auto mode :
         {&VaryingModes::flat, &VaryingModes::no_perspective, &VaryingModes::centroid}) {
      shader.modes.*mode |= (modes_.*mode >> varying & 1) << kept;
    }
  }
  shader.vertex = make_lane_program(early);
  for (const std::uint32_t input : shader.vertex.inputs) {
    shader.vertex_inputs.push_back(inputs_[input]);
  }
  return shader;
}

const LaneShader& LaneShaders::for_draw(std::span<const float> slots) const {
  if (only_form_) return *only_form_;
  std::vector<float> values;
  evaluate_uniforms(switch_nodes_, slots, values);
  Choices choices = 0;
  for (std::size_t i = 0; i < switches_.size(); ++i) {
    if (values[switches_[i].value] != 0) *choices |= std::uint64_t{1} << i;
  }
  const std::lock_guard lock(mutex_);
  if (forms_.size() >= kMostForms && !forms_.contains(choices)) choices.reset();
  const auto found = forms_.find(choices);
  return found != forms_.end() ? found->second : forms_[choices] = make(choices);
}

}  // namespace plumbline::detail
