#pragma once

#include <vector>

#include "verdict/failures.hpp"

namespace plumbline::detail::oracle {

/// The usual mistakes with which no pixel of the capture fails. `failing` must not be empty.
std::vector<Verdict::Explanation> explain(const Plan& plan, const Capture& capture,
                                          const RangeImages& range,
                                          std::span<const glm::ivec2> failing);

}  // namespace plumbline::detail::oracle
