// A shader's recorded programs, rearranged to run on many vertices or fragments at once.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail {

/// A register holds one number for each vertex or fragment of a batch.
using Register = std::uint32_t;

struct LaneOperand {
  std::uint32_t index = 0;  ///< a register, or an index into `LaneProgram::evaluate_uniforms`
  bool uniform = true;
};

struct Instruction {
  /// Constant copies its uniform operand to every lane. Lookup writes all four results.
  Op op = Op::Constant;
  /// With Add: the result is operands[0] * operands[1] + operands[2], rounded after each.
  bool multiplies_first = false;
  std::array<LaneOperand, 3> operands{};
  std::array<Register, 4> results{};
};

struct LaneProgram {
  /// What depends on uniforms alone, as a program whose operands index this list.
  std::vector<Node> uniform_nodes;
  /// Which of the stage's inputs to load into registers 0, 1, and so on.
  std::vector<std::uint32_t> inputs;
  std::vector<Instruction> instructions;
  std::vector<Register> outputs;
  std::optional<Register> discard;
  int lookup_count = 0;
  Register register_count = 0;

  /// The values of `uniform_nodes`, given the draw's `uniform_values`.
  std::vector<float> evaluate_uniforms(std::span<const float> slots) const;
};

struct LaneShader {
  /// Outputs the clip position, then only the varyings that `fragment` loads, in its order.
  LaneProgram vertex;
  /// Outputs red, green, blue and alpha; or eight numbers, whose products in pairs those are.
  LaneProgram fragment;
};

/// Changes no result: it drops, hoists and merges operations, but never reorders a sum.
LaneShader make_lane_shader(const Program& vertex, const Program& fragment);

class LaneShaders {
 public:
  LaneShader basic;
};

/// Null for a shader that the tuned path cannot run.
std::shared_ptr<const LaneShaders> make_lane_shaders(const ShaderCode& code);

}  // namespace plumbline::detail
