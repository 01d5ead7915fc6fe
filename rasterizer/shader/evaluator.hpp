// Runs a `Program` in plain floats: on one vertex or pixel, or on the four of a quad in lockstep.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "rasterizer/plain/sampler.hpp"
#include "rasterizer/shader/run_rules.hpp"

namespace plumbline::detail {

/// By `FragmentValue`.
using FragmentValues = std::array<float, static_cast<std::size_t>(FragmentValue::PointV) + 1>;

/// What one vertex or pixel starts from.
struct StageInputs {
  const float* inputs;
  const FragmentValues* builtins = nullptr;  ///< null for a vertex
};

/// Is told of each node as one vertex or pixel computes it, in each round that it runs. A round
/// starts with its LoopBegin, and its LoopEnd has the condition's value. `lookup` is null but for a
/// Lookup node.
using NodeObserver = std::function<void(NodeId node, float value, const Lookup* lookup)>;

/// `Live` skips what no result needs, and keeps no `lookups` or `derivatives`.
enum class Evaluated { Live, All };

/// Holds no `StandardFloats` of its own.
class Evaluator {
 public:
  /// `samplers` is by texture. The program and the uniforms must outlive it.
  Evaluator(const Program& program, std::span<const float> uniforms, std::vector<Sampler> samplers,
            Convention convention, Evaluated which);

  /// Whether a derivative, or the level of a lookup, needs the quad's other pixels.
  bool needs_quad() const { return needs_quad_; }

  /// Takes one invocation, whose derivatives are then 0, or a quad's four: top left, top right,
  /// bottom left, bottom right. `observer` watches one of them. Throws `Error` for an endless loop.
  void run(std::span<const StageInputs> invocations, const NodeObserver& observer = {},
           int watched = 0);

  const std::vector<Sampler>& samplers() const { return samplers_; }

  // Of the last run.
  float value(NodeId node, int pixel = 0) const { return values_[node][pixel]; }
  /// In the order in which they were made.
  const std::vector<Lookup>& lookups(int pixel = 0) const { return lookups_[pixel]; }
  const std::vector<float>& derivatives(int pixel) const { return derivatives_[pixel]; }

 private:
  using Pixels = unsigned;  ///< a bit for each invocation
  using Step = std::vector<NodeId>::const_iterator;

  Step run_until_loop_end(Step step, Pixels running);
  Step run_loop(Step begin, Pixels running);
  void count_round(Pixels pixels);
  float value_of(const Node& node, int pixel) const;
  LookupRequest request_of(const Node& node, int pixel) const;
  void look_up(NodeId id, Pixels running);
  void report(NodeId id, Pixels running, const Lookup* lookup = nullptr) const;

  const Program& program_;
  std::span<const float> uniforms_;
  std::vector<Sampler> samplers_;
  bool y_runs_up_;
  bool keeps_lookups_;
  bool needs_quad_ = false;
  std::vector<NodeId> all_steps_;
  std::vector<NodeId> varying_steps_;  ///< without those that are worked out once for all runs
  std::vector<std::array<float, 4>> values_;
  std::array<std::vector<Lookup>, 4> lookups_;
  std::array<std::vector<float>, 4> derivatives_;

  // Of the current run.
  std::span<const StageInputs> invocations_;
  const NodeObserver* observer_ = nullptr;
  int watched_ = 0;
  Step end_;
  std::array<int, 4> rounds_{};
  std::vector<OpenLoop> open_loops_;
  std::vector<std::array<float, 4>> next_values_;
};

}  // namespace plumbline::detail
