#pragma once

#include <functional>
#include <plumbline/trace.hpp>
#include <span>
#include <string>
#include <vector>

#include "inspect/trace/fields.hpp"
#include "inspect/trace/flow.hpp"
#include "inspect/trace/lookups.hpp"
#include "inspect/trace/non_finite.hpp"
#include "inspect/trace/step_choice.hpp"

namespace plumbline::detail {

/// Turns the runs of one stage of a draw into traces. Make one and use it many times.
class StageTracer {
 public:
  StageTracer(const Scene& scene, const Draw& draw, Stage stage, const TraceOptions& options = {});

  Stage stage() const { return stage_; }
  const Program& program() const { return run_.program(); }

  /// `inputs` are the numbers of `input_fields`, and `evaluate` runs the stage on them. All that
  /// follows is about the last such run.
  void record(std::span<const float> inputs,
              const std::function<void(const NodeObserver&)>& evaluate);
  const StageRun& run() const { return run_; }

  /// Reuses the memory of `trace` and `lookups`.
  void fill(ShaderTrace& trace, std::vector<TextureLookup>& lookups);
  /// The values of each step, and then of each output, of the last trace that was filled.
  const std::vector<std::span<const ValueId>>& named_values() const { return named_values_; }
  /// The condition of each of its branches.
  const std::vector<ValueId>& conditions() const { return conditions_; }

  /// The numbers that `choice` stands for, with no need of a trace. None if that step did not run.
  std::optional<glm::vec4> pick(const StepChoice& choice) const;

  /// Every step that any run may have.
  StepNames names() const;

  /// "fmod(time, 1)"
  const std::string& formula(ValueId id) const { return formulas_[run_.values()[id].node]; }
  /// "fmod(61.3, 1)"
  std::string formula_with_numbers(ValueId id, const std::function<double(ValueId)>& number) const;

 private:
  void read_step(std::span<const ValueId> values, Step& step) const;
  void read_branch(const FlowEvent& event, Branch& branch) const;
  void read_scope(const FlowEvent& event, Scope& scope) const;
  void fill_flow(std::span<const FlowEvent> events, ShaderTrace& trace,
                 std::vector<TextureLookup>& lookups);
  NonFinite explain(const NonFiniteOrigin& origin, std::span<const FlowEvent> events) const;
  SourceLine place_of(const NonFiniteOrigin& origin, std::span<const FlowEvent> events) const;

  Shader shader_;  ///< owns the program
  Stage stage_;
  TraceOptions options_;
  std::vector<NumberRun> input_fields_;
  std::vector<NumberRun> output_fields_;
  std::vector<NodeId> output_nodes_;
  StageRun run_;
  FlowReader flow_;
  LookupReader lookups_;
  std::vector<std::string> formulas_;  ///< by node
  std::vector<SourceLine> sources_;    ///< by mark

  std::vector<float> inputs_;
  std::vector<ValueId> output_values_;
  std::vector<float> outputs_;
  std::vector<std::span<const ValueId>> named_values_;
  std::vector<ValueId> conditions_;
};

}  // namespace plumbline::detail
