// What float and half cost a shader, step by step, against double.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inspect/trace/evaluate.hpp"
#include "inspect/trace/stage_tracer.hpp"

namespace plumbline::detail {

/// A step's value in float or in half.
struct Approximation {
  std::vector<double> value;  ///< floats, or whole numbers that a float may not hold
  /// The largest difference from double, over double's largest component.
  double error = 0;
  /// Fewer than half of the format's bits are right.
  bool collapsed = false;

  std::vector<float> as_floats() const { return {value.begin(), value.end()}; }
};

struct StepPrecision {
  std::string label;
  std::vector<double> in_double;
  Approximation in_float;
  Approximation in_half;
  /// Where half's time is jerky: the most that a component changes in one of its next ticks.
  float half_jump = 0;
  bool is_whole = false;
};

/// The operation behind the first step that collapsed.
struct Collapse {
  std::string step;
  std::string formula;
  std::string numbers;  ///< the formula with the operands' values
  float result = 0;
  double exact = 0;
};

struct BranchPrecision {
  bool in_double = false;
  bool in_float = false;
  bool in_half = false;
};

/// How finely each format can tell the scene's time, in seconds.
struct TimeResolution {
  float time = 0;
  float float_tick = 0;
  float half_tick = 0;  ///< infinite once half cannot hold the time

  /// Whether half's time stands still for longer than a frame at 60 Hz.
  bool jerky() const { return half_tick * 60 > 1; }
};

struct PrecisionReport {
  std::vector<StepPrecision> steps;  ///< the steps, then the outputs
  std::vector<BranchPrecision> branches;
  std::optional<Collapse> float_collapse;
  std::optional<Collapse> half_collapse;
  std::optional<TimeResolution> time;  ///< if the outputs depend on a time that half holds
  /// Whether half is used only where the source declares it.
  bool follows_source = false;
};

/// `trace` is the last that `tracer` filled.
PrecisionReport measure_precision(const StageTracer& tracer, const ShaderTrace& trace);

}  // namespace plumbline::detail
