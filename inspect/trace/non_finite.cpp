#include "inspect/trace/non_finite.hpp"

#include <algorithm>
#include <cmath>

namespace plumbline::detail {
namespace {

bool is_not_finite(const StageRun& run, ValueId id) {
  return !std::isfinite(run.values()[id].bits) && run.node_of(id).kind == NumberKind::Float;
}

std::optional<ValueId> origin_behind(const StageRun& run, std::span<const ValueId> values) {
  const auto is_bad = [&](ValueId id) { return is_not_finite(run, id); };
  std::optional<ValueId> origin;
  std::vector<ValueId> suspects(values.begin(), values.end());
  while (std::ranges::any_of(suspects, is_bad)) {
    origin = *std::ranges::find_if(suspects, is_bad);
    suspects = run.causes(*origin);
  }
  return origin;
}

std::optional<ValueId> first_absorbed(const StageRun& run, std::span<const FlowEvent> events,
                                      std::span<const ValueId> outputs) {
  std::vector<bool> used(run.values().size());
  for (const ValueId id : outputs) used[id] = true;
  for (const FlowEvent& event : events) {
    if (event.mark->kind == Mark::Kind::Branch && !run.is_from_file()) continue;
    for (const ValueId id : run.values_of(*event.passage)) used[id] = true;
  }
  std::optional<ValueId> first;
  for (auto id = static_cast<ValueId>(used.size()); id-- > 0;) {
    // pow(0, y) goes through the logarithm of zero, on a GPU too, and is a sound 0.
    const bool is_power_of_zero = run.node_of(id).op == Op::Exp2 && run.values()[id].bits == 0;
    if (!used[id] || (is_power_of_zero && run.is_from_file())) continue;
    if (is_not_finite(run, id)) first = id;
    for (const ValueId cause : run.causes(id)) used[cause] = true;
  }
  return first;
}

}  // namespace

std::optional<NonFiniteOrigin> find_non_finite(const StageRun& run,
                                               std::span<const FlowEvent> events,
                                               std::span<const ValueId> outputs) {
  const auto is_finite = [](const StageRun::Value& value) { return std::isfinite(value.bits); };
  if (std::ranges::all_of(run.values(), is_finite)) return std::nullopt;
  for (int i = 0; i < std::ssize(events); ++i) {
    if (events[i].mark->kind != Mark::Kind::Step) continue;
    if (const auto origin = origin_behind(run, run.values_of(*events[i].passage))) {
      return NonFiniteOrigin{*origin, i};
    }
  }
  // What a fragment computes after its discard never happened.
  if (run.has_stopped()) outputs = {};
  for (int i = 0; i < std::ssize(outputs); ++i) {
    if (const auto origin = origin_behind(run, outputs.subspan(i, 1))) {
      return NonFiniteOrigin{*origin, std::nullopt, i};
    }
  }
  const std::optional<ValueId> absorbed = first_absorbed(run, events, outputs);
  return absorbed ? std::optional(NonFiniteOrigin{*absorbed}) : std::nullopt;
}

}  // namespace plumbline::detail
