#pragma once

#include <plumbline/trace.hpp>
#include <span>
#include <string>
#include <vector>

#include "inspect/trace/expression.hpp"
#include "inspect/trace/step_choice.hpp"
#include "rasterizer/shader/program.hpp"

namespace plumbline::detail {

enum class Stage { Vertex, Fragment };

/// The members of `Uniforms` and then the shader's parameters, as runs of `uniform_values`.
std::vector<NumberRun> uniform_fields(const Shader& shader);

/// Whether the program's results depend on any of `count` slots of `uniform_values`.
bool reads_uniform(const Program& program, int first_slot, int count = 1);

/// "clip" and each varying, as runs of the vertex stage's outputs.
std::vector<NumberRun> vertex_output_fields(const Shader& shader);

/// Turns the values of one functor's nodes into a `ShaderTrace`. Make one and use it many times.
class StageTracer {
 public:
  StageTracer(const Shader& shader, Stage stage);

  const Program& program() const { return *program_; }

  /// `values` are those of `evaluate_in_float`. Reuses the memory of `trace`, which must be new or
  /// last filled by this tracer.
  void fill(ShaderTrace& trace, std::span<const float> inputs, std::span<const float> values) const;

  /// The names and places of a trace, with zeros for its numbers.
  const ShaderTrace& outline() const { return outline_; }

  /// The nodes of each step and then of each output.
  const std::vector<std::vector<NodeId>>& named_nodes() const { return named_nodes_; }

  /// The numbers that `choice`, which was made from `outline()`, stands for.
  glm::vec4 pick(const StepChoice& choice, std::span<const float> inputs,
                 std::span<const float> values) const;

  /// The operands that had a say in a node's value: of a `select`, only the side that was taken.
  std::vector<NodeId> causes(NodeId id, std::span<const float> values) const;

  /// "fmod(time, 1)", and "fmod(61.3, 1)".
  const std::string& formula(NodeId id) const { return formulas_[id]; }
  std::string formula_with_numbers(NodeId id, std::span<const float> values) const;

 private:
  struct BranchNodes {
    NodeId condition;
    std::vector<NodeId> comparisons;
  };

  void add_branch(const Mark& mark);
  std::optional<NonFinite> find_non_finite(std::span<const float> values) const;
  std::optional<NodeId> find_absorbed_non_finite(std::span<const float> values) const;
  NonFinite explain_non_finite(NodeId id, std::string step, std::span<const float> values) const;

  Shader shader_;  ///< owns the program
  const Program* program_;
  std::vector<NumberRun> input_fields_;
  std::vector<std::string> formulas_;
  ShaderTrace outline_;
  std::vector<std::vector<NodeId>> named_nodes_;
  std::vector<BranchNodes> branch_nodes_;
};

}  // namespace plumbline::detail
