// What an `IntervalProgram` is made of.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rasterizer/shader/program.hpp"

namespace plumbline::detail::oracle {

/// An index into a run's values: the stage's inputs, one for each `FragmentValue`, one for each
/// node, four for each lookup, and then any that binding adds.
using Register = std::uint32_t;

inline constexpr int kFragmentValueCount = static_cast<int>(FragmentValue::PointV) + 1;

struct IntervalStep {
  enum class Kind : std::uint8_t {
    Plain,
    Multiply,  ///< in the stage's own arithmetic
    Square,
    Sum,         ///< of `operands[1]` terms, from `operands[0]`
    Normalize,   ///< a component divided by its vector's length, and so within [-1, 1]
    FlooredMod,  ///< GLSL's mod, where the source says fmod
    Lerp,        ///< a + (b - a) * t
    Remainder,   ///< x - y * floor(x / y), from x, that product, and y
    Ease,        ///< t t (3 - 2 t), from those two factors and t
    Whole,       ///< an operation on whole numbers
    FloatBits,
    Narrow,
    UniformAt,   ///< `operands[1]` is the distance between the slots
    Lookup,      ///< of the site `operands[0]`; writes four registers
    Derivative,  ///< along x or y, as `op` says
    LoopBegin,   ///< see `LoopSteps`
    Carried,     ///< its first value, its next, and a spare register
    LoopEnd,
    Result,
    Skip,  ///< the next `operands[2]` steps, if one of `operands[1]` needs from `operands[0]` fails
  };

  Kind kind = Kind::Plain;
  Op op = Op::Constant;
  NumberKind number = NumberKind::Float;
  DeclaredPrecision precision = DeclaredPrecision::Full;  ///< only if the profile lowers it
  bool needs_quad = false;  ///< its derivative or its mip level comes from the neighbours
  bool is_in_loop = false;  ///< if so, and it needs the quad, `operands[2]` holds the loop's round
  bool is_read = true;      ///< if not, only that is wanted of it
  NodeId node = 0;
  Register target = 0;
  std::array<Register, 3> operands{};

  Register target_count() const { return kind == Kind::Lookup ? 4 : 1; }
};

/// A loop within a list of steps. Its LoopBegin's operands say how long the three parts are, and
/// its target counts the rounds from 0.
struct LoopSteps {
  explicit LoopSteps(const IntervalStep* begin)
      : carries(begin + 1, begin->operands[0]),
        body(carries.data() + carries.size(), begin->operands[1]),
        results(body.data() + body.size() + 1, begin->operands[2]),
        goes_on(body.data()[body.size()].operands[0]),
        round(begin->target) {}

  const IntervalStep* end() const { return results.data() + results.size(); }

  std::span<const IntervalStep> carries;
  std::span<const IntervalStep> body;
  std::span<const IntervalStep> results;
  Register goes_on;
  Register round;
};

struct SumTerm {
  Register value;
  bool is_negated;
};

/// A condition, and the value that it must have for some steps to matter.
struct StepNeed {
  Register condition;
  bool holds;
};

struct BoundSite {
  const LookupSite* site;
  int axes;  ///< 2 or 3
  std::array<Register, 3> coordinates;
  std::array<Register, 6> arguments;
};

/// What steps point into.
struct StepTables {
  std::vector<SumTerm> terms;
  std::vector<BoundSite> sites;
  std::vector<StepNeed> needs;

  std::span<const SumTerm> terms_of(const IntervalStep& sum) const {
    return std::span(terms).subspan(sum.operands[0], sum.operands[1]);
  }

  /// Calls `visit(register)` for each that the step reads.
  void for_each_input(const IntervalStep& step, auto&& visit) const {
    using Kind = IntervalStep::Kind;
    if (step.kind == Kind::Sum) {
      for (const SumTerm& term : terms_of(step)) visit(term.value);
    } else if (step.kind == Kind::Lookup) {
      const BoundSite& site = sites[step.operands[0]];
      for (int i = 0; i < site.axes; ++i) visit(site.coordinates[i]);
      for (std::size_t i = 0; i < site.site->arguments.size(); ++i) visit(site.arguments[i]);
    } else if (step.kind != Kind::Skip) {
      const int count = step.kind >= Kind::Lerp && step.kind <= Kind::Ease ? 3
                        : step.kind == Kind::Carried                       ? 2
                                                                           : operand_count(step.op);
      for (int i = 0; i < count; ++i) visit(step.operands[i]);
    }
  }
};

}  // namespace plumbline::detail::oracle
