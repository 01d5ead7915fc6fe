#include "verdict/interval/interval_program.hpp"

#include "verdict/interval/whole.hpp"

namespace plumbline::detail::oracle {
namespace {

// These bound the work of one run. Past them its range is wider than it need be.
constexpr int kMostRoundForks = 3;
constexpr int kMostDoubtfulRounds = 256;
constexpr double kMostSlotsJoined = 1024;

/// Whether a float holds every sum of some of these terms, so that no order of them rounds.
bool is_summed_exactly(std::span<const SumTerm> terms, const Interval* registers) {
  constexpr double kGrid = 256;
  double mass = 0;
  for (const SumTerm& term : terms) {
    const Interval& value = registers[term.value];
    if (!value.is_point() || std::floor(value.low * kGrid) != value.low * kGrid) return false;
    mass += std::abs(value.low);
  }
  return mass * kGrid < 0x1p24;
}

/// a + (b - a) t has `a` twice, which in intervals would count its width twice.
Interval interval_lerp(const Interval& a, const Interval& b, const Interval& t,
                       const Arithmetic& arithmetic, Paths& paths) {
  const Interval span = apply_interval(Op::Subtract, b, a, {}, arithmetic, paths);
  const Interval as_written =
      apply_interval(Op::Add, a, interval_product(span, t, arithmetic), {}, arithmetic, paths);
  if (as_written.nan || !as_written.is_bounded()) return as_written;
  Interval mixed = Interval::nothing();
  for (const double weight : {t.low, t.high}) {
    const double error = 3 * arithmetic.rounding *
                         (a.magnitude() + (a.magnitude() + b.magnitude()) * std::abs(weight));
    mixed = hull(mixed, (exact_product(a, Interval::point(1 - weight)) +
                         exact_product(b, Interval::point(weight)))
                            .widened(error + arithmetic.smallest));
  }
  return overlap(as_written, mixed);
}

/// However wide x is, what is left of it lies within one period.
Interval floored_remainder(const Interval& x, const Interval& product, const Interval& y,
                           const Arithmetic& arithmetic, Paths& paths) {
  const Interval rest = apply_interval(Op::Subtract, x, product, {}, arithmetic, paths);
  if (rest.nan || !rest.is_bounded() || !y.is_bounded()) return rest;
  const double error =
      y.is_power_of_two() ? 0 : (arithmetic.divide + 2 * arithmetic.rounding) * x.magnitude();
  return overlap(rest, hull(y, {0, 0}).widened(error));
}

/// From 0 to 1 the curve only rises.
Interval interval_ease(const Interval& as_written, const Interval& t,
                       const Arithmetic& arithmetic) {
  if (t.nan || t.low < 0 || t.high > 1) return as_written;
  const auto curve = [](double x) { return x * x * (3 - 2 * x); };
  return overlap(as_written,
                 with_error({curve(t.low), curve(t.high)}, 8 * arithmetic.rounding, arithmetic));
}

}  // namespace

Interval held_as_lowp(const Interval& value, const Precision& precision) {
  if (precision.lowp_error == 0 || value.is_zero()) return value;
  const Interval held = {std::min(value.low, precision.lowp_largest),
                         std::max(value.high, -precision.lowp_largest), value.nan};
  return rounded(held, precision.fragment).widened(precision.lowp_error);
}

bool IntervalProgram::gather(const Interval* registers, bool is_first, Interval* results) const {
  bool is_apart = false;
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    const Interval& value = registers[outputs_[i]];
    if (is_first) results[i] = value;
    is_apart =
        is_apart || (!value.nan && (value.low > results[i].high || value.high < results[i].low));
    results[i] = hull(results[i], value);
  }
  return is_apart && !is_first;
}

[[gnu::flatten]] void IntervalProgram::compute_sum(const IntervalStep& step,
                                                   Interval* registers) const {
  IntervalSum sum;
  const std::span<const SumTerm> terms = tables_.terms_of(step);
  for (const SumTerm& term : terms) {
    sum.add(term.is_negated ? -registers[term.value] : registers[term.value]);
  }
  const Arithmetic& arithmetic = arithmetic_of(step);
  const bool is_exact = is_refined_ && arithmetic.is_float() && is_summed_exactly(terms, registers);
  registers[step.target] = is_exact ? sum.exact() : sum.result(arithmetic);
}

Interval IntervalProgram::narrowed(const IntervalStep& step, const Interval& value) const {
  const bool is_lowp = step.precision == DeclaredPrecision::Fixed;
  if (step.number == NumberKind::Float) {
    return is_lowp ? held_as_lowp(value, precision_) : rounded(value, precision_.fragment);
  }
  // The least ranges of OpenGL ES: 9 bits for lowp, and 16 for mediump.
  const double count = is_lowp ? 0x1p9 : 0x1p16;
  const double least = step.number == NumberKind::Int ? -count / 2 : 0;
  return value.low >= least && value.high < least + count ? value : any_number(step.number);
}

Interval IntervalProgram::uniform_among(const Interval& slots, Register stride) const {
  // An end that stands for "no slot" may be out of step with the rest.
  const double length = slots.high - slots.low;
  const double step = stride > 0 && std::fmod(length, stride) == 0 ? stride : 1;
  if (!(length / step < kMostSlotsJoined)) return {-kEndless, kEndless};
  Interval result = Interval::nothing();
  for (int i = 0; i * step <= length; ++i) {
    const double slot = slots.low + i * step;
    const bool exists = slot >= 0 && slot < static_cast<double>(uniforms_.values.size());
    result = hull(result, exists ? uniforms_.at(static_cast<std::size_t>(slot)) : Interval{});
  }
  return arithmetic_.is_float() ? result : rounded(result, arithmetic_);
}

[[gnu::always_inline]] inline Interval IntervalProgram::value_of(const IntervalStep& step,
                                                                 const Interval* registers,
                                                                 Paths& paths) const {
  using Kind = IntervalStep::Kind;
  const Arithmetic& arithmetic = arithmetic_of(step);
  const Interval& a = registers[step.operands[0]];
  if (step.kind == Kind::UniformAt) return uniform_among(a, step.operands[1]);
  const Interval& b = registers[step.operands[1]];
  const Interval& c = registers[step.operands[2]];
  switch (step.kind) {
    case Kind::Square: return interval_square(a, arithmetic);
    case Kind::FlooredMod: return interval_remainder(a, b, Op::Floor, arithmetic, paths);
    case Kind::Lerp: return interval_lerp(a, b, c, arithmetic, paths);
    case Kind::Remainder: return floored_remainder(a, b, c, arithmetic, paths);
    case Kind::Ease: return interval_ease(interval_product(a, b, arithmetic), c, arithmetic);
    case Kind::Whole: return apply_whole(step.op, step.number, a, b, arithmetic, paths);
    case Kind::FloatBits: return wrapped_to(step.number, bits_of_float(a, paths));
    case Kind::Narrow: return narrowed(step, a);
    default: break;
  }
  if (step.op == Op::Fmod && is_refined_ && a.is_point() && b.is_power_of_two()) {
    return Interval::point(std::fmod(a.low, b.low));
  }
  return apply_interval(step.op, a, b, c, arithmetic, paths);
}

void IntervalProgram::compute_step(const IntervalStep& step, Interval* registers, Paths& paths,
                                   RunDoubts& doubts) const {
  using Kind = IntervalStep::Kind;
  Interval& result = registers[step.target];
  if (step.kind == Kind::Sum) return compute_sum(step, registers);
  const int forks_before = paths.forks();
  result = value_of(step, registers, paths);

  const Arithmetic& arithmetic = arithmetic_of(step);
  if (step.kind == Kind::Normalize && !result.is_only_nan() &&
      registers[step.operands[1]].high > 0) {
    const double most = 1 + 4 * arithmetic.rounding + arithmetic.sqrt + arithmetic.divide;
    result = {std::clamp(result.low, -most, most), std::clamp(result.high, -most, most),
              result.nan};
  }
  if (paths.forks() > forks_before) doubts.merge({.fork = step.node});
  const Interval& angle = registers[step.operands[0]];
  if ((step.op == Op::Sin || step.op == Op::Cos) && angle.is_bounded() &&
      angle.magnitude() > arithmetic.sine_range) {
    doubts.merge({.sine = step.node, .angle = angle.magnitude()});
  }
}

// Each round is split into paths of its own, so that what goes on is not mixed with what leaves.
void IntervalProgram::run_loop(const LoopSteps& loop, Interval* registers, RunState& state,
                               StageHost& host) const {
  const auto join = [&](Register into, Register value) {
    registers[into] = hull(registers[into], registers[value]);
  };
  for (const IntervalStep& carry : loop.carries) {
    registers[carry.target] = registers[carry.operands[0]];
  }
  for (const IntervalStep& result : loop.results) registers[result.target] = Interval::nothing();
  registers[loop.round] = {};
  while (state.rounds < kMaxLoopRounds && state.doubtful_rounds < kMostDoubtfulRounds) {
    for (const IntervalStep& carry : loop.carries) {
      registers[carry.operands[2]] = Interval::nothing();
    }
    bool may_leave = false;
    bool may_go_on = false;
    Paths paths(kMostRoundForks);
    do {
      run(loop.body, registers, paths, state, host);
      if (may_fail(registers[loop.goes_on])) {
        may_leave = true;
        for (const IntervalStep& result : loop.results) join(result.target, result.operands[0]);
      }
      if (may_hold(registers[loop.goes_on])) {
        may_go_on = true;
        for (const IntervalStep& carry : loop.carries) join(carry.operands[2], carry.operands[1]);
      }
    } while (paths.advance());
    if (!may_go_on) return;
    ++state.rounds;
    registers[loop.round] = Interval::point(registers[loop.round].low + 1);
    state.doubtful_rounds += may_leave ? 1 : 0;
    for (const IntervalStep& carry : loop.carries) {
      registers[carry.target] = registers[carry.operands[2]];
    }
  }
  // One round on any values stands for all that are left.
  for (const IntervalStep& carry : loop.carries) registers[carry.target] = any_number(carry.number);
  registers[loop.round] = Interval::point(kEndless);
  Paths unsplit(0);
  run(loop.body, registers, unsplit, state, host);
  for (const IntervalStep& result : loop.results) join(result.target, result.operands[0]);
}

const IntervalStep* IntervalProgram::run_control(const IntervalStep* step, Interval* registers,
                                                 RunState& state, StageHost& host) const {
  if (step->kind == IntervalStep::Kind::LoopBegin) {
    const LoopSteps loop(step);
    run_loop(loop, registers, state, host);
    return loop.end();
  }
  const auto [first, count, skipped] = step->operands;
  for (const StepNeed& need : std::span(tables_.needs).subspan(first, count)) {
    const Interval& condition = registers[need.condition];
    if (need.holds ? !may_hold(condition) : !may_fail(condition)) return step + 1 + skipped;
  }
  return step + 1;
}

}  // namespace plumbline::detail::oracle
