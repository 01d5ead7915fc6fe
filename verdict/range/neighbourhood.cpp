#include "verdict/range/neighbourhood.hpp"

#include "rasterizer/shader/run_rules.hpp"

namespace plumbline::detail::oracle {

Neighbourhood::Neighbourhood(const BoundPass& pass, QuadValues& found)
    : pass_(pass),
      program_(pass.fragment),
      found_(found),
      size_(program_.registers().size()),
      changes_(kPairs * size_) {
  values_.reserve(kPixels * size_);
  for (int i = 0; i < kPixels; ++i) {
    values_.insert(values_.end(), program_.registers().begin(), program_.registers().end());
  }
}

PixelPair Neighbourhood::pair(int index) {
  const bool is_down = index >= kPairs / 2;
  const int first = is_down ? index - kPairs / 2 : index / 2 * 3 + index % 2;
  return {pixel(first), pixel(first + (is_down ? 3 : 1)), &changes_[index * size_]};
}

Interval Neighbourhood::change_of(Register value, bool is_down) {
  Interval result = Interval::nothing();
  for (int i = 0; i < kPairs / 2; ++i) {
    const PixelPair two = pair(i + (is_down ? kPairs / 2 : 0));
    result = hull(result, program_.is_refined() ? two.changes[value] : two.plain_change(value));
  }
  return result;
}

void Neighbourhood::run(StageHost& host, Interpolator& interpolator, const TriangleRange& triangle,
                        int x, int y) {
  constexpr int kOwn = kPixels / 2;
  for (int i = 0; i < kPixels; ++i) {
    const int index = (kOwn + 1 + i) % kPixels;  // its own comes last
    interpolator.interpolate(triangle, x + index % 3 - 1, y + index / 3 - 1, index == kOwn,
                             pixel(index));
  }
  const Register last_input = program_.register_of(FragmentValue::PointV);
  for (Register input = 0; program_.is_refined() && input <= last_input; ++input) {
    if (!program_.is_read_for_quad(input)) continue;
    const InputSlope slope = interpolator.slope_of(triangle, input, pixel(kOwn));
    for (int i = 0; i < kPairs; ++i) {
      const PixelPair two = pair(i);
      Interval& change = two.changes[input] = two.plain_change(input);
      if (change.nan || !(slope.error < kEndless)) continue;
      if (!pass_.lowers_fragments) {
        change = overlap(change, Interval::around(change.centre(), slope.pair_error));
      }
      change = overlap(change, Interval::around(slope.slope[i / (kPairs / 2)], slope.error));
    }
  }
  host_ = &host;
  rounds_ = 0;
  run_steps(program_.quad_steps());
}

Interval Neighbourhood::from_quad(const IntervalStep& step) {
  if (step.kind == IntervalStep::Kind::Derivative) {
    const bool is_down = step.op == Op::DerivativeY;
    const Interval change = change_of(step.operands[0], is_down);
    const bool is_negated = is_down && pass_.v_runs_up != pass_.pass.deviation.negates_ddy;
    return rounded(is_negated ? -change : change, program_.arithmetic_of(step));
  }
  const BoundSite& site = program_.tables().sites[step.operands[0]];
  Interval level = Interval::nothing();
  for (int i = 0; i < kPixels; ++i) level = hull(level, pass_.level_from_arguments(site, pixel(i)));
  // Where a fetch's level varies, lavapipe may miss though the whole quad's level exists.
  if (site.site->kind == LookupSite::Kind::Fetch && !step.is_in_loop) level = hull(level, {-1, -1});
  if (!takes_level_from_quad(*site.site)) return level;
  CoordinateSteps steps;
  for (int i = 0; i < 2 * site.axes; ++i) {
    steps[i % 2][i / 2] = change_of(site.coordinates[i / 2], i % 2 == 1);
  }
  return level + pass_.textures[site.site->texture].level_of_detail(
                     coordinates_of(site, pixel(kPixels / 2)), steps);
}

void Neighbourhood::run_steps(std::span<const IntervalStep> steps) {
  Paths unsplit(0);
  RunState state;
  for (const IntervalStep* step = steps.data(); step != steps.data() + steps.size(); ++step) {
    if (step->kind == IntervalStep::Kind::LoopBegin) {
      const LoopSteps loop(step);
      run_loop(loop, step);
      step = loop.end() - 1;
      continue;
    }
    if (step->needs_quad) {
      const Interval value = from_quad(*step);
      found_.include(*step, pixel(0), value.low <= value.high ? value : Interval::anything());
    }
    if (!step->is_read) continue;
    for (int i = 0; i < kPixels; ++i) program_.run({step, 1}, pixel(i), unsplit, state, *host_);
    for (int i = 0; program_.is_refined() && i < kPairs; ++i)
      carry_change(program_, *step, pair(i));
  }
}

void Neighbourhood::copy(Register to, Register from) {
  for (int i = 0; i < kPixels; ++i) pixel(i)[to] = pixel(i)[from];
  for (int i = 0; i < kPairs; ++i) pair(i).changes[to] = pair(i).changes[from];
}

// The pixels run in step while they surely stay together.
void Neighbourhood::run_loop(const LoopSteps& loop, const IntervalStep* begin) {
  for (const IntervalStep& carry : loop.carries) copy(carry.target, carry.operands[0]);
  int round = 0;
  while (++rounds_ <= kMaxLoopRounds) {
    for (int i = 0; i < kPixels; ++i) pixel(i)[loop.round] = Interval::point(round);
    ++round;
    run_steps(loop.body);
    Interval goes_on = Interval::nothing();
    for (int i = 0; i < kPixels; ++i) goes_on = hull(goes_on, pixel(i)[loop.goes_on]);
    if (!may_hold(goes_on)) {
      for (const IntervalStep& result : loop.results) copy(result.target, result.operands[0]);
      return;
    }
    if (may_fail(goes_on)) break;
    for (const IntervalStep& carry : loop.carries) copy(carry.operands[2], carry.operands[1]);
    for (const IntervalStep& carry : loop.carries) copy(carry.target, carry.operands[2]);
  }
  // No GPU promises a derivative once a pixel of the quad has left.
  for (const IntervalStep& step : loop.body) {
    if (step.needs_quad) found_.forget_from(step, step.operands[2] == loop.round ? round : 0);
  }
  for (int i = 0; !loop.results.empty() && i < kPixels; ++i) {
    RunState state;
    program_.run_control(begin, pixel(i), state, *host_);
  }
  for (const IntervalStep& result : loop.results) {
    for (int i = 0; i < kPairs; ++i) {
      pair(i).changes[result.target] = pair(i).plain_change(result.target);
    }
  }
}

}  // namespace plumbline::detail::oracle
