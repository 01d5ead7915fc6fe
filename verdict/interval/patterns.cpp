#include "verdict/interval/patterns.hpp"

#include <algorithm>
#include <map>

namespace plumbline::detail::oracle {

bool is_basic_functor(const Program& program) {
  const auto is_plain = [](const LookupSite& site) {
    return site.texture == 0 && site.kind == LookupSite::Kind::Implicit && !site.third &&
           site.offset == std::array<int, 3>{};
  };
  return program.places.empty() && !program.declares_precision && !program.depth &&
         std::ranges::all_of(program.lookups, is_plain) &&
         std::ranges::all_of(program.nodes, [](const Node& node) { return node.op <= Op::Select; });
}

Patterns::Patterns(const Program& program, bool skips_narrows, bool is_refined)
    : nodes_(program.nodes), skips_narrows_(skips_narrows), is_partial_sum_(nodes_.size()) {
  find_partial_sums(program, is_refined);
}

NodeId Patterns::origin(NodeId id) const {
  while (skips_narrows_ && is(id, Op::Narrow)) id = nodes_[id].operands[0];
  return id;
}

bool Patterns::is_same(NodeId a, NodeId b) const {
  return a == b ||
         (is(a, Op::Constant) && is(b, Op::Constant) && nodes_[a].constant == nodes_[b].constant);
}

void Patterns::find_partial_sums(const Program& program, bool is_refined) {
  std::vector<int> readers(nodes_.size());
  for (NodeId id = 0; id < nodes_.size(); ++id) {
    if (origin(id) != id) continue;
    for_each_operand(program, id, [&](NodeId read) {
      read = origin(read);
      is_partial_sum_[read] = ++readers[read] == 1 && is_sum(id) && is_sum(read) &&
                              (skips_narrows_ || nodes_[id].precision == nodes_[read].precision);
    });
  }
  const auto keep_whole = [&](NodeId id) { is_partial_sum_[origin(id)] = false; };
  for (const NodeId output : program.outputs) keep_whole(output);
  for (const auto& result : {program.discard, program.depth, program.point_size}) {
    if (result) keep_whole(*result);
  }
  for (const Loop& loop : program.loops) {
    for (const Loop::Carry& carry : loop.carries) keep_whole(carry.next);
  }
  for (NodeId id = 0; is_refined && id < nodes_.size(); ++id) {
    const std::optional<std::array<NodeId, 3>> mixed = lerp(id);
    if (mixed) std::ranges::for_each(*mixed, keep_whole);
    if (mixed || is_fraction(id) || modulus(id)) keep_whole(id);
  }
}

bool Patterns::divides_by_own_length(NodeId id) const {
  if (!is(id, Op::Divide) || !is(operand(id, 1), Op::Sqrt)) return false;
  bool has_own_square = false;
  const auto is_square = [&](NodeId term) {
    if (!is(term, Op::Multiply) || operand(term, 0) != operand(term, 1)) return false;
    has_own_square = has_own_square || operand(term, 0) == operand(id, 0);
    return true;
  };
  NodeId rest = operand(operand(id, 1), 0);
  for (; is(rest, Op::Add); rest = operand(rest, 0)) {
    if (!is_square(operand(rest, 1))) return false;
  }
  return is_square(rest) && has_own_square;
}

std::optional<std::array<NodeId, 3>> Patterns::lerp(NodeId id) const {
  for (int side = 0; side < 4 && is(id, Op::Add); ++side) {
    const NodeId from = operand(id, side / 2);
    const NodeId product = operand(id, 1 - side / 2);
    if (!is(product, Op::Multiply)) continue;
    const NodeId span = operand(product, side % 2);
    if (is(span, Op::Subtract) && is_same(operand(span, 1), from)) {
      return std::array{from, operand(span, 0), operand(product, 1 - side % 2)};
    }
  }
  return std::nullopt;
}

std::optional<NodeId> Patterns::eased(NodeId id) const {
  for (int side = 0; side < 4 && is(id, Op::Multiply); ++side) {
    const NodeId square = operand(id, side / 2);
    const NodeId rest = operand(id, 1 - side / 2);
    if (!is(square, Op::Multiply) || !is(rest, Op::Subtract)) continue;
    const NodeId t = operand(square, 0);
    const NodeId twice = operand(rest, 1);
    if (operand(square, 1) == t && is_constant(operand(rest, 0), 3) && is(twice, Op::Multiply) &&
        is_constant(operand(twice, side % 2), 2) && operand(twice, 1 - side % 2) == t) {
      return t;
    }
  }
  return std::nullopt;
}

bool Patterns::is_fraction(NodeId id) const {
  return is(id, Op::Subtract) && is(operand(id, 1), Op::Floor) &&
         operand(operand(id, 1), 0) == operand(id, 0);
}

std::optional<NodeId> Patterns::modulus(NodeId id) const {
  if (!is(id, Op::Subtract) || !is(operand(id, 1), Op::Multiply)) return std::nullopt;
  for (int side = 0; side < 2; ++side) {
    const NodeId period = operand(operand(id, 1), side);
    const NodeId turns = operand(operand(id, 1), 1 - side);
    if (!is(turns, Op::Floor)) continue;
    const NodeId quotient = operand(turns, 0);
    if (is(quotient, Op::Divide) && operand(quotient, 0) == operand(id, 0) &&
        is_same(operand(quotient, 1), period)) {
      return period;
    }
  }
  return std::nullopt;
}

NodeId Patterns::next_round_value(const Loop& loop, NodeId next) const {
  std::map<NodeId, bool> implied;
  std::vector<std::pair<NodeId, bool>> pending = {{operand(loop.end, 0), true}};
  while (!pending.empty()) {
    const auto [id, holds] = pending.back();
    pending.pop_back();
    if (!implied.try_emplace(id, holds).second) continue;
    if (is(id, Op::Not)) pending.emplace_back(operand(id, 0), !holds);
    if (!is(id, holds ? Op::And : Op::Or)) continue;
    pending.emplace_back(operand(id, 0), holds);
    pending.emplace_back(operand(id, 1), holds);
  }
  next = origin(next);
  while (is(next, Op::Select) && implied.contains(operand(next, 0))) {
    next = operand(next, implied.at(operand(next, 0)) ? 1 : 2);
  }
  return next;
}

}  // namespace plumbline::detail::oracle
