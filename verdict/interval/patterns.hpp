// Runs of nodes that have a tighter range together than one after another.
#pragma once

#include <optional>
#include <vector>

#include "rasterizer/shader/program.hpp"

namespace plumbline::detail::oracle {

/// Whether it is a functor's, with nothing but floats and plain lookups of its one texture.
bool is_basic_functor(const Program& program);

/// Reads a program. With `skips_narrows`, a Narrow is the same node as its operand.
class Patterns {
 public:
  Patterns(const Program& program, bool skips_narrows, bool is_refined);

  NodeId operand(NodeId id, int index) const { return origin(nodes_[id].operands[index]); }

  /// A sum that only one other sum reads: a compiler may regroup their terms.
  bool is_partial_sum(NodeId id) const { return is_partial_sum_[id]; }
  /// Whether it is a / sqrt(a sum of squares, with a's among them), as `normalize` is written.
  bool divides_by_own_length(NodeId id) const;
  /// a, b and t, if it is a + (b - a) * t.
  std::optional<std::array<NodeId, 3>> lerp(NodeId id) const;
  /// y, if it is x - y * floor(x / y).
  std::optional<NodeId> modulus(NodeId id) const;
  /// t, if it is t * t * (3 - 2 * t), as in `smoothstep`.
  std::optional<NodeId> eased(NodeId id) const;
  /// Whether it is x - floor(x).
  bool is_fraction(NodeId id) const;
  /// What a carried value becomes given that the loop goes on: selections that a `break` left are
  /// then decided.
  NodeId next_round_value(const Loop& loop, NodeId next) const;

 private:
  NodeId origin(NodeId id) const;
  bool is(NodeId id, Op op) const { return nodes_[id].op == op; }
  bool is_sum(NodeId id) const { return is(id, Op::Add) || is(id, Op::Subtract); }
  bool is_constant(NodeId id, float value) const {
    return is(id, Op::Constant) && nodes_[id].constant == value;
  }
  bool is_same(NodeId a, NodeId b) const;
  void find_partial_sums(const Program& program, bool is_refined);

  const std::vector<Node>& nodes_;
  bool skips_narrows_;
  std::vector<bool> is_partial_sum_;
};

}  // namespace plumbline::detail::oracle
