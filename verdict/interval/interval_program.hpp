// A recorded functor, bound to one draw's uniforms and ready to run in intervals.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rasterizer/shader/program.hpp"
#include "verdict/interval/interval.hpp"

namespace plumbline::detail::oracle {

/// An index into a run's values: the stage's inputs, then one for each node, then four for each
/// lookup.
using Register = std::uint32_t;

struct IntervalStep {
  enum class Kind : std::uint8_t {
    Plain,
    Multiply,
    Square,
    Sum,         ///< of `operands[1]` terms, from `operands[0]`
    Normalize,   ///< a component divided by its vector's length, and so within [-1, 1]
    FlooredMod,  ///< GLSL's mod, where the source says fmod
    Lookup,      ///< writes four registers
  };

  Kind kind = Kind::Plain;
  Op op = Op::Constant;
  NodeId node = 0;
  Register target = 0;
  std::array<Register, 3> operands{};
};

/// Where a run could promise less than a reader would expect. Each is a node, or none.
struct RunDoubts {
  static constexpr NodeId kNone = ~NodeId{0};

  NodeId fork = kNone;  ///< went either way
  NodeId sine = kNone;  ///< had an angle outside the promised range
  double angle = 0;

  void merge(const RunDoubts& other) {
    fork = std::min(fork, other.fork);
    sine = std::min(sine, other.sine);
    angle = std::max(angle, other.angle);
  }
};

/// The nodes that `outputs` depend on, the last first.
std::vector<Node> nodes_behind(const Program& program, std::span<const NodeId> outputs);

/// What depends on uniforms alone is worked out once, here, and the side of a `select` that they
/// rule out is dropped.
class IntervalProgram {
 public:
  IntervalProgram(const Program& program, int input_count, std::span<const Interval> uniforms,
                  const Arithmetic& arithmetic, bool floors_fmod = false);

  /// Copy these, then fill in the inputs before each run.
  const std::vector<Interval>& registers() const { return registers_; }
  std::span<const IntervalStep> steps() const { return steps_; }
  /// As `Program::outputs`, and then the discard condition if there is one.
  std::span<const Register> outputs() const { return outputs_; }
  /// Those met while binding.
  const RunDoubts& doubts() const { return doubts_; }
  bool is_input(Register index) const { return index < input_count_; }

  /// Runs any step but a lookup.
  void run(const IntervalStep& step, Interval* registers, Paths& paths, RunDoubts& doubts) const {
    if (step.kind == IntervalStep::Kind::Multiply) {
      registers[step.target] =
          interval_product(registers[step.operands[0]], registers[step.operands[1]], arithmetic_);
    } else {
      run_rarer(step, registers, paths, doubts);
    }
  }

  /// Runs every path, and leaves the hull of each output in that output's register, or in
  /// `results` if there was more than one path. Returns whether there was. `lookup(step)` does the
  /// lookups.
  bool run_all(Interval* registers, int most_forks, Interval* results, RunDoubts& doubts,
               auto&& lookup) const {
    Paths paths(most_forks);
    RunDoubts met;
    const auto run_path = [&] {
      for (const IntervalStep& step : steps_) {
        if (step.kind == IntervalStep::Kind::Lookup) {
          lookup(step);
        } else {
          run(step, registers, paths, met);
        }
      }
    };
    bool is_first = true;
    bool paths_differ = false;
    do {
      run_path();
      if (paths.forks() == 0) break;
      paths_differ = gather(registers, is_first, results) || paths_differ;
      is_first = false;
    } while (paths.advance());
    if (paths_differ) doubts.merge({.fork = met.fork});
    if (met.angle > 0) doubts.merge({.sine = met.sine, .angle = met.angle});
    return !is_first;
  }

 private:
  struct Term {
    Register value;
    bool is_negated;
  };
  class Binder;

  [[gnu::noinline]] void run_rarer(const IntervalStep& step, Interval* registers, Paths& paths,
                                   RunDoubts& doubts) const;

  /// Adds one path's outputs to `results`, and returns whether any lies apart from the others'.
  bool gather(const Interval* registers, bool is_first, Interval* results) const;

  Arithmetic arithmetic_;
  Register input_count_;
  std::vector<Interval> registers_;
  std::vector<IntervalStep> steps_;
  std::vector<Term> terms_;
  std::vector<Register> outputs_;
  RunDoubts doubts_;
};

}  // namespace plumbline::detail::oracle
