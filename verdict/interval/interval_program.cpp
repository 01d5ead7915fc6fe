#include "verdict/interval/interval_program.hpp"

namespace plumbline::detail::oracle {

std::vector<Node> nodes_behind(const Program& program, std::span<const NodeId> outputs) {
  std::vector<bool> is_read(program.nodes.size());
  for (const NodeId output : outputs) is_read[output] = true;
  std::vector<Node> nodes;
  for (std::size_t id = program.nodes.size(); id-- > 0;) {
    if (!is_read[id]) continue;
    const Node& node = nodes.emplace_back(program.nodes[id]);
    for (int i = 0; i < operand_count(node.op); ++i) is_read[node.operands[i]] = true;
  }
  return nodes;
}

class IntervalProgram::Binder {
 public:
  Binder(IntervalProgram& bound, const Program& program, bool floors_fmod)
      : bound_(bound),
        program_(program),
        floors_fmod_(floors_fmod),
        place_(program.nodes.size()),
        is_known_(bound.registers_.size()),
        is_partial_sum_(find_partial_sums(program)) {}

  void bind(std::span<const Interval> uniforms) {
    for (NodeId id = 0; id < program_.nodes.size(); ++id) bind_node(id, uniforms);
    for (const NodeId output : program_.outputs) bound_.outputs_.push_back(place_[output]);
    if (program_.discard) bound_.outputs_.push_back(place_[*program_.discard]);
    keep_live_steps();
  }

 private:
  using Kind = IntervalStep::Kind;

  static bool is_sum(Op op) { return op == Op::Add || op == Op::Subtract; }

  /// Sums that only one other sum reads: a compiler may regroup their terms with its.
  static std::vector<bool> find_partial_sums(const Program& program) {
    std::vector<int> readers(program.nodes.size());
    std::vector<bool> is_partial(program.nodes.size());
    for (const Node& node : program.nodes) {
      for (int i = 0; i < operand_count(node.op); ++i) {
        const NodeId operand = node.operands[i];
        is_partial[operand] =
            ++readers[operand] == 1 && is_sum(node.op) && is_sum(program.nodes[operand].op);
      }
    }
    for (const NodeId output : program.outputs) is_partial[output] = false;
    return is_partial;
  }

  void bind_node(NodeId id, std::span<const Interval> uniforms) {
    const Node& node = program_.nodes[id];
    place_[id] = bound_.input_count_ + id;
    switch (node.op) {
      case Op::Input: place_[id] = node.index; return;
      case Op::Constant: set_known(id, Interval::point(node.constant)); return;
      case Op::Uniform: set_known(id, uniforms[node.index]); return;
      case Op::Texel: place_[id] = place_[node.operands[0]] + node.index; return;
      case Op::Lookup:
        place_[id] = bound_.input_count_ + static_cast<Register>(place_.size()) + 4 * node.index;
        break;
      case Op::Select:
        if (const Register test = place_[node.operands[0]]; is_known_[test]) {
          place_[id] = place_[node.operands[bound_.registers_[test].low != 0 ? 1 : 2]];
          return;
        }
        break;
      default: break;
    }
    if (!is_partial_sum_[id]) add_step(step_for(id));
  }

  void set_known(NodeId id, const Interval& value) {
    const bool is_narrower = bound_.arithmetic_.fraction_bits < 23;
    bound_.registers_[place_[id]] = is_narrower ? rounded(value, bound_.arithmetic_) : value;
    is_known_[place_[id]] = true;
  }

  IntervalStep step_for(NodeId id) {
    const Node& node = program_.nodes[id];
    IntervalStep step = {.op = node.op, .node = id, .target = place_[id]};
    for (int i = 0; i < operand_count(node.op); ++i) step.operands[i] = place_[node.operands[i]];
    if (is_sum(node.op)) {
      const auto first = static_cast<Register>(bound_.terms_.size());
      add_terms(id);
      step.kind = Kind::Sum;
      step.operands = {first, static_cast<Register>(bound_.terms_.size()) - first};
    }
    if (node.op == Op::Multiply) {
      step.kind = step.operands[0] == step.operands[1] ? Kind::Square : Kind::Multiply;
    }
    if (node.op == Op::Divide && divides_by_own_length(node)) step.kind = Kind::Normalize;
    if (node.op == Op::Fmod && floors_fmod_) step.kind = Kind::FlooredMod;
    if (node.op == Op::Lookup) step.kind = Kind::Lookup;
    return step;
  }

  void add_terms(NodeId sum) {
    std::vector<std::pair<NodeId, bool>> pending = {{sum, false}};
    while (!pending.empty()) {
      const auto [id, is_negated] = pending.back();
      pending.pop_back();
      if (id == sum || is_partial_sum_[id]) {
        const Node& node = program_.nodes[id];
        pending.emplace_back(node.operands[0], is_negated);
        pending.emplace_back(node.operands[1], is_negated != (node.op == Op::Subtract));
      } else {
        bound_.terms_.push_back({place_[id], is_negated});
      }
    }
  }

  /// Whether this is a / sqrt(a sum of squares, with a's among them), as `normalize` records it.
  bool divides_by_own_length(const Node& quotient) const {
    const Node& root = program_.nodes[quotient.operands[1]];
    if (root.op != Op::Sqrt) return false;
    bool has_own_square = false;
    const auto is_square = [&](NodeId id) {
      const Node& node = program_.nodes[id];
      if (node.op != Op::Multiply || node.operands[0] != node.operands[1]) return false;
      has_own_square = has_own_square || node.operands[0] == quotient.operands[0];
      return true;
    };
    NodeId rest = root.operands[0];
    for (; program_.nodes[rest].op == Op::Add; rest = program_.nodes[rest].operands[0]) {
      if (!is_square(program_.nodes[rest].operands[1])) return false;
    }
    return is_square(rest) && has_own_square;
  }

  void for_each_operand(const IntervalStep& step, auto&& visit) const {
    if (step.kind == Kind::Sum) {
      for (Register i = 0; i < step.operands[1]; ++i) {
        visit(bound_.terms_[step.operands[0] + i].value);
      }
    } else {
      for (int i = 0; i < operand_count(step.op); ++i) visit(step.operands[i]);
    }
  }

  /// Runs the step now if it can have only one outcome.
  void add_step(const IntervalStep& step) {
    steps_.push_back(step);
    bool is_uniform = step.kind != Kind::Lookup;
    for_each_operand(step,
                     [&](Register operand) { is_uniform = is_uniform && is_known_[operand]; });
    if (!is_uniform) return;
    Paths paths(0);
    RunDoubts ignored;
    bound_.run(step, bound_.registers_.data(), paths, ignored);
    is_known_[step.target] = paths.forks() == 0;
  }

  void keep_live_steps() {
    std::vector<bool> is_live(bound_.registers_.size());
    for (const Register output : bound_.outputs_) is_live[output] = true;
    for (std::size_t i = steps_.size(); i-- > 0;) {
      const IntervalStep* step = &steps_[i];
      const auto written = is_live.begin() + step->target;
      const auto end = written + (step->kind == Kind::Lookup ? 4 : 1);
      if (std::find(written, end, true) == end) continue;
      for_each_operand(*step, [&](Register operand) { is_live[operand] = true; });
      if (!is_known_[step->target]) {
        bound_.steps_.push_back(*step);
      } else if (step->op == Op::Sin || step->op == Op::Cos) {
        Paths paths(0);
        bound_.run(*step, bound_.registers_.data(), paths, bound_.doubts_);
      }
    }
    std::reverse(bound_.steps_.begin(), bound_.steps_.end());
  }

  IntervalProgram& bound_;
  const Program& program_;
  bool floors_fmod_;
  std::vector<Register> place_;  ///< of each node's value
  std::vector<bool> is_known_;   ///< for each register
  std::vector<bool> is_partial_sum_;
  std::vector<IntervalStep> steps_;
};

IntervalProgram::IntervalProgram(const Program& program, int input_count,
                                 std::span<const Interval> uniforms, const Arithmetic& arithmetic,
                                 bool floors_fmod)
    : arithmetic_(arithmetic),
      input_count_(input_count),
      registers_(input_count + program.nodes.size() + 4 * program.lookups.size()) {
  Binder(*this, program, floors_fmod).bind(uniforms);
}

bool IntervalProgram::gather(const Interval* registers, bool is_first, Interval* results) const {
  bool is_apart = false;
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    const Interval& value = registers[outputs_[i]];
    if (is_first) results[i] = value;
    is_apart =
        is_apart || (!value.nan && (value.low > results[i].high || value.high < results[i].low));
    results[i] = hull(results[i], value);
  }
  return is_apart && !is_first;
}

void IntervalProgram::run_rarer(const IntervalStep& step, Interval* registers, Paths& paths,
                                RunDoubts& doubts) const {
  using Kind = IntervalStep::Kind;
  Interval& result = registers[step.target];
  if (step.kind == Kind::Sum) {
    IntervalSum sum;
    for (const Term& term : std::span(terms_).subspan(step.operands[0], step.operands[1])) {
      sum.add(term.is_negated ? -registers[term.value] : registers[term.value]);
    }
    result = sum.result(arithmetic_);
    return;
  }

  const Interval& a = registers[step.operands[0]];
  const Interval& b = registers[step.operands[1]];
  const int forks_before = paths.forks();
  if (step.kind == Kind::Square) {
    result = interval_square(a, arithmetic_);
  } else if (step.kind == Kind::FlooredMod) {
    result = interval_remainder(a, b, Op::Floor, arithmetic_, paths);
  } else {
    result = apply_interval(step.op, a, b, registers[step.operands[2]], arithmetic_, paths);
  }

  if (step.kind == Kind::Normalize && !result.is_only_nan() && b.high > 0) {
    const double most = 1 + 4 * arithmetic_.rounding + arithmetic_.sqrt + arithmetic_.divide;
    result = {std::clamp(result.low, -most, most), std::clamp(result.high, -most, most),
              result.nan};
  }
  if (paths.forks() > forks_before) doubts.merge({.fork = step.node});
  if ((step.op == Op::Sin || step.op == Op::Cos) && a.is_bounded() &&
      a.magnitude() > arithmetic_.sine_range) {
    doubts.merge({.sine = step.node, .angle = a.magnitude()});
  }
}

}  // namespace plumbline::detail::oracle
