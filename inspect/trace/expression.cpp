#include "inspect/trace/expression.hpp"

#include <fmt/format.h>

#include <map>

namespace plumbline::detail {
namespace {

constexpr std::size_t kLongestOperand = 36;

/// Higher binds tighter, as in C.
int binding_of(Op op) {
  if (op == Op::Or) return 0;
  if (op == Op::And) return 1;
  if (op == Op::Add || op == Op::Subtract) return 3;
  if (op == Op::Multiply || op == Op::Divide) return 4;
  return infix_symbol(op).empty() ? 5 : 2;
}

std::string field_component(std::span<const NumberRun> fields, std::uint32_t index) {
  constexpr int kMatrixSize = 16;
  for (const NumberRun& field : fields) {
    const int offset = static_cast<int>(index) - field.first;
    if (offset < 0 || offset >= field.size) continue;
    if (field.size != kMatrixSize) return component_name(field.name, offset, field.size);
    return fmt::format("{}[{}][{}]", field.name, offset / 4, offset % 4);
  }
  return "...";
}

/// The numbers whose squares `id` adds up, in the order of `dot`. Empty if it is no such sum.
std::vector<NodeId> squared_terms(const Program& program, NodeId id) {
  std::vector<NodeId> terms;
  for (;; id = program.nodes[id].operands[0]) {
    const bool is_sum = program.nodes[id].op == Op::Add;
    const Node& term = program.nodes[is_sum ? program.nodes[id].operands[1] : id];
    if (term.op != Op::Multiply || term.operands[0] != term.operands[1]) return {};
    terms.insert(terms.begin(), term.operands[0]);
    if (!is_sum) return terms;
  }
}

/// The latest step that has held each node, as a program is read from its start.
class StepNames {
 public:
  explicit StepNames(const Program& program) : program_(program), names_(program.nodes.size()) {}

  const std::string& operator[](NodeId id) const { return names_[id]; }

  void advance_to(NodeId id) {
    for (; next_ < program_.marks.size() && program_.marks[next_].recorded_before <= id; ++next_) {
      const Mark& mark = program_.marks[next_];
      if (mark.kind != Mark::Kind::Step) continue;
      vectors_[mark.nodes] = mark.name;
      for (std::size_t i = 0; i < mark.nodes.size(); ++i) {
        names_[mark.nodes[i]] = component_name(mark.name, i, mark.nodes.size());
      }
    }
  }

  std::string of_vector(const std::vector<NodeId>& components) const {
    const auto found = vectors_.find(components);
    return found == vectors_.end() ? "..." : found->second;
  }

 private:
  const Program& program_;
  std::size_t next_ = 0;
  std::vector<std::string> names_;
  std::map<std::vector<NodeId>, std::string> vectors_;
};

}  // namespace

std::string component_name(std::string_view name, std::size_t component, std::size_t size) {
  const bool is_color = name.ends_with("color") || name.ends_with("Color");
  if (size == 1) return std::string(name);
  return fmt::format("{}.{}", name, (is_color ? "rgba" : "xyzw")[component]);
}

std::string_view infix_symbol(Op op) {
  switch (op) {
    case Op::Add: return "+";
    case Op::Subtract: return "-";
    case Op::Multiply: return "*";
    case Op::Divide: return "/";
    case Op::Less: return "<";
    case Op::LessEqual: return "<=";
    case Op::Greater: return ">";
    case Op::GreaterEqual: return ">=";
    case Op::Equal: return "==";
    case Op::NotEqual: return "!=";
    case Op::And: return "&&";
    case Op::Or: return "||";
    default: return {};
  }
}

std::string operation_text(Op op, std::span<const std::string> operands) {
  if (op == Op::Negate) return "-" + operands[0];
  if (op == Op::Not) return fmt::format("!({})", operands[0]);
  const std::string_view symbol = infix_symbol(op);
  if (symbol.empty()) return fmt::format("{}({})", name_of(op), fmt::join(operands, ", "));
  return fmt::format("{} {} {}", operands[0], symbol, operands[1]);
}

std::vector<std::string> node_formulas(const Program& program, std::span<const NumberRun> inputs,
                                       std::span<const NumberRun> uniforms) {
  StepNames names(program);
  std::vector<std::string> formulas;
  const auto operand_text = [&](const Node& node, int which) -> std::string {
    const NodeId id = node.operands[which];
    if (!names[id].empty()) return names[id];
    if (formulas[id].size() > kLongestOperand && binding_of(node.op) > 1) return "...";
    const bool bare = infix_symbol(node.op).empty() && node.op != Op::Negate;
    const int outer = node.op == Op::Negate ? binding_of(node.op) : binding_of(node.op) + which;
    const bool loose = !bare && binding_of(program.nodes[id].op) < outer;
    return loose ? "(" + formulas[id] + ")" : formulas[id];
  };
  const auto formula_of = [&](const Node& node) {
    if (node.op == Op::Constant) return fmt::format("{}", node.constant);
    if (node.op == Op::Input) return field_component(inputs, node.index);
    if (node.op == Op::Uniform) return field_component(uniforms, node.index);
    if (node.op == Op::Texel) return component_name("sample(...)", node.index, 4);
    if (node.op == Op::Sqrt) {
      const std::vector<NodeId> terms = squared_terms(program, node.operands[0]);
      if (terms.size() > 1) return fmt::format("length({})", names.of_vector(terms));
    }
    std::vector<std::string> operands(operand_count(node.op));
    for (int i = 0; i < operand_count(node.op); ++i) operands[i] = operand_text(node, i);
    return operation_text(node.op, operands);
  };
  for (const Node& node : program.nodes) {
    names.advance_to(static_cast<NodeId>(formulas.size()));
    formulas.push_back(formula_of(node));
  }
  return formulas;
}

}  // namespace plumbline::detail
