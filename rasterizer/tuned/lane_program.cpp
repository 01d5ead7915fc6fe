#include "rasterizer/tuned/lane_program.hpp"

#include <algorithm>
#include <limits>
#include <queue>

#include "rasterizer/shader/run_rules.hpp"

namespace plumbline::detail {
namespace {

class LaneCompiler {
 public:
  explicit LaneCompiler(const Program& program)
      : program_(program),
        live_(live_nodes(program)),
        varies_(varying_nodes(program)),
        facts_(program.nodes.size()) {}

  LaneProgram compile() {
    find_loops();
    for_each_use([&](NodeId /*user*/, NodeId operand) { ++facts_[operand].uses; });
    for_each_live([&](NodeId id) { choose_merge(id); });
    find_last_uses();
    place_sources();
    for_each_live([&](NodeId id) {
      if (varies_[id]) emit(id);
    });
    for (const NodeId output : program_.outputs) result_.outputs.push_back(in_register(output));
    if (program_.discard) result_.discard = in_register(*program_.discard);
    if (program_.depth) result_.depth = in_register(*program_.depth);
    if (program_.point_size) result_.point_size = in_register(*program_.point_size);
    return std::move(result_);
  }

 private:
  static constexpr NodeId kAfterAll = std::numeric_limits<NodeId>::max();
  static constexpr std::uint32_t kNoLoop = std::numeric_limits<std::uint32_t>::max();

  struct Facts {
    LaneOperand place;
    std::uint32_t loop = kNoLoop;  ///< the innermost that repeats it
    NodeId last_use = 0;
    NodeId computed_at = 0;  ///< itself; or for a product that its one user computes, that sum
    int uses = 0;
  };

  /// A register, and the node after which it is free.
  using Lease = std::pair<NodeId, Register>;

  void for_each_live(auto visit) const {
    for (NodeId id = 0; id < program_.nodes.size(); ++id) {
      if (live_[id]) visit(id);
    }
  }

  /// Calls `visit(the node at which it is read, operand)`.
  void for_each_use(auto visit) const {
    for_each_live([&](NodeId id) {
      const Node& node = program_.nodes[id];
      if (node.op == Op::Texel) return;
      const NodeId user = node.op == Op::Result ? program_.loops[node.index].end : id;
      for_each_operand(program_, id, [&](NodeId operand) { visit(user, operand); });
    });
    for (const Loop& loop : program_.loops) {
      for (const Loop::Carry& carry : loop.carries) {
        if (!live_[carry.carried]) continue;
        visit(loop.end, carry.next);
        visit(loop.end, carry.carried);
      }
    }
    for (const NodeId output : program_.outputs) visit(kAfterAll, output);
    for (const auto& result : {program_.discard, program_.depth, program_.point_size}) {
      if (result) visit(kAfterAll, *result);
    }
  }

  void find_loops() {
    std::uint32_t loop = kNoLoop;
    for (NodeId id = 0; id < program_.nodes.size(); ++id) {
      const Node& node = program_.nodes[id];
      facts_[id].loop = loop;
      facts_[id].computed_at = facts_[id].last_use = id;
      if (node.op == Op::LoopBegin) loop = node.index;
      if (node.op == Op::LoopEnd) loop = outer_loop(loop);
    }
  }

  std::uint32_t outer_loop(std::uint32_t loop) const {
    return facts_[program_.loops[loop].begin].loop;
  }

  bool is_merged(NodeId id) const { return facts_[id].computed_at != id; }

  void choose_merge(NodeId id) {
    const Node& node = program_.nodes[id];
    for (int i = 0; i < 2 && node.op == Op::Add; ++i) {
      const NodeId operand = node.operands[i];
      if (program_.nodes[operand].op == Op::Multiply && varies_[operand] &&
          facts_[operand].uses == 1 && facts_[operand].loop == facts_[id].loop) {
        facts_[operand].computed_at = id;
        return;
      }
    }
  }

  /// What a loop reads from outside must last until that loop ends.
  void find_last_uses() {
    for_each_use([&](NodeId user, NodeId operand) {
      const Op op = program_.nodes[operand].op;
      const bool is_loaded_first = op == Op::Input || op == Op::Builtin;
      NodeId last = user == kAfterAll ? user : facts_[user].computed_at;
      for (std::uint32_t loop = user == kAfterAll ? kNoLoop : facts_[user].loop;
           loop != kNoLoop && (is_loaded_first || operand < program_.loops[loop].begin);
           loop = outer_loop(loop)) {
        last = program_.loops[loop].end;
      }
      facts_[operand].last_use = std::max(facts_[operand].last_use, last);
    });
  }

  void place_sources() {
    for_each_live([&](NodeId id) {
      if (program_.nodes[id].op != Op::Input) return;
      result_.inputs.push_back(program_.nodes[id].index);
      place(id);
    });
    for_each_live([&](NodeId id) {
      Node node = program_.nodes[id];
      if (node.op == Op::Builtin) {
        result_.builtins.push_back({static_cast<FragmentValue>(node.index), place(id)});
      }
      if (varies_[id]) return;
      for (int i = 0; i < 3; ++i) {
        node.operands[i] = i < operand_count(node.op) ? facts_[node.operands[i]].place.index : 0;
      }
      facts_[id].place.index = static_cast<std::uint32_t>(result_.uniform_nodes.size());
      result_.uniform_nodes.push_back(node);
    });
    if (std::ranges::any_of(program_.loops, [&](const Loop& loop) { return live_[loop.begin]; })) {
      result_.wanted_mask = lease_until(kAfterAll);
      result_.rounds = lease_until(kAfterAll);
    }
  }

  void emit(NodeId id) {
    const Node& node = program_.nodes[id];
    now_ = id;
    switch (node.op) {
      case Op::Input:
      case Op::Builtin:
      case Op::Texel:
      case Op::Carried:
      case Op::Result: return;
      case Op::Lookup: return emit_lookup(id);
      case Op::LoopBegin: return emit_loop_begin(program_.loops[node.index]);
      case Op::LoopEnd: return emit_loop_end(program_.loops[node.index]);
      default:
        if (!is_merged(id)) emit_operation(id);
    }
  }

  void emit_operation(NodeId id) {
    const Node& node = program_.nodes[id];
    Instruction instruction{node.op};
    std::array<NodeId, 3> operands = node.operands;
    int count = operand_count(node.op);
    if (node.op == Op::Add && (is_merged(operands[0]) || is_merged(operands[1]))) {
      if (!is_merged(operands[0])) std::swap(operands[0], operands[1]);
      const Node& product = program_.nodes[operands[0]];
      operands = {product.operands[0], product.operands[1], operands[1]};
      instruction.multiplies_first = true;
      count = 3;
    }
    for (int i = 0; i < count; ++i) instruction.operands[i] = facts_[operands[i]].place;
    result_.takes_derivatives |= node.op == Op::DerivativeX || node.op == Op::DerivativeY;
    result_.indexes_uniforms |= node.op == Op::UniformAt;
    release();
    instruction.result = place(id);
    result_.instructions.push_back(instruction);
  }

  void emit_lookup(NodeId id) {
    const Node& node = program_.nodes[id];
    const LookupSite& site = program_.lookups[node.index];
    LaneLookup lookup{site.texture, site.kind, site.offset};
    for (int i = 0; i < 2; ++i) lookup.coordinates[i] = in_register(node.operands[i]);
    lookup.coordinates[2] = site.third ? in_register(*site.third) : lookup.coordinates[1];
    for (const NodeId argument : site.arguments) lookup.arguments.push_back(in_register(argument));
    release();
    for (NodeId channel = 0; channel < 4; ++channel) {  // the Texel nodes follow their Lookup
      lookup.results[channel] = place(id + 1 + channel);
    }
    add_listed(Op::Lookup, result_.lookups.size());
    result_.lookups.push_back(std::move(lookup));
  }

  void for_each_result(const Loop& loop, auto visit) const {
    const std::vector<Node>& nodes = program_.nodes;
    for (NodeId id = loop.end + 1; id < nodes.size() && nodes[id].op == Op::Result; ++id) {
      if (live_[id]) visit(id);
    }
  }

  void emit_loop_begin(const Loop& loop) {
    release();
    for (const Loop::Carry& carry : loop.carries) {
      if (!live_[carry.carried]) continue;
      copy(program_.nodes[carry.carried].operands[0], place(carry.carried));
    }
    for_each_result(loop, [&](NodeId id) { place(id); });  // each round writes them
    const Register outer =
        open_loops_.empty() ? result_.wanted_mask : result_.loops[open_loops_.back()].mask;
    open_loops_.push_back(result_.loops.size());
    result_.loops.push_back(
        {loop.place, result_.instructions.size(), outer, lease_until(loop.end)});
    add_listed(Op::LoopBegin, open_loops_.back());
  }

  void emit_loop_end(const Loop& loop) {
    const std::vector<Node>& nodes = program_.nodes;
    LaneLoop& lanes = result_.loops[open_loops_.back()];
    lanes.condition = in_register(nodes[loop.end].operands[0]);
    for_each_result(loop, [&](NodeId id) {
      lanes.results.push_back({facts_[id].place.index, in_register(nodes[id].operands[0])});
    });
    for (const Loop::Carry& carry : loop.carries) {
      if (!live_[carry.carried] || carry.next == carry.carried) continue;
      const Register next = nodes[carry.next].op == Op::Carried
                                ? copy(carry.next, lease_until(now_))
                                : in_register(carry.next);
      lanes.carries.push_back({facts_[carry.carried].place.index, next});
    }
    add_listed(Op::LoopEnd, open_loops_.back());
    open_loops_.pop_back();
  }

  void add_listed(Op op, std::size_t index) {
    result_.instructions.push_back({.op = op, .result = static_cast<Register>(index)});
  }

  Register copy(NodeId id, Register target) {
    result_.instructions.push_back({Op::Constant, false, {facts_[id].place}, target});
    return target;
  }

  /// A uniform's copy lasts for the current node.
  Register in_register(NodeId id) {
    return varies_[id] ? facts_[id].place.index : copy(id, lease_until(now_));
  }

  Register place(NodeId id) {
    facts_[id].place = {lease_until(facts_[id].last_use), false};
    return facts_[id].place.index;
  }

  Register lease_until(NodeId last) {
    if (free_.empty()) free_.push_back(result_.register_count++);
    const Register leased = free_.back();
    free_.pop_back();
    leases_.emplace(last, leased);
    return leased;
  }

  /// Frees the registers that nothing after the current node reads.
  void release() {
    for (; !leases_.empty() && leases_.top().first <= now_; leases_.pop()) {
      free_.push_back(leases_.top().second);
    }
  }

  const Program& program_;
  std::vector<bool> live_;
  std::vector<bool> varies_;
  std::vector<Facts> facts_;
  NodeId now_ = 0;
  std::priority_queue<Lease, std::vector<Lease>, std::greater<>> leases_;
  std::vector<Register> free_;
  std::vector<std::size_t> open_loops_;
  LaneProgram result_;
};

}  // namespace

void evaluate_uniforms(const UniformNodes& nodes, std::span<const float> slots,
                       std::vector<float>& values) {
  values.resize(nodes.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Node& node = nodes[i];
    const auto& [a, b, c] = node.operands;
    values[i] = node.op == Op::Uniform     ? slots[node.index]
                : node.op == Op::Constant  ? node.constant
                : node.op == Op::UniformAt ? uniform_at(slots, values[a])
                                           : compute(node.op, values[a], values[b], values[c]);
  }
}

std::vector<bool> varying_nodes(const Program& program) {
  std::vector<bool> varies(program.nodes.size());
  for (NodeId id = 0; id < program.nodes.size(); ++id) {
    bool is_varying = !follows_from_operands(program.nodes[id].op);
    for_each_operand(program, id, [&](NodeId operand) { is_varying |= varies[operand]; });
    varies[id] = is_varying;
  }
  return varies;
}

LaneProgram make_lane_program(const Program& program) { return LaneCompiler(program).compile(); }

}  // namespace plumbline::detail
