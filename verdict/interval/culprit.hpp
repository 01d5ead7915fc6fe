// Finds the step at which a useful range was lost.
#pragma once

#include "verdict/interval/interval_program.hpp"

namespace plumbline::detail::oracle {

/// A range that is wider than this part of its magnitude, or of 1, says little.
inline constexpr double kLooseShare = 0.125;
/// An output that is tighter than this is not worth a search.
inline constexpr double kNotableShare = 1.0 / 256;

inline double looseness(const Interval& value) {
  if (value.is_only_nan()) return 0;
  if (value.nan || !value.is_bounded()) return kEndless;
  return (value.high - value.low) / std::max(1.0, value.magnitude());
}

/// Runs the program on the inputs in `registers`. Of the steps that its loose outputs depend on,
/// returns the node of the first that is loose and much looser than its operands, or
/// `RunDoubts::kNone`. A lookup is named only if nothing else is.
NodeId find_culprit(const IntervalProgram& program, Interval* registers, StageHost& host);

}  // namespace plumbline::detail::oracle
