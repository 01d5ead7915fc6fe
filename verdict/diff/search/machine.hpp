// Runs a `Program` in double, so that the order of a sum does not count, and again with noise, to
// learn how much rounding could.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "rasterizer/shader/program.hpp"
#include "verdict/diff/search/dice.hpp"

namespace plumbline::detail::diff {

/// Relative errors. Two runs with the same dice and opposite signs err in opposite ways.
struct Noise {
  double shake(double size) { return sign * size * dice.between(-1, 1); }

  Dice dice{0};
  double sign = 1;
  double operations = 0;  ///< of each result that is not exactly a float
  double inputs = 0;      ///< of each input, against its usual size
};

struct TexelRequest {
  const LookupSite& site;
  std::array<double, 3> at;
  double level;
};

struct MachineInputs {
  std::span<const double> inputs;
  std::span<const float> uniforms;
  std::span<const double> builtins;
  const std::function<std::array<double, 4>(const TexelRequest&)>& texels;
  Noise* noise;
};

class Machine {
 public:
  /// In a `strict` machine, all that depends on a NaN or a division by zero is NaN: languages leave
  /// `min`, `saturate` and comparisons of those to the GPU. `keeps_all` is for traces.
  Machine(const Program& program, bool strict, bool keeps_all);

  /// For `Noise`: how far each constant and uniform that `other` does not have may be off.
  void doubt_what_is_not_in(const Program& other);

  /// For derivatives, first run at the next pixel along x (`axis` 0), then along y (1).
  void run_beside(const MachineInputs& inputs, int axis);
  void run(const MachineInputs& inputs);

  const Program& program() const { return *program_; }
  const std::vector<NodeId>& steps() const { return steps_; }
  bool has_derivatives() const { return has_derivatives_; }
  double operator[](NodeId id) const { return values_[id]; }

  /// Adds to `matters` all that its nodes depended on in the last run: not the side of a selection
  /// that was not taken, nor what was multiplied by zero.
  void spread_back(std::vector<char>& matters) const;
  /// The operands that a node depended on in the last run.
  void list_operands(NodeId id, std::vector<NodeId>& operands) const;

 private:
  std::size_t run_steps(std::size_t step);
  std::size_t run_loop(std::size_t begin);
  double value_of(const Node& node);
  double arithmetic(Op op, double a, double b) const;
  double whole_value(const Node& node) const;
  double derivative(int axis, double value);
  void look_up(NodeId id);
  /// A bit for each of its own operands that mattered.
  unsigned operands_used(NodeId id) const;

  const Program* program_;
  bool strict_;
  bool has_derivatives_ = false;
  std::vector<NodeId> steps_;
  std::vector<double> values_;
  std::vector<float> doubts_;
  std::vector<NodeId> next_of_;  ///< of a Carried node; 0 for the rest
  std::vector<char> is_in_loop_;

  const MachineInputs* given_ = nullptr;
  int rounds_ = 0;
  int beside_ = -1;
  std::array<std::vector<double>, 2> neighbours_;  ///< each derivative's operand, in order
  std::size_t derivatives_met_ = 0;
};

}  // namespace plumbline::detail::diff
