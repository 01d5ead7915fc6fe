// One stage of a shader, rearranged to run on many vertices or fragments at once.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "rasterizer/shader/program.hpp"

namespace plumbline::detail {

/// A register holds one number for each vertex or fragment of a batch.
using Register = std::uint32_t;

struct LaneOperand {
  std::uint32_t index = 0;  ///< a register, or an index into `LaneProgram::uniform_nodes`
  bool uniform = true;
};

struct Instruction {
  /// Constant copies its operand.
  Op op = Op::Constant;
  /// With Add: the result is operands[0] * operands[1] + operands[2], rounded after each.
  bool multiplies_first = false;
  std::array<LaneOperand, 3> operands{};
  /// For Lookup, LoopBegin and LoopEnd, which have no operands: an index into their list.
  Register result = 0;
};

/// A `LookupSite`. The results may share registers with what it reads.
struct LaneLookup {
  std::uint32_t texture;
  LookupKind kind;
  std::array<int, 3> offset;
  std::array<Register, 3> coordinates{};  ///< a flat texture's third repeats its second
  std::vector<Register> arguments{};
  std::array<Register, 4> results{};
};

struct LaneLoop {
  struct Move {
    Register to;
    Register from;
  };

  SourcePlace place;
  std::size_t begin = 0;  ///< the index of its LoopBegin
  Register outer_mask = 0;
  Register mask = 0;  ///< all bits set in the lanes that have not left
  Register condition = 0;
  std::vector<Move> results{};  ///< for the lanes that ran a round
  std::vector<Move> carries{};  ///< for the lanes that go on; none reads what another writes
};

struct LaneBuiltin {
  FragmentValue value;
  Register target;
};

/// What depends on uniforms alone, as a program whose operands index this list.
using UniformNodes = std::vector<Node>;

/// Sets `values` to those of `nodes`, given the draw's `uniform_values`.
void evaluate_uniforms(const UniformNodes& nodes, std::span<const float> slots,
                       std::vector<float>& values);

struct LaneProgram {
  UniformNodes uniform_nodes;
  /// Which of the stage's inputs to load into registers 0, 1, and so on.
  std::vector<std::uint32_t> inputs;
  std::vector<LaneBuiltin> builtins;
  std::vector<Instruction> instructions;
  std::vector<LaneLookup> lookups;
  std::vector<LaneLoop> loops;
  std::vector<Register> outputs;
  std::optional<Register> discard;
  std::optional<Register> depth;
  std::optional<Register> point_size;
  /// If it has loops: the mask of the lanes that count, and their rounds.
  Register wanted_mask = 0;
  Register rounds = 0;
  Register register_count = 0;
  bool takes_derivatives = false;
  bool indexes_uniforms = false;  ///< by a number that varies
};

/// Changes no result: it drops, hoists and merges operations, but never reorders a sum.
LaneProgram make_lane_program(const Program& program);

/// For each node, whether it differs between the vertices or fragments of a draw.
std::vector<bool> varying_nodes(const Program& program);

}  // namespace plumbline::detail
