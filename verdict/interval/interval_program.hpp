// One stage of a shader, bound to a draw's uniforms and ready to run in intervals.
#pragma once

#include <bitset>
#include <cstdint>
#include <span>
#include <vector>

#include "rasterizer/shader/uniforms.hpp"
#include "verdict/interval/interval.hpp"
#include "verdict/interval/steps.hpp"

namespace plumbline::detail::oracle {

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

/// What one path through a program has met so far.
struct RunState {
  RunDoubts doubts;
  int rounds = 0;
  int doubtful_rounds = 0;  ///< after which a loop may have gone on or not
};

/// A draw's uniforms by slot.
struct UniformRanges {
  std::vector<Interval> built_in;  ///< the first slots
  std::vector<float> values;       ///< all of them; the rest are exact

  Interval at(std::size_t slot) const {
    return slot < built_in.size() ? built_in[slot] : Interval::point(values[slot]);
  }
};

/// What a stage is bound to. The uniforms and the precision must outlive the program.
struct StageBinding {
  const UniformRanges& uniforms;
  const Precision& precision;
  int input_count;
  bool is_fragment = false;
  std::bitset<kMaxTextures> has_levels{};
  bool wants_point_size = false;
  bool floors_fmod = false;
};

/// Does the steps that need more than registers.
class StageHost {
 public:
  /// A Lookup or a Derivative.
  virtual void run(const IntervalStep& step, Interval* registers) = 0;

 protected:
  ~StageHost() = default;
};

/// What depends on uniforms alone is worked out once, here, and the side of a `select` that they
/// rule out is dropped.
class IntervalProgram {
 public:
  IntervalProgram(const Program& program, const StageBinding& binding);

  /// Copy these, then fill in the inputs before each run.
  const std::vector<Interval>& registers() const { return registers_; }
  std::span<const IntervalStep> steps() const { return steps_; }
  /// Those that need the quad, and what they depend on.
  std::span<const IntervalStep> quad_steps() const { return quad_steps_; }
  const StepTables& tables() const { return tables_; }
  /// As `Program::outputs`. Then the point size if it is wanted; or the discard condition if there
  /// is one or a depth, and that depth.
  std::span<const Register> outputs() const { return outputs_; }
  /// Those met while binding.
  const RunDoubts& doubts() const { return doubts_; }
  bool is_input(Register index) const { return index < input_count_; }
  Register register_of(FragmentValue value) const {
    return input_count_ + static_cast<Register>(value);
  }
  bool reads(FragmentValue value) const { return builtins_[static_cast<std::size_t>(value)]; }
  bool is_read_for_quad(Register value) const { return is_read_for_quad_[value]; }
  bool reads_builtins() const { return builtins_.any(); }
  /// Whether it uses the tighter rules. Exports hold the ranges of functors that use nothing but
  /// floats and plain lookups, so those keep the rules that they have.
  bool is_refined() const { return is_refined_; }
  /// Whether it has a step that `find_culprit` could name.
  bool may_lose_range() const { return may_lose_range_; }
  const Arithmetic& arithmetic_of(const IntervalStep& step) const {
    return step.precision == DeclaredPrecision::Full ? arithmetic_ : precision_.fragment;
  }

  /// Runs a step that needs only registers.
  [[gnu::noinline]] void compute_step(const IntervalStep& step, Interval* registers, Paths& paths,
                                      RunDoubts& doubts) const;

  /// `Host` is a `StageHost`.
  template <class Host>
  void run(std::span<const IntervalStep> steps, Interval* registers, Paths& paths, RunState& state,
           Host& host) const {
    using Kind = IntervalStep::Kind;
    const IntervalStep* const end = steps.data() + steps.size();
    for (const IntervalStep* step = steps.data(); step != end; ++step) {
      if (step->kind == Kind::Multiply) {
        registers[step->target] = interval_product(registers[step->operands[0]],
                                                   registers[step->operands[1]], arithmetic_);
      } else if (step->kind == Kind::Sum) {
        compute_sum(*step, registers);
      } else if (step->kind < Kind::Lookup) {
        compute_step(*step, registers, paths, state.doubts);
      } else if (step->kind <= Kind::Derivative) {
        host.run(*step, registers);
      } else {
        step = run_control(step, registers, state, host) - 1;
      }
    }
  }

  /// Runs a Skip or a whole loop, and returns the step to go on with.
  [[gnu::noinline]] const IntervalStep* run_control(const IntervalStep* step, Interval* registers,
                                                    RunState& state, StageHost& host) const;

  /// Runs every path, and leaves the hull of each output in that output's register, or in
  /// `results` if there was more than one path. Returns whether there was.
  bool run_all(Interval* registers, int most_forks, Interval* results, RunDoubts& doubts,
               auto& host) const {
    Paths paths(most_forks);
    RunState state;
    bool is_first = true;
    bool paths_differ = false;
    do {
      state.rounds = state.doubtful_rounds = 0;
      run(steps_, registers, paths, state, host);
      if (paths.forks() == 0) break;
      paths_differ = gather(registers, is_first, results) || paths_differ;
      is_first = false;
    } while (paths.advance());
    const RunDoubts& met = state.doubts;
    if (paths_differ) doubts.merge({.fork = met.fork});
    if (met.angle > 0) doubts.merge({.sine = met.sine, .angle = met.angle});
    return !is_first;
  }

 private:
  class Binder;

  [[gnu::noinline]] void compute_sum(const IntervalStep& step, Interval* registers) const;
  Interval value_of(const IntervalStep& step, const Interval* registers, Paths& paths) const;
  Interval narrowed(const IntervalStep& step, const Interval& value) const;
  Interval uniform_among(const Interval& slots, Register stride) const;
  void run_loop(const LoopSteps& loop, Interval* registers, RunState& state, StageHost& host) const;

  /// Adds one path's outputs to `results`, and returns whether any lies apart from the others'.
  bool gather(const Interval* registers, bool is_first, Interval* results) const;

  Arithmetic arithmetic_;
  const Precision& precision_;
  const UniformRanges& uniforms_;
  Register input_count_;
  bool is_refined_;
  bool may_lose_range_ = false;
  std::bitset<kFragmentValueCount> builtins_;
  std::vector<Interval> registers_;
  std::vector<IntervalStep> steps_;
  std::vector<IntervalStep> quad_steps_;
  std::vector<bool> is_read_for_quad_;
  StepTables tables_;
  std::vector<Register> outputs_;
  RunDoubts doubts_;
};

/// A value as a lowp variable may hold it.
Interval held_as_lowp(const Interval& value, const Precision& precision);

}  // namespace plumbline::detail::oracle
