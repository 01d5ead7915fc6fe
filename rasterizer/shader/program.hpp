// One stage of a shader as data: recorded from a functor, or lowered from a file. It has loops but
// no branches. The tuned path, the verdict's intervals and the traces each run this list in their
// own numbers.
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

/// The least that the source lets a GPU keep: `Half` is half or mediump, `Fixed` fixed or lowp. It
/// changes no bit of our picture.
enum class DeclaredPrecision : std::uint8_t { Full, Half, Fixed };

/// What `compute` does not define:
///
///   Input        `index` is which of the stage's inputs.
///   Uniform      `index` is the slot (uniforms.hpp).
///   UniformAt    The slot that its Int operand gives, or 0 if there is none. The operand's
///                possible values lie a multiple of `index` apart.
///   Builtin      `index` is a `FragmentValue`.
///   Lookup       Takes u and v, and `Program::lookups[index]`. It has no value; four Texel nodes
///                follow it.
///   Texel        Channel `index` of a Lookup.
///   Narrow       Its operand, stored in a variable of less precision.
///   DerivativeX  Its operand at the right pixel of this row of the quad, less that at the left.
///   DerivativeY  Likewise in this column, the way that `PixelY` runs.
///   LoopBegin, Carried, LoopEnd, Result: see `Loop`. `index` is into `Program::loops`.
struct Node {
  Op op = Op::Constant;
  std::array<NodeId, 3> operands{};  ///< the first `operand_count(op)` are used
  std::uint32_t index = 0;
  float constant = 0;
  NumberKind kind = NumberKind::Float;
  DeclaredPrecision precision = DeclaredPrecision::Full;
};

/// All of a lookup but its first two coordinates.
struct LookupSite {
  using Kind = LookupKind;

  std::uint32_t texture = 0;  ///< an index into `ShaderCode::textures`
  Kind kind = Kind::Implicit;
  std::optional<NodeId> third{};  ///< the coordinate that cubes and volumes add
  std::vector<NodeId> arguments{};
  std::array<int, 3> offset{};  ///< in texels of each level that is read
};

/// The nodes from `begin` (a LoopBegin) to `end` (a LoopEnd) run once, and again while the end's
/// operand holds. Loops may nest.
///
/// The Carried nodes come right after the beginning. Each has its operand's value in the first
/// round, and in each later round the value that its `next` had in the round before. The Result
/// nodes come right after the end. Each has the value that its operand, a node of the body, had in
/// the last round that this vertex or fragment ran. Nothing else after the end reads the body.
///
/// A pixel that has left keeps its Carried values, and goes on computing the body from them for as
/// long as another pixel of its quad needs its derivatives.
struct Loop {
  struct Carry {
    NodeId carried;
    NodeId next;
  };

  NodeId begin = 0;
  NodeId end = 0;
  std::vector<Carry> carries{};
  SourcePlace place{};
};

/// One vertex or fragment may run this many rounds, of all its loops together. More is an `Error`.
inline constexpr int kMaxLoopRounds = 1 << 16;

/// Something that the source did, in the order in which it happened.
struct Mark {
  enum class Kind {
    Step,
    Branch,
    Lookup,
    Discard,
    Call,  ///< the marks up to its Return are the function's; the place is the caller's
    Return,
    Round,     ///< a round of a loop starts: each has a mark of its own, or a real loop's repeats
    LoopExit,  ///< ends the last Round
  };

  Kind kind;
  /// Of a step or a called function. From a file, a branch or a discard has its condition's text.
  std::string name;
  std::vector<NodeId> nodes;  ///< a step's components; a Lookup node; or the condition
  SourcePlace place;
  NodeId recorded_before;               ///< how many nodes existed by then
  std::optional<NodeId> guard{};        ///< it happened only where this condition holds
  std::optional<std::uint32_t> loop{};  ///< the innermost of `Program::loops` that repeats it
};

struct Program {
  std::vector<Node> nodes;
  /// Vertex stage: the clip position, then the varyings. Fragment stage: the colour.
  std::vector<NodeId> outputs;
  std::optional<NodeId> discard;     ///< true where the fragment is discarded
  std::optional<NodeId> depth;       ///< if the fragment stage writes its own
  std::optional<NodeId> point_size;  ///< in pixels; 1 if the vertex stage writes none
  std::vector<LookupSite> lookups;
  std::vector<Loop> loops;  ///< in the order in which they begin
  std::vector<Mark> marks;
  std::vector<SourcePlace> places;  ///< of each node, from a file; a functor's has none
  /// Whether the nodes' `precision` is the source's word. A functor says nothing of it.
  bool declares_precision = false;
};

int operand_count(Op op);

/// "divide", "sqrt" and so on.
std::string_view name_of(Op op);

/// Calls `visit(operand)` for each, those in a lookup's site too. A Carried's `next` is not one.
/// `ProgramType` is `Program`, whose operands `visit` may then change, or `const Program`.
template <class ProgramType>
void for_each_operand(ProgramType& program, NodeId id, auto&& visit) {
  auto& node = program.nodes[id];
  for (int i = 0; i < operand_count(node.op); ++i) visit(node.operands[i]);
  if (node.op != Op::Lookup) return;
  auto& site = program.lookups[node.index];
  if (site.third) visit(*site.third);
  for (auto& argument : site.arguments) visit(argument);
}

/// Which nodes `roots` depend on. A live Result keeps its loop's ends, and a live Carried its next.
std::vector<bool> live_nodes(const Program& program, const std::vector<NodeId>& roots);

/// Which nodes the stage's results depend on.
std::vector<bool> live_nodes(const Program& program);

/// The number that a node's bits stand for.
double number_in(float bits, NumberKind kind);

}  // namespace plumbline::detail
