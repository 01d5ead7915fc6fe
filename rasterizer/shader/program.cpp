#include "rasterizer/shader/program.hpp"

#include "rasterizer/names.hpp"

namespace plumbline::detail {

int operand_count(Op op) {
  if (op == Op::Select) return 3;
  if (op == Op::Lookup || op >= Op::Add) return 2;
  return op >= Op::Texel ? 1 : 0;
}

std::string_view name_of(Op op) {
  static constexpr auto kNames =
      word_list("constant", "input", "uniform", "lookup", "texel", "negate", "abs", "saturate",
                "sqrt", "floor", "trunc", "round", "sin", "cos", "exp2", "log2", "not", "add",
                "subtract", "multiply", "divide", "min", "max", "fmod", "atan2", "<", "<=", ">",
                ">=", "==", "!=", "and", "or", "select");
  static_assert(kNames.size() == static_cast<std::size_t>(Op::Select) + 1);
  return kNames[static_cast<std::size_t>(op)];
}

std::vector<bool> live_nodes(const Program& program) {
  std::vector<bool> live(program.nodes.size());
  for (const NodeId output : program.outputs) live[output] = true;
  if (program.discard) live[*program.discard] = true;
  for (std::size_t id = program.nodes.size(); id-- > 0;) {
    if (!live[id]) continue;
    const Node& node = program.nodes[id];
    for (int i = 0; i < operand_count(node.op); ++i) live[node.operands[i]] = true;
  }
  return live;
}

}  // namespace plumbline::detail
