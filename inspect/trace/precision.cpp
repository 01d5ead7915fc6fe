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
  RoundedRun(std::vector<float> values, std::span<const double> exact, int bits)
      : values_(std::move(values)), exact_(exact), worst_sound_error_(std::exp2(-bits / 2.0)) {}

  const std::vector<float>& values() const { return values_; }

  Approximation approximation(std::span<const NodeId> nodes) const {
    Approximation result{{}, error(nodes), collapsed(nodes)};
    for (const NodeId id : nodes) result.value.push_back(values_[id]);
    return result;
  }

  /// Follows the damage upstream, to an operation whose operands were still sound.
  Collapse explain(const StageTracer& tracer, std::string step,
                   std::vector<NodeId> suspects) const {
    NodeId origin =
        *std::ranges::max_element(suspects, {}, [&](NodeId id) { return difference(id); });
    for (;;) {
      suspects = tracer.causes(origin, values_);
      const auto worse = std::ranges::find_if(suspects, [&](NodeId id) {
        return collapsed({&id, 1});
      });
      if (worse == suspects.end()) break;
      origin = *worse;
    }
    return {std::move(step), tracer.formula(origin), tracer.formula_with_numbers(origin, values_),
            values_[origin], exact_[origin]};
  }

 private:
  double difference(NodeId id) const {
    if (same_number(values_[id], exact_[id])) return 0;
    const double apart = std::fabs(values_[id] - exact_[id]);
    return std::isnan(apart) ? kEndless : apart;
  }

  double error(std::span<const NodeId> nodes) const {
    double apart = 0;
    double size = 0;
    for (const NodeId id : nodes) {
      apart = std::max(apart, difference(id));
      if (std::isfinite(exact_[id])) size = std::max(size, std::fabs(exact_[id]));
    }
    return apart == 0 ? 0 : apart / size;
  }

  bool collapsed(std::span<const NodeId> nodes) const { return error(nodes) > worst_sound_error_; }

  std::vector<float> values_;
  std::span<const double> exact_;
  double worst_sound_error_;
};

TimeResolution time_resolution(float time) {
  const float size = std::fabs(time);
  const float in_half = round_to_half(size);
  return {time, std::nextafter(size, kEndless) - size,
          std::isfinite(in_half) ? half_spacing(in_half) : kEndless};
}

/// For each node, the most that it changes from one tick of half's time to the next, over the
/// coming second, or a few ticks if those last longer.
std::vector<float> jumps_in_half(const Program& program, ProgramInputs given, float tick) {
  constexpr float kFewestTicks = 8;
  std::vector<float> uniforms(given.uniforms.begin(), given.uniforms.end());
  given.uniforms = uniforms;
  std::vector<float> jumps(program.nodes.size());
  std::vector<float> before = evaluate_in_half(program, given);
  for (int left = static_cast<int>(std::max(1 / tick, kFewestTicks)); left > 0; --left) {
    uniforms[slot::kTime] = round_to_half(uniforms[slot::kTime]) + tick;
    std::vector<float> after = evaluate_in_half(program, given);
    for (std::size_t id = 0; id < jumps.size(); ++id) {
      jumps[id] = std::fmax(jumps[id], std::fabs(after[id] - before[id]));
    }
    before = std::move(after);
  }
  return jumps;
}

}  // namespace

PrecisionReport measure_precision(const StageTracer& tracer, const ProgramInputs& given) {
  const StandardFloats standard_floats;
  const Program& program = tracer.program();
  const std::vector<double> exact = evaluate_in_double(program, given);
  const RoundedRun floats(evaluate_in_float(program, given), exact, kFloatBits);
  const RoundedRun halves(evaluate_in_half(program, given), exact, kHalfBits);

  PrecisionReport report;
  if (reads_uniform(program, slot::kTime))
    report.time = time_resolution(given.uniforms[slot::kTime]);
  const std::vector<float> jumps = report.time && report.time->jerky()
                                       ? jumps_in_half(program, given, report.time->half_tick)
                                       : std::vector<float>(exact.size());

  std::vector<std::string> labels = step_labels(tracer.outline().steps);
  for (const Step& output : tracer.outline().outputs) labels.push_back("out." + output.name);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::vector<NodeId>& nodes = tracer.named_nodes()[i];
    StepPrecision step{labels[i], {}, floats.approximation(nodes), halves.approximation(nodes)};
    for (const NodeId id : nodes) {
      step.in_double.push_back(exact[id]);
      step.half_jump = std::max(step.half_jump, jumps[id]);
    }
    if (step.in_float.collapsed && !report.float_collapse) {
      report.float_collapse = floats.explain(tracer, step.label, nodes);
    }
    if (step.in_half.collapsed && !report.half_collapse) {
      report.half_collapse = halves.explain(tracer, step.label, nodes);
    }
    report.steps.push_back(std::move(step));
  }
  for (const Mark& mark : program.marks) {
    if (mark.kind != Mark::Kind::Branch && mark.kind != Mark::Kind::Discard) continue;
    const NodeId id = mark.nodes.front();
    report.branches.push_back({exact[id] != 0, floats.values()[id] != 0, halves.values()[id] != 0});
  }
  return report;
}

}  // namespace plumbline::detail
