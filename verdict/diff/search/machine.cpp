#include "verdict/diff/search/machine.hpp"

#include <algorithm>
#include <bit>
#include <cfloat>
#include <limits>
#include <set>

#include "rasterizer/shader/run_rules.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::diff {
namespace {

constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();
/// 3.14159 is pi, and 0.333333 a third.
constexpr float kConstantDoubt = 2e-6F;
/// A loop that runs longer gives no result. This is far below `kMaxLoopRounds`, to keep searches
/// short.
constexpr int kMostRounds = 1 << 12;

float bits_of(double number, NumberKind kind) {
  if (kind == NumberKind::Float) return static_cast<float>(number);
  return std::bit_cast<float>(static_cast<std::uint32_t>(static_cast<std::int64_t>(number)));
}

double truth(bool holds) { return holds ? 1 : 0; }

}  // namespace

Machine::Machine(const Program& program, bool strict, bool keeps_all)
    : program_(&program),
      strict_(strict),
      values_(program.nodes.size() + 1),
      doubts_(program.nodes.size()),
      next_of_(program.nodes.size()),
      is_in_loop_(program.nodes.size()) {
  const std::vector<bool> live = live_nodes(program);
  for (NodeId id = 0; id < live.size(); ++id) {
    if (!live[id] && !keeps_all) continue;
    steps_.push_back(id);
    const Op op = program.nodes[id].op;
    has_derivatives_ |= op == Op::DerivativeX || op == Op::DerivativeY;
  }
  for (const Loop& loop : program.loops) {
    std::fill(is_in_loop_.begin() + loop.begin, is_in_loop_.begin() + loop.end, 1);
    for (const Loop::Carry& carry : loop.carries) next_of_[carry.carried] = carry.next;
  }
}

void Machine::doubt_what_is_not_in(const Program& other) {
  std::set<float> constants;
  std::set<std::uint32_t> slots;
  for (const Node& node : other.nodes) {
    if (node.op == Op::Uniform) slots.insert(node.index);
    if (node.op == Op::Constant && !std::isnan(node.constant))
      constants.insert(std::abs(node.constant));
  }
  for (const NodeId id : steps_) {
    const Node& node = program_->nodes[id];
    if (node.op == Op::Uniform && node.index < slot::kTextureSizes && !slots.contains(node.index))
      doubts_[id] = FLT_EPSILON;
    if (node.op != Op::Constant || node.kind != NumberKind::Float) continue;
    const bool is_exact = node.constant * 256 == std::floor(node.constant * 256);
    if (!is_exact && !constants.contains(std::abs(node.constant))) doubts_[id] = kConstantDoubt;
  }
}

void Machine::run_beside(const MachineInputs& inputs, int axis) {
  neighbours_[axis].clear();
  beside_ = axis;
  run(inputs);
  beside_ = -1;
}

void Machine::run(const MachineInputs& inputs) {
  given_ = &inputs;
  rounds_ = 0;
  derivatives_met_ = 0;
  run_steps(0);
}

std::size_t Machine::run_steps(std::size_t step) {
  const Node* nodes = program_->nodes.data();
  Noise* noise = given_->noise;
  for (; step < steps_.size(); ++step) {
    const NodeId id = steps_[step];
    const Node& node = nodes[id];
    switch (node.op) {
      case Op::LoopBegin: step = run_loop(step); continue;
      case Op::LoopEnd: return step;
      case Op::Lookup: look_up(id); continue;
      case Op::Texel:
      case Op::Carried:
      case Op::Result: continue;
      default: break;
    }
    double value = value_of(node);
    if (noise != nullptr) {
      const bool rounds = node.kind == NumberKind::Float && static_cast<float>(value) != value;
      const bool is_whole = value == std::floor(value);
      value *= 1 + noise->shake(rounds ? noise->operations : is_whole ? 0 : doubts_[id]);
    }
    values_[id] = value;
  }
  return step;
}

std::size_t Machine::run_loop(std::size_t begin) {
  const std::vector<Node>& nodes = program_->nodes;
  const Loop& loop = program_->loops[nodes[steps_[begin]].index];
  std::vector<double> next;
  for (const Loop::Carry& carry : loop.carries)
    next.push_back(values_[nodes[carry.carried].operands[0]]);
  for (;;) {
    for (std::size_t i = 0; i < next.size(); ++i) values_[loop.carries[i].carried] = next[i];
    const std::size_t end = run_steps(begin + 1);
    const double again = values_[nodes[loop.end].operands[0]];
    for (std::size_t i = 0; i < next.size(); ++i) next[i] = values_[loop.carries[i].next];
    if (again != 0 && !std::isnan(again) && ++rounds_ < kMostRounds) continue;
    for (NodeId id = loop.end + 1; id < nodes.size() && nodes[id].op == Op::Result; ++id)
      values_[id] = again == 0 ? values_[nodes[id].operands[0]] : kUndefined;
    return end;
  }
}

double Machine::value_of(const Node& node) {
  const double a = values_[node.operands[0]];
  const double b = values_[node.operands[1]];
  switch (node.op) {
    case Op::Constant:
      return node.kind == NumberKind::Float ? node.constant : number_in(node.constant, node.kind);
    case Op::Input: return given_->inputs[node.index];
    case Op::Uniform: return given_->uniforms[node.index];
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    case Op::Multiply: return a * b;
    case Op::Narrow: return a;
    case Op::Select: return std::isnan(a) ? a : a != 0 ? b : values_[node.operands[2]];
    case Op::UniformAt:
      return std::isnan(a) ? a : uniform_at(given_->uniforms, bits_of(a, NumberKind::Int));
    case Op::Builtin: return given_->builtins.empty() ? 0 : given_->builtins[node.index];
    case Op::DerivativeX: return derivative(0, a);
    case Op::DerivativeY: return derivative(1, a);
    case Op::And: return a == 0 || b == 0 ? 0 : a * b;
    case Op::Or: return a == 1 || b == 1 ? 1 : a + b;
    default: break;
  }
  if (node.op >= Op::ToInt) return whole_value(node);
  const bool tests_for_nan = node.op == Op::NotEqual && node.operands[0] == node.operands[1];
  if (strict_ && !tests_for_nan && (std::isnan(a) || (node.op >= Op::Add && std::isnan(b))))
    return kUndefined;
  return arithmetic(node.op, a, b);
}

double Machine::arithmetic(Op op, double a, double b) const {
  switch (op) {
    case Op::Negate: return -a;
    case Op::Abs: return std::abs(a);
    case Op::Saturate: return a > 0 ? std::min(a, 1.0) : 0;
    case Op::Sqrt: return std::sqrt(a);
    case Op::Floor: return std::floor(a);
    case Op::Trunc: return std::trunc(a);
    case Op::Round: return std::rint(a);
    case Op::Sin: return std::sin(a);
    case Op::Cos: return std::cos(a);
    case Op::Exp2: return std::exp2(a);
    case Op::Log2: return std::log2(a);
    case Op::Not: return 1 - a;
    case Op::Divide: return strict_ && b == 0 ? kUndefined : a / b;
    case Op::Min: return std::fmin(a, b);
    case Op::Max: return std::fmax(a, b);
    case Op::Fmod: return std::fmod(a, b);
    case Op::Atan2: return strict_ && a == 0 && b == 0 ? kUndefined : std::atan2(a + 0.0, b);
    case Op::Less: return truth(a < b);
    case Op::LessEqual: return truth(a <= b);
    case Op::Greater: return truth(a > b);
    case Op::GreaterEqual: return truth(a >= b);
    case Op::Equal: return truth(a == b);
    default: return truth(a != b);
  }
}

double Machine::whole_value(const Node& node) const {
  std::array<float, 2> bits{};
  for (int i = 0; i < operand_count(node.op); ++i) {
    const double value = values_[node.operands[i]];
    const NumberKind kind = program_->nodes[node.operands[i]].kind;
    if (std::isnan(value) && (strict_ || kind != NumberKind::Float)) return kUndefined;
    bits[i] = bits_of(value, kind);
  }
  return number_in(compute(node.op, bits[0], bits[1]), node.kind);
}

double Machine::derivative(int axis, double value) {
  if (beside_ >= 0) {
    neighbours_[beside_].push_back(value);
    return 0;
  }
  const std::size_t index = derivatives_met_++;
  return index < neighbours_[axis].size() ? neighbours_[axis][index] - value : 0;
}

void Machine::look_up(NodeId id) {
  const Node& node = program_->nodes[id];
  const LookupSite& site = program_->lookups[node.index];
  const std::array<double, 4> color =
      given_->texels({site,
                      {values_[node.operands[0]], values_[node.operands[1]],
                       site.third ? values_[*site.third] : 0},
                      site.arguments.size() == 1 ? values_[site.arguments[0]] : 0});
  std::ranges::copy(color, values_.begin() + id + 1);
  // What stands for the lookup, where values are held against each other.
  values_[id] = color[0] + 2 * color[1] + 3 * color[2] + 5 * color[3];
}

unsigned Machine::operands_used(NodeId id) const {
  const Node& node = program_->nodes[id];
  const double a = values_[node.operands[0]];
  const double b = values_[node.operands[1]];
  if (is_in_loop_[id] == 0) {
    switch (node.op) {
      case Op::Select: return a != 0 ? 0b011 : 0b101;
      case Op::Multiply:
      case Op::And: return (a == 0) == (b == 0) ? 0b11 : a == 0 ? 0b01 : 0b10;
      case Op::Or: return a == b ? 0b11 : a != 0 ? 0b01 : 0b10;
      default: break;
    }
  }
  return (1U << operand_count(node.op)) - 1;
}

void Machine::list_operands(NodeId id, std::vector<NodeId>& operands) const {
  const Node& node = program_->nodes[id];
  operands.clear();
  const unsigned used = operands_used(id);
  for (unsigned i = 0; i < 3; ++i) {
    if ((used >> i & 1) != 0) operands.push_back(node.operands[i]);
  }
  if (node.op == Op::Carried) operands.push_back(next_of_[id]);
  if (node.op == Op::Result)
    operands.push_back(program_->nodes[program_->loops[node.index].end].operands[0]);
  if (node.op != Op::Lookup) return;
  const LookupSite& site = program_->lookups[node.index];
  if (site.third) operands.push_back(*site.third);
  operands.insert(operands.end(), site.arguments.begin(), site.arguments.end());
}

void Machine::spread_back(std::vector<char>& matters) const {
  std::vector<NodeId> operands;
  for (bool went_forward = true; std::exchange(went_forward, false);) {
    for (std::size_t step = steps_.size(); step-- > 0;) {
      const NodeId id = steps_[step];
      if (matters[id] == 0) continue;
      list_operands(id, operands);
      for (const NodeId operand : operands)
        went_forward |= std::exchange(matters[operand], 1) == 0 && operand > id;
    }
  }
}

}  // namespace plumbline::detail::diff
