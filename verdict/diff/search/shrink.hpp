// From an input that tells two shaders apart to the plainest such input, and what matters in it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "verdict/diff/search/harness.hpp"

namespace plumbline::detail::diff {

/// Puts numbers back to their usual values, or else rounds them, for as long as `holds`.
Sample simplified(const Space& space, Sample sample,
                  const std::function<bool(const Sample&)>& holds);

/// The plainest input found on which the difference is still large.
Sample shrunk(Harness& harness, const std::vector<Sample>& witnesses);

/// What held of every witness, such as "only for negative time".
std::vector<std::string> conditions_of(Harness& harness, const std::vector<Sample>& witnesses);

}  // namespace plumbline::detail::diff
