// A functor as data. Functors have no branches, so one run on `Symbol` records all that they do.
// The tuned path, the verdict's intervals and the traces each run this list in their own numbers.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <plumbline/shader.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail {

/// An index into `Program::nodes`. A node's operands come before it.
using NodeId = std::uint32_t;

struct Node {
  Op op = Op::Constant;
  /// The first `operand_count(op)` are used. Lookup takes u and v, and has no value of its own;
  /// Texel takes a Lookup.
  std::array<NodeId, 3> operands{};
  /// Input: which of the stage's inputs. Uniform: its slot (uniforms.hpp). Texel: the channel.
  /// Lookup: how many lookups came before it.
  std::uint32_t index = 0;
  float constant = 0;
};

/// Something that the functor's source did, in the order in which it happened.
struct Mark {
  enum class Kind { Step, Branch, Lookup, Discard };

  Kind kind;
  std::string name;           ///< of a step
  std::vector<NodeId> nodes;  ///< a step's components; a Lookup node; or the condition
  SourcePlace place;
  NodeId recorded_before;  ///< how many nodes existed by then
};

/// A vertex's numbers as inputs: position, normal, colour, uv, uv1.
inline constexpr int kVertexInputs = 14;

struct Program {
  std::vector<Node> nodes;
  /// Vertex stage: the clip position, then the varyings. Fragment stage: the colour.
  std::vector<NodeId> outputs;
  std::optional<NodeId> discard;  ///< true where any `discard_if` was
  std::vector<Mark> marks;
  int lookup_count = 0;
};

int operand_count(Op op);

/// "divide", "sqrt" and so on.
std::string_view name_of(Op op);

/// Which nodes the outputs and the discard condition depend on.
std::vector<bool> live_nodes(const Program& program);

}  // namespace plumbline::detail
