// How much a value changes from one pixel to the next. Most of a value's error is the same at both,
// so the two ranges alone would overstate it.
#pragma once

#include "verdict/interval/interval_program.hpp"

namespace plumbline::detail::oracle {

/// Two pixels' registers, after a step, and how much each changes from the first to the second.
struct PixelPair {
  const Interval* from;
  const Interval* to;
  Interval* changes;

  /// What the two ranges alone say.
  Interval plain_change(Register value) const {
    const Interval& a = from[value];
    const Interval& b = to[value];
    if (a.nan || b.nan || !a.is_bounded() || !b.is_bounded()) return Interval::anything();
    return {b.low - a.high, b.high - a.low};
  }
};

/// Sets the change of what the step writes.
void carry_change(const IntervalProgram& program, const IntervalStep& step, const PixelPair& pair);

}  // namespace plumbline::detail::oracle
