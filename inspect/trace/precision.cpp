#include "inspect/trace/precision.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail {
namespace {

constexpr int kFloatBits = 24;
constexpr int kHalfBits = 11;
constexpr float kEndless = std::numeric_limits<float>::infinity();

bool same_number(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }

/// A run in float or half, beside the run in double.
class RoundedRun {
 public:
  RoundedRun(std::vector<double> values, std::span<const double> exact, int bits)
      : values_(std::move(values)), exact_(exact), worst_sound_error_(std::exp2(-bits / 2.0)) {}

  const std::vector<double>& values() const { return values_; }

  Approximation approximation(std::span<const ValueId> nodes) const {
    Approximation result{{}, error(nodes), collapsed(nodes)};
    for (const ValueId id : nodes) result.value.push_back(values_[id]);
    return result;
  }

  /// Follows the damage upstream, to an operation whose operands were still sound.
  Collapse explain(const StageTracer& tracer, std::string step,
                   std::vector<ValueId> suspects) const {
    const StageRun& run = tracer.run();
    ValueId origin =
        *std::ranges::max_element(suspects, {}, [&](ValueId id) { return difference(id); });
    for (;;) {
      suspects = run.causes(origin, values_[run.values()[origin].operands[0]] != 0);
      const auto worse = std::ranges::find_if(suspects, [&](ValueId id) {
        return collapsed({&id, 1});
      });
      if (worse == suspects.end()) break;
      origin = *worse;
    }
    return {std::move(step), tracer.formula(origin),
            tracer.formula_with_numbers(origin, [&](ValueId id) { return values_[id]; }),
            static_cast<float>(values_[origin]), exact_[origin]};
  }

 private:
  double difference(ValueId id) const {
    if (same_number(values_[id], exact_[id])) return 0;
    const double apart = std::fabs(values_[id] - exact_[id]);
    return std::isnan(apart) ? kEndless : apart;
  }

  double error(std::span<const ValueId> nodes) const {
    double apart = 0;
    double size = 0;
    for (const ValueId id : nodes) {
      apart = std::max(apart, difference(id));
      if (std::isfinite(exact_[id])) size = std::max(size, std::fabs(exact_[id]));
    }
    return apart == 0 ? 0 : apart / size;
  }

  bool collapsed(std::span<const ValueId> nodes) const { return error(nodes) > worst_sound_error_; }

  std::vector<double> values_;
  std::span<const double> exact_;
  double worst_sound_error_;
};

TimeResolution time_resolution(float time) {
  const float size = std::fabs(time);
  const float in_half = round_to_half(size);
  return {time, std::nextafter(size, kEndless) - size,
          std::isfinite(in_half) ? half_spacing(in_half) : kEndless};
}

/// The time, if half holds it or a multiple of it. Once `frac` has wrapped it, half does no harm.
std::optional<float> time_held_in_half(const StageRun& run) {
  if (!reads_time(run.program())) return std::nullopt;
  std::vector<bool> grows(run.values().size());
  float time = 0;
  for (ValueId id = 0; id < grows.size(); ++id) {
    const Node& node = run.node_of(id);
    const auto growing =
        std::ranges::count_if(run.operands_of(id), [&](ValueId operand) { return grows[operand]; });
    const bool is_time = node.op == Op::Uniform && node.index == slot::kTime;
    const bool is_linear = (node.op >= Op::Add && node.op <= Op::Divide) || node.op == Op::Negate ||
                           node.op == Op::Narrow;
    if (is_time) time = run.values()[id].bits;
    // x - floor(x) has one operand that grows, but stays small.
    const bool is_wrapped = node.op == Op::Subtract && std::fabs(run.number(id)) <= 1;
    grows[id] = is_time || (is_linear && growing > 0 && !is_wrapped);
    if (grows[id] && is_kept_in_half(run.program(), node)) return time;
  }
  return std::nullopt;
}

/// For each value, the most that it changes from one tick of half's time to the next, over the
/// coming second, or a few ticks if those last longer.
std::vector<float> jumps_in_half(const StageRun& run, const TimeResolution& resolution) {
  constexpr float kFewestTicks = 8;
  const float tick = resolution.half_tick;
  float time = resolution.time;
  std::vector<float> jumps(run.values().size());
  std::vector<double> before = numbers_in_half(run);
  for (int left = static_cast<int>(std::max(1 / tick, kFewestTicks)); left > 0; --left) {
    time = round_to_half(time) + tick;
    std::vector<double> after = numbers_in_half(run, time);
    for (std::size_t id = 0; id < jumps.size(); ++id) {
      jumps[id] = std::fmax(jumps[id], static_cast<float>(std::fabs(after[id] - before[id])));
    }
    before = std::move(after);
  }
  return jumps;
}

}  // namespace

PrecisionReport measure_precision(const StageTracer& tracer, const ShaderTrace& trace) {
  const StandardFloats standard_floats;
  const StageRun& run = tracer.run();
  const std::vector<double> exact = numbers_in_double(run);
  const RoundedRun floats(numbers_in_float(run), exact, kFloatBits);
  const RoundedRun halves(numbers_in_half(run), exact, kHalfBits);

  PrecisionReport report{.follows_source = run.program().declares_precision};
  if (const std::optional<float> time = time_held_in_half(run))
    report.time = time_resolution(*time);
  const std::vector<float> jumps = report.time && report.time->jerky()
                                       ? jumps_in_half(run, *report.time)
                                       : std::vector<float>(exact.size());

  std::vector<std::string> labels = step_labels(trace.steps);
  for (const Step& output : trace.outputs) labels.push_back("out." + output.name);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::span<const ValueId> values = tracer.named_values()[i];
    StepPrecision step{labels[i], {}, floats.approximation(values), halves.approximation(values)};
    for (const ValueId id : values) {
      step.in_double.push_back(exact[id]);
      step.is_whole = run.node_of(id).kind != NumberKind::Float;
      step.half_jump = std::max(step.half_jump, jumps[id]);
    }
    if (step.in_float.collapsed && !report.float_collapse) {
      report.float_collapse = floats.explain(tracer, step.label, {values.begin(), values.end()});
    }
    if (step.in_half.collapsed && !report.half_collapse) {
      report.half_collapse = halves.explain(tracer, step.label, {values.begin(), values.end()});
    }
    report.steps.push_back(std::move(step));
  }
  for (const ValueId id : tracer.conditions()) {
    report.branches.push_back({exact[id] != 0, floats.values()[id] != 0, halves.values()[id] != 0});
  }
  return report;
}

}  // namespace plumbline::detail
