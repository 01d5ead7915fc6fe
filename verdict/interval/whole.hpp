// Whole numbers as intervals. The ends are the numbers themselves, which a double holds exactly.
#pragma once

#include "rasterizer/shader/program.hpp"
#include "verdict/interval/interval.hpp"

namespace plumbline::detail::oracle {

/// All that a number of this kind can be.
Interval any_number(NumberKind kind);

/// The numbers of this kind, Int or Uint, that have the same low 32 bits.
Interval wrapped_to(NumberKind kind, const Interval& whole);

/// An operation from `ToInt` to `IntEqual`, whose result is of this kind. A `Reinterpret` is taken
/// to be of a whole number.
Interval apply_whole(Op op, NumberKind kind, const Interval& a, const Interval& b,
                     const Arithmetic& arithmetic, Paths& paths);

/// A float's bits, as a Uint.
Interval bits_of_float(const Interval& value, Paths& paths);

}  // namespace plumbline::detail::oracle
