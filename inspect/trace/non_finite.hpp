// Follows a NaN or an infinity back to the operation that made it.
#pragma once

#include <optional>
#include <span>

#include "inspect/trace/flow.hpp"

namespace plumbline::detail {

struct NonFiniteOrigin {
  ValueId value;
  /// Which step is the first to hold it, or else which of the output numbers. With neither, it was
  /// absorbed.
  std::optional<int> event{};
  std::optional<int> output{};
};

/// What only the untaken side of a branch computed is no finding: a GPU would not have run it.
std::optional<NonFiniteOrigin> find_non_finite(const StageRun& run,
                                               std::span<const FlowEvent> events,
                                               std::span<const ValueId> outputs);

}  // namespace plumbline::detail
