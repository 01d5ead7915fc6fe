// Turns a `Program` into an `IntervalProgram`'s steps.
#include "rasterizer/shader/run_rules.hpp"
#include "verdict/interval/interval_program.hpp"
#include "verdict/interval/patterns.hpp"
#include "verdict/interval/schedule.hpp"

namespace plumbline::detail::oracle {

class IntervalProgram::Binder {
 public:
  Binder(IntervalProgram& bound, const Program& program, const StageBinding& binding)
      : bound_(bound),
        program_(program),
        binding_(binding),
        lowers_(program.declares_precision && binding.precision.lowp_error > 0),
        patterns_(program, !lowers_, bound.is_refined_),
        first_node_(bound.input_count_ + kFragmentValueCount),
        place_(program.nodes.size()),
        is_known_(bound.registers_.size()) {}

  void bind() {
    for (NodeId id = 0; id < program_.nodes.size(); ++id) bind_node(id);
    std::vector<Register>& outputs = bound_.outputs_;
    for (const NodeId output : program_.outputs) outputs.push_back(place_[output]);
    const auto add_output = [&](const std::optional<NodeId>& node, double otherwise) {
      outputs.push_back(node ? place_[*node] : add_constant(Interval::point(otherwise)));
    };
    if (binding_.wants_point_size) add_output(program_.point_size, 1);
    if (program_.discard || program_.depth) add_output(program_.discard, 0);
    if (program_.depth) add_output(program_.depth, 0);
    keep_live_steps();
  }

 private:
  using Kind = IntervalStep::Kind;

  Register add_register() {
    bound_.registers_.emplace_back();
    is_known_.push_back(false);
    return static_cast<Register>(is_known_.size() - 1);
  }

  Register add_constant(const Interval& value) {
    const Register added = add_register();
    bound_.registers_[added] = value;
    is_known_[added] = true;
    return added;
  }

  void set_known(NodeId id, const Interval& value) {
    const bool is_narrower =
        !bound_.arithmetic_.is_float() && program_.nodes[id].kind == NumberKind::Float;
    bound_.registers_[place_[id]] = is_narrower ? rounded(value, bound_.arithmetic_) : value;
    is_known_[place_[id]] = true;
  }

  void bind_node(NodeId id) {
    const Node& node = program_.nodes[id];
    place_[id] = first_node_ + id;
    switch (node.op) {
      case Op::Input: place_[id] = node.index; break;
      case Op::Builtin: place_[id] = bound_.input_count_ + node.index; break;
      case Op::Constant: set_known(id, Interval::point(number_in(node.constant, node.kind))); break;
      case Op::Uniform: set_known(id, binding_.uniforms.at(node.index)); break;
      case Op::Texel: place_[id] = place_[node.operands[0]] + node.index; break;
      case Op::Narrow: place_[id] = place_[node.operands[0]]; break;
      case Op::Lookup: return bind_lookup(id);
      case Op::LoopBegin:
      case Op::Carried:
      case Op::LoopEnd:
      case Op::Result: return bind_loop_part(id);
      case Op::Select:
        if (const Register test = place_[node.operands[0]]; is_known_[test]) {
          place_[id] = place_[node.operands[bound_.registers_[test].low != 0 ? 1 : 2]];
          return;
        }
        [[fallthrough]];
      default:
        if (patterns_.is_partial_sum(id)) return;
        add_step(step_for(id));
    }
    if (is_stored_narrower(node)) narrow(id);
  }

  /// Whether its declared precision costs more than the rounding of its own step.
  bool is_stored_narrower(const Node& node) const {
    if (!lowers_ || node.precision == DeclaredPrecision::Full) return false;
    const bool is_condition = node.op == Op::Not || (node.op >= Op::Less && node.op <= Op::Or) ||
                              (node.op >= Op::IntLess && node.op <= Op::IntEqual);
    const bool picks = node.op == Op::Select || node.op == Op::Min || node.op == Op::Max ||
                       (node.op >= Op::Negate && node.op <= Op::Saturate);
    if (is_condition || picks || (node.op == Op::Constant && node.kind == NumberKind::Float)) {
      return false;
    }
    return node.op < Op::Negate || node.op >= Op::Narrow || node.kind != NumberKind::Float ||
           node.precision == DeclaredPrecision::Fixed;
  }

  void narrow(NodeId id) {
    IntervalStep step = bare_step(id, Kind::Narrow);
    step.op = Op::Narrow;
    step.operands = {place_[id]};
    step.target = place_[id] = add_register();
    add_step(step);
  }

  IntervalStep bare_step(NodeId id, Kind kind) const {
    const Node& node = program_.nodes[id];
    return {.kind = kind,
            .op = node.op,
            .number = node.kind,
            .precision = lowers_ ? node.precision : DeclaredPrecision::Full,
            .node = id,
            .target = place_[id]};
  }

  /// A literal has the precision of the operation that reads it.
  Register input_of(const IntervalStep& step, NodeId operand) {
    const Node& node = program_.nodes[operand];
    if (step.precision == DeclaredPrecision::Full || node.op != Op::Constant ||
        node.kind != NumberKind::Float) {
      return place_[operand];
    }
    return add_constant(rounded(Interval::point(node.constant), bound_.arithmetic_of(step)));
  }

  IntervalStep step_for(NodeId id) {
    const Node& node = program_.nodes[id];
    IntervalStep step = bare_step(id, Kind::Plain);
    for (int i = 0; i < operand_count(node.op); ++i) {
      step.operands[i] = input_of(step, node.operands[i]);
    }
    if (bound_.is_refined_ && refine(step)) return step;
    if (node.op == Op::Add || node.op == Op::Subtract) make_sum(step);
    if (node.op == Op::Multiply) make_product(step);
    if (patterns_.divides_by_own_length(id)) step.kind = Kind::Normalize;
    if (node.op == Op::Fmod && binding_.floors_fmod) step.kind = Kind::FlooredMod;
    if (node.op >= Op::ToInt && node.op <= Op::IntEqual) step.kind = Kind::Whole;
    if (node.op == Op::Reinterpret && program_.nodes[node.operands[0]].kind == NumberKind::Float) {
      step.kind = Kind::FloatBits;
    }
    if (node.op == Op::UniformAt) {
      step.kind = Kind::UniformAt;
      step.operands[1] = node.index;
    }
    if (node.op == Op::DerivativeX || node.op == Op::DerivativeY) {
      step.kind = Kind::Derivative;
      step.needs_quad = binding_.is_fragment;
      note_round(step);
    }
    return step;
  }

  /// Returns whether the step is the last of a pattern.
  bool refine(IntervalStep& step) {
    if (const auto mixed = patterns_.lerp(step.node)) {
      step.kind = Kind::Lerp;
      for (int i = 0; i < 3; ++i) step.operands[i] = input_of(step, (*mixed)[i]);
    } else if (const auto period = patterns_.modulus(step.node)) {
      step.kind = Kind::Remainder;
      step.operands[2] = input_of(step, *period);
    } else if (const auto t = patterns_.eased(step.node)) {
      step.kind = Kind::Ease;
      step.operands[2] = place_[*t];
    } else if (patterns_.is_fraction(step.node)) {
      step.kind = Kind::Remainder;
      step.operands[2] = add_constant({1, 1});
    } else if (const Register divisor = step.operands[1];
               step.op == Op::Divide && is_known_[divisor] &&
               bound_.registers_[divisor].is_power_of_two()) {
      step.op = Op::Multiply;
      step.operands[1] = add_constant(Interval::point(1 / bound_.registers_[divisor].low));
      make_product(step);
    }
    return step.kind != Kind::Plain || step.op != program_.nodes[step.node].op;
  }

  static void make_product(IntervalStep& step) {
    if (step.precision == DeclaredPrecision::Full) step.kind = Kind::Multiply;
    if (step.operands[0] == step.operands[1]) step.kind = Kind::Square;
  }

  void make_sum(IntervalStep& step) {
    std::vector<SumTerm>& terms = bound_.tables_.terms;
    const auto first = static_cast<Register>(terms.size());
    std::vector<std::pair<NodeId, bool>> pending = {{step.node, false}};
    while (!pending.empty()) {
      const auto [id, is_negated] = pending.back();
      pending.pop_back();
      if (id == step.node || patterns_.is_partial_sum(id)) {
        const bool subtracts = program_.nodes[id].op == Op::Subtract;
        pending.emplace_back(patterns_.operand(id, 0), is_negated);
        pending.emplace_back(patterns_.operand(id, 1), is_negated != subtracts);
      } else {
        terms.push_back({input_of(step, id), is_negated});
      }
    }
    step.kind = Kind::Sum;
    step.operands = {first, static_cast<Register>(terms.size()) - first};
  }

  void bind_lookup(NodeId id) {
    const Node& node = program_.nodes[id];
    const LookupSite& site = program_.lookups[node.index];
    place_[id] = first_node_ + static_cast<Register>(place_.size()) + 4 * node.index;
    BoundSite bound = {
        &site,
        site.third ? 3 : 2,
        {place_[node.operands[0]], place_[node.operands[1]], site.third ? place_[*site.third] : 0}};
    bool level_varies = false;
    for (std::size_t i = 0; i < site.arguments.size(); ++i) {
      bound.arguments.at(i) = place_[site.arguments[i]];
      level_varies = level_varies || !is_known_[bound.arguments[i]];
    }
    const bool may_share_level = level_varies && !binding_.precision.is_level_per_pixel;
    IntervalStep step = bare_step(id, Kind::Lookup);
    const bool level_matters =
        binding_.has_levels[site.texture] || site.kind == LookupSite::Kind::Fetch;
    step.needs_quad =
        binding_.is_fragment && level_matters && (takes_level_from_quad(site) || may_share_level);
    step.operands = {static_cast<Register>(bound_.tables_.sites.size())};
    note_round(step);
    bound_.tables_.sites.push_back(bound);
    steps_.push_back(step);
  }

  void note_round(IntervalStep& step) const {
    step.is_in_loop = !open_loops_.empty();
    if (step.is_in_loop) step.operands[2] = steps_[open_loops_.back()].target;
  }

  void bind_loop_part(NodeId id) {
    const Node& node = program_.nodes[id];
    const int part = static_cast<int>(node.op) - static_cast<int>(Op::LoopBegin);
    IntervalStep step = bare_step(id, static_cast<Kind>(static_cast<int>(Kind::LoopBegin) + part));
    if (node.op == Op::LoopBegin) {
      open_loops_.push_back(steps_.size());
    } else {
      step.operands[0] = place_[node.operands[0]];
    }
    if (node.op == Op::LoopEnd) close_loop(program_.loops[node.index]);
    steps_.push_back(step);
  }

  void close_loop(const Loop& loop) {
    const std::size_t first = open_loops_.back() + 1;
    open_loops_.pop_back();
    for (std::size_t i = first; i < steps_.size() && steps_[i].kind == Kind::Carried; ++i) {
      const NodeId next =
          std::ranges::find(loop.carries, steps_[i].node, &Loop::Carry::carried)->next;
      steps_[i].operands[1] = place_[patterns_.next_round_value(loop, next)];
      steps_[i].operands[2] = add_register();
    }
  }

  /// Runs the step now if it can have only one outcome.
  void add_step(IntervalStep step) {
    bool is_uniform = true;
    bound_.tables_.for_each_input(
        step, [&](Register input) { is_uniform = is_uniform && is_known_[input]; });
    if (step.kind == Kind::Derivative) {
      is_known_[step.target] = is_uniform || !step.needs_quad;  // it is 0
      step.needs_quad = !is_known_[step.target];
    } else if (is_uniform) {
      Paths paths(0);
      RunDoubts ignored;
      bound_.compute_step(step, bound_.registers_.data(), paths, ignored);
      is_known_[step.target] = paths.forks() == 0;
    }
    steps_.push_back(step);
  }

  void keep_live_steps() {
    const std::size_t count = bound_.registers_.size();
    StepTables& tables = bound_.tables_;
    LiveSteps live = live_steps(steps_, tables, count, bound_.outputs_, false);
    for (int i = 0; i < kFragmentValueCount; ++i) {
      bound_.builtins_[i] = live.is_read[bound_.input_count_ + i];
    }
    for (const IntervalStep& step : live.steps) {
      if (!is_known_[step.target] || (step.op != Op::Sin && step.op != Op::Cos)) continue;
      Paths paths(0);
      bound_.compute_step(step, bound_.registers_.data(), paths, bound_.doubts_);
    }
    std::erase_if(live.steps, [&](const IntervalStep& step) { return is_known_[step.target]; });
    if (std::ranges::any_of(live.steps, &IntervalStep::needs_quad)) {
      LiveSteps for_quad = live_steps(live.steps, tables, count, {}, true);
      bound_.quad_steps_ = std::move(for_quad.steps);
      bound_.is_read_for_quad_ = std::move(for_quad.is_read);
    }
    if (bound_.is_refined_) {
      live = live_steps(live.steps, tables, count, bound_.outputs_, false);
      live.steps = with_skips(live.steps, tables, count, bound_.outputs_);
    }
    bound_.steps_ = std::move(live.steps);
    bound_.may_lose_range_ = bound_.is_refined_ || std::ranges::count(bound_.steps_, Kind::Plain,
                                                                      &IntervalStep::kind) > 0;
  }

  IntervalProgram& bound_;
  const Program& program_;
  const StageBinding& binding_;
  bool lowers_;  ///< what the source declares half or fixed
  Patterns patterns_;
  Register first_node_;
  std::vector<Register> place_;  ///< of each node's value
  std::vector<bool> is_known_;   ///< for each register
  std::vector<IntervalStep> steps_;
  std::vector<std::size_t> open_loops_;  ///< their first steps
};

IntervalProgram::IntervalProgram(const Program& program, const StageBinding& binding)
    : arithmetic_(binding.is_fragment && !program.declares_precision ? binding.precision.fragment
                                                                     : binding.precision.vertex),
      precision_(binding.precision),
      uniforms_(binding.uniforms),
      input_count_(binding.input_count),
      is_refined_(!is_basic_functor(program)),
      registers_(input_count_ + kFragmentValueCount + program.nodes.size() +
                 4 * program.lookups.size()) {
  Binder(*this, program, binding).bind();
}

}  // namespace plumbline::detail::oracle
