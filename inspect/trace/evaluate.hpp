// Does a run's arithmetic again, in another precision.
#pragma once

#include <optional>
#include <vector>

#include "inspect/trace/run.hpp"

namespace plumbline::detail {

// Each gives the number for each of the run's values. Inputs, lookups and derivatives start from
// the run's own, and loops go as many rounds as they went there.
std::vector<double> numbers_in_float(const StageRun& run);
std::vector<double> numbers_in_double(const StageRun& run);
/// Rounds each value for which `is_kept_in_half`. `time` stands in for the scene's.
std::vector<double> numbers_in_half(const StageRun& run, std::optional<float> time = {});

/// What a shader file declares half or fixed; in a functor, every input, constant and result.
bool is_kept_in_half(const Program& program, const Node& node);

/// The nearest IEEE 754 binary16 number, ties to even, with denormals and infinities.
float round_to_half(float value);

/// The distance from a finite `value` to the next half away from zero.
float half_spacing(float value);

}  // namespace plumbline::detail
