#include "verdict/interval/culprit.hpp"

namespace plumbline::detail::oracle {
namespace {

/// A sum or a product of two ranges is only twice as loose as they are.
constexpr double kSuddenGrowth = 2.5;

}  // namespace

NodeId find_culprit(const IntervalProgram& program, Interval* registers, StageHost& host) {
  using Kind = IntervalStep::Kind;
  const std::span<const IntervalStep> steps = program.steps();
  Paths unsplit(0);
  RunState state;
  program.run(steps, registers, unsplit, state, host);

  std::vector<bool> matters(program.registers().size());
  for (const Register output : program.outputs()) {
    if (looseness(registers[output]) > kNotableShare) matters[output] = true;
  }
  NodeId culprit = RunDoubts::kNone;
  NodeId lookup = RunDoubts::kNone;
  for (std::size_t i = steps.size(); i-- > 0;) {
    const IntervalStep* step = &steps[i];
    if (step->kind == Kind::Skip) continue;
    double own = -1;
    for (Register value = step->target; value < step->target + step->target_count(); ++value) {
      if (matters[value]) own = std::max(own, looseness(registers[value]));
    }
    if (own <= 0) continue;
    double inherited = 0;
    const auto read = [&](Register input) {
      matters[input] = true;
      inherited = std::max(inherited, looseness(registers[input]));
    };
    if (step->op == Op::Select && registers[step->operands[0]].is_point()) {
      read(step->operands[registers[step->operands[0]].low != 0 ? 1 : 2]);
    } else if (step->kind == Kind::Carried) {
      read(step->operands[0]);
    } else {
      program.tables().for_each_input(*step, read);
    }
    if (own <= kLooseShare || !(own > kSuddenGrowth * inherited)) continue;
    (step->kind == Kind::Lookup ? lookup : culprit) = step->node;
  }
  return culprit == RunDoubts::kNone && program.is_refined() ? lookup : culprit;
}

}  // namespace plumbline::detail::oracle
