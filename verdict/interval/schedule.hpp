// Which of a program's steps are run, and when they may be skipped.
#pragma once

#include "verdict/interval/steps.hpp"

namespace plumbline::detail::oracle {

struct LiveSteps {
  std::vector<IntervalStep> steps;
  std::vector<bool> is_read;  ///< for each register
};

/// The steps that `results` depend on; with `for_quads`, those too that need the quad, and all that
/// they depend on.
LiveSteps live_steps(std::span<const IntervalStep> steps, const StepTables& tables,
                     std::size_t register_count, std::span<const Register> results, bool for_quads);

/// Adds Skips past the steps that only the untaken side of a selection reads. So a branch that was
/// lowered costs no time where it is not taken, and its doubts use up no paths.
std::vector<IntervalStep> with_skips(std::span<const IntervalStep> steps, StepTables& tables,
                                     std::size_t register_count, std::span<const Register> results);

}  // namespace plumbline::detail::oracle
