// What the steps that need the quad get from it: a derivative, or a lookup's level.
#pragma once

#include <algorithm>
#include <vector>

#include "verdict/interval/interval.hpp"
#include "verdict/interval/steps.hpp"

namespace plumbline::detail::oracle {

/// For one pixel. A step in a loop has a value for each round of its innermost loop.
class QuadValues {
 public:
  void reserve_for(std::size_t node_count) {
    if (by_node_.size() < node_count) by_node_.resize(node_count);
  }

  void clear(const IntervalStep& step) {
    by_node_[step.node].values.clear();
    by_node_[step.node].known_rounds = kEndless;
  }

  /// Rounds come in order.
  void include(const IntervalStep& step, const Interval* registers, const Interval& value) {
    std::vector<Interval>& values = by_node_[step.node].values;
    const auto round = static_cast<std::size_t>(round_of(step, registers));
    if (round == values.size()) return values.push_back(value);
    values[round] = hull(values[round], value);
  }

  void forget_from(const IntervalStep& step, double round) {
    by_node_[step.node].known_rounds = std::min(by_node_[step.node].known_rounds, round);
  }

  /// Null if nothing is known.
  const Interval* find(const IntervalStep& step, const Interval* registers) const {
    const Rounds& rounds = by_node_[step.node];
    const double round = round_of(step, registers);
    return round < std::min(rounds.known_rounds, static_cast<double>(rounds.values.size()))
               ? &rounds.values[static_cast<std::size_t>(round)]
               : nullptr;
  }

 private:
  struct Rounds {
    std::vector<Interval> values;
    double known_rounds = kEndless;
  };

  static double round_of(const IntervalStep& step, const Interval* registers) {
    return step.is_in_loop ? registers[step.operands[2]].low : 0;
  }

  std::vector<Rounds> by_node_;
};

}  // namespace plumbline::detail::oracle
