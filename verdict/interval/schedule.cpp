#include "verdict/interval/schedule.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace plumbline::detail::oracle {
namespace {

using StepKind = IntervalStep::Kind;

constexpr std::size_t kNoStep = ~std::size_t{0};

/// For each register, the step that writes it.
std::vector<std::size_t> writers_of(std::span<const IntervalStep> steps, std::size_t count) {
  std::vector<std::size_t> writers(count, kNoStep);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i].kind == StepKind::Skip) continue;
    std::fill_n(writers.begin() + steps[i].target, steps[i].target_count(), i);
  }
  return writers;
}

/// For each step, another that must run with it: its loop's beginning, and for that the end.
std::vector<std::size_t> loop_partners(std::span<const IntervalStep> steps) {
  std::vector<std::size_t> partners(steps.size(), kNoStep);
  std::vector<std::size_t> open = {kNoStep};
  std::size_t last_closed = kNoStep;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i].kind == StepKind::LoopEnd) {
      last_closed = open.back();
      open.pop_back();
      partners[last_closed] = i;
    }
    partners[i] = steps[i].kind == StepKind::Result ? last_closed : open.back();
    if (steps[i].kind == StepKind::LoopBegin) open.push_back(i);
  }
  return partners;
}

/// Sets what `LoopSteps` reads.
void measure_loops(std::vector<IntervalStep>& steps) {
  const auto run_of = [&](std::size_t first, StepKind kind) {
    Register count = 0;
    while (first + count < steps.size() && steps[first + count].kind == kind) ++count;
    return count;
  };
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i].kind == StepKind::LoopBegin) open.push_back(i);
    if (steps[i].kind != StepKind::LoopEnd) continue;
    const std::size_t begin = open.back();
    open.pop_back();
    const Register carries = run_of(begin + 1, StepKind::Carried);
    steps[begin].operands = {carries, static_cast<Register>(i - begin - 1) - carries,
                             run_of(i + 1, StepKind::Result)};
  }
}

/// Finds for each step the conditions under which anything reads it. They form a tree: a step that
/// is read under two guards gets the one that holds both.
class SkipPlanner {
 public:
  SkipPlanner(std::span<const IntervalStep> steps, StepTables& tables, std::size_t register_count)
      : steps_(steps),
        tables_(tables),
        writers_(writers_of(steps, register_count)),
        guard_of_(steps.size(), kUnread) {}

  std::vector<IntervalStep> run(std::span<const Register> results) {
    for (const Register result : results) note_read(result, kAlways);
    const std::vector<std::size_t> partners = loop_partners(steps_);
    std::vector<std::size_t> begin_of(steps_.size());
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      if (steps_[i].kind == StepKind::LoopBegin) begin_of[partners[i]] = i;
    }
    for (std::size_t i = steps_.size(); i-- > 0;) {
      if (steps_[i].kind == StepKind::LoopEnd) {
        guard_loop(begin_of[i]);
      } else if (steps_[i].kind < StepKind::LoopBegin) {
        guard_inputs(steps_[i], guard_of_[i]);
      }
    }
    emit(steps_);
    measure_loops(emitted_);
    return std::move(emitted_);
  }

 private:
  static constexpr int kAlways = 0;
  static constexpr int kUnread = -1;
  static constexpr int kMostDepth = 8;

  struct Guard {
    int parent;
    int depth;
    StepNeed need;
  };

  int within(int parent, Register condition, bool holds) {
    if (guards_[parent].depth == kMostDepth) return parent;
    const auto [entry, is_new] =
        children_.try_emplace({parent, condition, holds}, static_cast<int>(guards_.size()));
    if (is_new) guards_.push_back({parent, guards_[parent].depth + 1, {condition, holds}});
    return entry->second;
  }

  int common(int a, int b) const {
    if (a == kUnread) return b;
    while (a != b) {
      int& deeper = guards_[a].depth > guards_[b].depth ? a : b;
      deeper = guards_[deeper].parent;
    }
    return a;
  }

  void note_read(Register value, int guard) {
    const std::size_t writer = writers_[value];
    if (writer != kNoStep) guard_of_[writer] = common(guard_of_[writer], guard);
  }

  void guard_inputs(const IntervalStep& step, int guard) {
    const auto [first, second, third] = step.operands;
    if (step.op == Op::Select) {
      note_read(first, guard);
      note_read(second, within(guard, first, true));
      note_read(third, within(guard, first, false));
    } else if (step.op == Op::And || step.op == Op::Or) {
      note_read(first, guard);
      note_read(second, within(guard, first, step.op == Op::And));
    } else {
      tables_.for_each_input(step, [&](Register input) { note_read(input, guard); });
    }
  }

  void guard_loop(std::size_t begin) {
    const LoopSteps loop(&steps_[begin]);
    int guard = kUnread;
    for (const IntervalStep& result : loop.results) {
      guard = common(guard, guard_of_[&result - steps_.data()]);
    }
    guard_of_[begin] = guard;
    note_read(loop.goes_on, guard);
    for (const IntervalStep& result : loop.results) guard_inputs(result, guard);
    for (const IntervalStep& carry : loop.carries) guard_inputs(carry, guard);
  }

  /// Those of the step's conditions that are worked out before it.
  std::vector<int> guards_before(std::size_t step) const {
    std::vector<int> guards;
    for (int guard = guard_of_[step]; guard != kAlways; guard = guards_[guard].parent) {
      const std::size_t writer = writers_[guards_[guard].need.condition];
      if (writer == kNoStep || writer < step) guards.push_back(guard);
    }
    return guards;
  }

  void emit(std::span<const IntervalStep> steps) {
    std::vector<int> skipped_under;
    std::size_t skip = 0;
    for (const IntervalStep* step = steps.data(); step != steps.data() + steps.size();) {
      if (std::vector<int> guards = guards_before(step - steps_.data()); guards != skipped_under) {
        skipped_under = std::move(guards);
        skip = emitted_.size();
        if (!skipped_under.empty()) emit_skip(skipped_under);
      }
      step = emit_unit(step);
      if (skipped_under.empty()) continue;
      emitted_[skip].operands[2] = static_cast<Register>(emitted_.size() - skip - 1);
    }
  }

  void emit_skip(const std::vector<int>& guards) {
    emitted_.push_back({.kind = StepKind::Skip,
                        .operands = {static_cast<Register>(tables_.needs.size()),
                                     static_cast<Register>(guards.size())}});
    for (const int guard : guards) tables_.needs.push_back(guards_[guard].need);
  }

  /// One step or a whole loop. Returns the step after it.
  const IntervalStep* emit_unit(const IntervalStep* step) {
    emitted_.push_back(*step);
    if (step->kind != StepKind::LoopBegin) return step + 1;
    const LoopSteps loop(step);
    emitted_.insert(emitted_.end(), loop.carries.begin(), loop.carries.end());
    emit(loop.body);
    emitted_.insert(emitted_.end(), loop.body.data() + loop.body.size(), loop.end());
    return loop.end();
  }

  std::span<const IntervalStep> steps_;
  StepTables& tables_;
  std::vector<std::size_t> writers_;
  std::vector<int> guard_of_;  ///< for each step
  std::vector<Guard> guards_ = {{kAlways, 0, {}}};
  std::map<std::tuple<int, Register, bool>, int> children_;
  std::vector<IntervalStep> emitted_;
};

}  // namespace

LiveSteps live_steps(std::span<const IntervalStep> steps, const StepTables& tables,
                     std::size_t register_count, std::span<const Register> results,
                     bool for_quads) {
  const std::vector<std::size_t> writers = writers_of(steps, register_count);
  const std::vector<std::size_t> partners = loop_partners(steps);
  LiveSteps live = {{}, std::vector<bool>(register_count)};
  std::vector<bool> is_live(steps.size());
  std::vector<std::size_t> pending;
  const auto reach = [&](std::size_t step) {
    if (step == kNoStep || is_live[step]) return;
    is_live[step] = true;
    pending.push_back(step);
  };
  const auto read = [&](Register value) {
    live.is_read[value] = true;
    reach(writers[value]);
  };
  for (const Register result : results) read(result);
  for (std::size_t i = 0; for_quads && i < steps.size(); ++i) {
    if (steps[i].needs_quad) reach(i);
  }
  while (!pending.empty()) {
    const std::size_t step = pending.back();
    pending.pop_back();
    reach(partners[step]);
    tables.for_each_input(steps[step], read);
  }
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (!is_live[i]) continue;
    IntervalStep& step = live.steps.emplace_back(steps[i]);
    const auto first = live.is_read.begin() + step.target;
    const auto end = first + step.target_count();
    step.is_read = std::find(first, end, true) != end;
  }
  measure_loops(live.steps);
  return live;
}

std::vector<IntervalStep> with_skips(std::span<const IntervalStep> steps, StepTables& tables,
                                     std::size_t register_count,
                                     std::span<const Register> results) {
  return SkipPlanner(steps, tables, register_count).run(results);
}

}  // namespace plumbline::detail::oracle
