#include "rasterizer/shader/program.hpp"

#include <bit>

#include "rasterizer/names.hpp"

namespace plumbline::detail {

int operand_count(Op op) {
  if (op == Op::Select) return 3;
  if (op == Op::Lookup || (op >= Op::Add && op <= Op::Or)) return 2;
  if (op >= Op::IntAdd && op <= Op::IntEqual) return 2;
  return op < Op::Texel || op == Op::Builtin || op == Op::LoopBegin ? 0 : 1;
}

std::string_view name_of(Op op) {
  static constexpr auto kNames =
      word_list("constant", "input", "uniform", "lookup", "texel", "negate", "abs", "saturate",
                "sqrt", "floor", "trunc", "round", "sin", "cos", "exp2", "log2", "not", "add",
                "subtract", "multiply", "divide", "min", "max", "fmod", "atan2", "<", "<=", ">",
                ">=", "==", "!=", "and", "or", "select", "int", "uint", "float", "float",
                "reinterpret", "add", "subtract", "multiply", "divide", "divide", "remainder",
                "remainder", "&", "|", "^", "<<", ">>", ">>", "<", "<", "==", "narrow", "builtin",
                "uniform", "ddx", "ddy", "loop", "carried", "loop end", "loop result");
  static_assert(kNames.size() == static_cast<std::size_t>(Op::Result) + 1);
  return kNames[static_cast<std::size_t>(op)];
}

std::vector<bool> live_nodes(const Program& program, const std::vector<NodeId>& roots) {
  std::vector<NodeId> next_of(program.loops.empty() ? 0 : program.nodes.size());
  for (const Loop& loop : program.loops) {
    for (const Loop::Carry& carry : loop.carries) next_of[carry.carried] = carry.next;
  }
  std::vector<bool> live(program.nodes.size());
  std::vector<NodeId> pending;
  const auto reach = [&](NodeId id) {
    if (!live[id]) pending.push_back(id);
    live[id] = true;
  };
  for (const NodeId root : roots) reach(root);
  while (!pending.empty()) {
    const NodeId id = pending.back();
    pending.pop_back();
    for_each_operand(program, id, reach);
    const Node& node = program.nodes[id];
    if (node.op == Op::Carried) reach(next_of[id]);
    if (node.op == Op::Carried || node.op == Op::Result) {
      reach(program.loops[node.index].begin);
      reach(program.loops[node.index].end);
    }
  }
  return live;
}

std::vector<bool> live_nodes(const Program& program) {
  std::vector<NodeId> roots = program.outputs;
  for (const auto& result : {program.discard, program.depth, program.point_size}) {
    if (result) roots.push_back(*result);
  }
  return live_nodes(program, roots);
}

double number_in(float bits, NumberKind kind) {
  if (kind == NumberKind::Int) return std::bit_cast<std::int32_t>(bits);
  if (kind == NumberKind::Uint) return std::bit_cast<std::uint32_t>(bits);
  return bits;
}

}  // namespace plumbline::detail
