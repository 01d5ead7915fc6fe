// All that a program computed for one vertex or fragment, with its loops laid out round by round.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rasterizer/shader/evaluator.hpp"

namespace plumbline::detail {

/// An index into `StageRun::values`. A value's operands come before it.
using ValueId = std::uint32_t;

/// A longer run is refused, since it would take too much memory.
inline constexpr std::size_t kMostTracedValues = std::size_t{1} << 23;

class StageRun {
 public:
  struct Value {
    NodeId node;
    /// A Carried has, as its one operand, the value that it took over.
    std::array<ValueId, 3> operands;
    float bits;
  };

  /// A mark whose guard held.
  struct Passage {
    std::uint32_t mark;
    std::uint32_t first_value;  ///< in `marked_`
    ValueId values_before;
  };

  /// The program must outlive it. A shader file stops at a discard and skips the second operand of
  /// `&&` and `||`; a functor does neither.
  StageRun(const Program& program, bool is_from_file);

  /// `evaluate` must show the observer each node of the program. Throws `Error` past the limit.
  void record(const std::function<void(const NodeObserver&)>& evaluate);

  const Program& program() const { return *program_; }
  bool is_from_file() const { return is_from_file_; }
  /// Whether a discard ended it.
  bool has_stopped() const { return has_stopped_; }
  const std::vector<Value>& values() const { return values_; }
  const std::vector<Passage>& passages() const { return passages_; }

  const Node& node_of(ValueId id) const { return program_->nodes[values_[id].node]; }
  double number(ValueId id) const { return number_in(values_[id].bits, node_of(id).kind); }
  /// The last value of a node.
  ValueId value_of(NodeId node) const { return latest_[node]; }
  /// Those of the mark's nodes.
  std::span<const ValueId> values_of(const Passage& passage) const;
  std::span<const ValueId> operands_of(ValueId id) const;
  /// `id` is a Lookup's.
  const Lookup& lookup_of(ValueId id) const;

  /// The operands that had a say in a value: of a selection, only the side that was taken.
  /// `first_holds` is whether its first operand is other than zero.
  std::vector<ValueId> causes(ValueId id, bool first_holds) const;
  std::vector<ValueId> causes(ValueId id) const;

 private:
  void add(NodeId id, float bits, const Lookup* lookup);
  void start_round(const Loop& loop);
  void pass_marks_before(NodeId id);

  const Program* program_;
  bool is_from_file_;
  std::vector<Value> values_;
  std::vector<Passage> passages_;
  std::vector<ValueId> marked_;
  std::vector<ValueId> lookup_ids_;
  std::vector<Lookup> lookups_;
  std::vector<ValueId> latest_;      ///< by node
  std::vector<ValueId> taken_over_;  ///< by Carried node, for this round
  std::size_t next_mark_ = 0;
  bool has_stopped_ = false;
};

}  // namespace plumbline::detail
