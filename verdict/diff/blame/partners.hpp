// Pairs up the values of two shaders that agree on many inputs, whatever their names.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "verdict/diff/search/harness.hpp"

namespace plumbline::detail::diff {

/// A node of a side's vertex stage (0) or fragment stage (1).
struct Value {
  int stage;
  NodeId node;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the generated 0 for a pointer
  auto operator<=>(const Value&) const = default;
};

inline int stage_of_machine(int machine) { return machine == kFragmentMachine ? 1 : 0; }

class Partners {
 public:
  Partners(Harness& harness, std::span<const Sample> samples);

  /// Whether the other side has this value, or its negative. Side 0 is the original.
  bool has_partner(int side, Value value) const {
    return has_partner_[side][value.stage][value.node] != 0;
  }
  /// Whether the original has the negative of this value of the port, and not the value itself.
  bool is_only_negated(Value of_port) const {
    return has_partner_[1][of_port.stage][of_port.node] < 0;
  }
  bool agree(Value of_original, Value of_port, double sign = 1) const;
  /// Whether it was the same on every input.
  bool is_steady(int side, Value value) const;
  /// How many of the original's results have a partner, and are not steady. Outputs count more.
  int likeness() const { return likeness_; }
  bool outputs_agree() const { return outputs_agree_; }

 private:
  std::span<const double> row(int side, Value value) const {
    return std::span(rows_[side][value.stage]).subspan(value.node * length_, length_);
  }
  void record(const Harness& harness, std::size_t sample);
  void match(const Harness& harness);

  std::size_t length_;  ///< a number for each corner of each sample
  std::array<std::array<std::vector<double>, 2>, 2> rows_;
  std::array<std::array<std::vector<int>, 2>, 2> has_partner_;  ///< its sign, or 0
  int likeness_ = 0;
  bool outputs_agree_ = true;
};

}  // namespace plumbline::detail::diff
