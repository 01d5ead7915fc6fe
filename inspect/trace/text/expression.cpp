#include "inspect/trace/text/expression.hpp"

#include <fmt/format.h>

#include <map>

#include "inspect/trace/flow.hpp"

namespace plumbline::detail {
namespace {

constexpr std::size_t kLongestOperand = 36;
constexpr std::size_t kLongestCondition = 400;

/// Higher binds tighter, as in C.
int binding_of(Op op) {
  const std::string_view symbol = infix_symbol(op);
  if (symbol.empty()) return 5;
  if (op == Op::Or || op == Op::And) return op == Op::Or ? 0 : 1;
  if (symbol == "+" || symbol == "-") return 3;
  return symbol == "*" || symbol == "/" || symbol == "%" ? 4 : 2;
}

bool works_on_bits(Op op) { return op >= Op::BitAnd && op <= Op::UintShiftRight; }

/// The name of the number at `index`. A twin's has none.
std::string field_component(std::span<const NumberRun> fields, std::uint32_t index) {
  constexpr int kMatrixSize = 16;
  for (const NumberRun& field : fields) {
    const int offset = static_cast<int>(index) - field.first;
    if (offset < 0 || offset >= field.size) continue;
    if (field.size <= 4) return component_name(field.name, offset, field.size);
    if (field.size != kMatrixSize) return fmt::format("{}[{}]", field.name, offset);
    return fmt::format("{}[{}][{}]", field.name, offset / 4, offset % 4);
  }
  return "...";
}

/// The operand that a node only hands on: to another round, another precision or another kind.
std::optional<int> operand_handed_on(const Program& program, const Node& node) {
  if (node.op == Op::Narrow || node.op == Op::Result || node.op == Op::Reinterpret) return 0;
  const auto is_read = [&](int which) {
    const Node& converted = program.nodes[node.operands[which]];
    const Op source = program.nodes[converted.operands[0]].op;
    return (converted.op == Op::ToInt || converted.op == Op::ToUint) &&
           (source == Op::Uniform || source == Op::Input);
  };
  return node.op == Op::IntAdd && is_read(0) && is_read(1) ? std::optional(0) : std::nullopt;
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
class LatestNames {
 public:
  LatestNames(const Program& program, bool shares_nodes)
      : program_(program), shares_nodes_(shares_nodes), names_(program.nodes.size()) {
    if (!program.loops.empty()) name_carried_values();
  }

  const std::string& operator[](NodeId id) const { return names_[id]; }

  void advance_to(NodeId id) {
    for (; next_ < program_.marks.size() && program_.marks[next_].recorded_before <= id; ++next_) {
      const Mark& mark = program_.marks[next_];
      if (mark.kind != Mark::Kind::Step || is_in_library(mark.place)) continue;
      vectors_[mark.nodes] = mark.name;
      for (std::size_t i = 0; i < mark.nodes.size(); ++i) {
        if (shares_nodes_ && program_.nodes[mark.nodes[i]].op == Op::Constant) continue;
        names_[mark.nodes[i]] = component_name(mark.name, i, mark.nodes.size());
      }
    }
  }

  std::string of_vector(const std::vector<NodeId>& components) const {
    const auto found = vectors_.find(components);
    return found == vectors_.end() ? "..." : found->second;
  }

 private:
  /// Each goes by the first step in its loop that holds its next value, or a choice within that.
  void name_carried_values() {
    std::map<NodeId, std::string> held;
    for (const Mark& mark : program_.marks) {
      for (std::size_t i = 0; mark.kind == Mark::Kind::Step && mark.loop && i < mark.nodes.size();
           ++i) {
        held.try_emplace(mark.nodes[i], component_name(mark.name, i, mark.nodes.size()));
      }
    }
    for (const Loop& loop : program_.loops) {
      for (auto [carried, next] : loop.carries) {
        while (!held.contains(next) && program_.nodes[next].op == Op::Select) {
          const auto [condition, first, second] = program_.nodes[next].operands;
          next = std::max(first, second);
        }
        if (held.contains(next)) names_[carried] = held[next];
      }
    }
  }

  const Program& program_;
  bool shares_nodes_;  ///< a file has one node for each constant, whichever variables hold it
  std::size_t next_ = 0;
  std::vector<std::string> names_;
  std::map<std::vector<NodeId>, std::string> vectors_;
};

class FormulaWriter {
 public:
  FormulaWriter(const Shader& shader, Stage stage)
      : code_(ShaderCode::of(shader)),
        program_(program_of(shader, stage)),
        inputs_(input_fields(shader, stage)),
        uniforms_(uniform_fields(shader)),
        names_(program_, !code_.plain) {}

  std::vector<std::string> write() && {
    for (const Node& node : program_.nodes) {
      names_.advance_to(static_cast<NodeId>(formulas_.size()));
      const std::optional<int> same = operand_handed_on(program_, node);
      outermost_.push_back(same ? outermost_[node.operands[*same]] : node.op);
      formulas_.push_back(same ? name_or_formula(node.operands[*same]) : formula_of(node));
    }
    return std::move(formulas_);
  }

 private:
  std::string name_or_formula(NodeId id) {
    if (names_[id].empty()) return formulas_[id];
    outermost_.back() = Op::Input;
    return names_[id];
  }

  std::string operand_text(const Node& node, int which) const {
    const NodeId id = node.operands[which];
    if (!names_[id].empty()) return names_[id];
    const int binding = binding_of(node.op);
    if (formulas_[id].size() > (binding > 1 ? kLongestOperand : kLongestCondition)) return "...";
    const bool bare = infix_symbol(node.op).empty() && node.op != Op::Negate;
    const int outer = works_on_bits(node.op) ? 5 : binding + (node.op == Op::Negate ? 0 : which);
    const bool loose = binding_of(outermost_[id]) < outer || works_on_bits(outermost_[id]);
    return loose && !bare ? "(" + formulas_[id] + ")" : formulas_[id];
  }

  std::string texel_text(const Node& node) const {
    const LookupSite& site = program_.lookups[program_.nodes[node.operands[0]].index];
    const std::string texture = code_.plain ? "..." : code_.textures[site.texture].name;
    return component_name(fmt::format("sample({})", texture), node.index, 4);
  }

  std::string formula_of(const Node& node) const {
    switch (node.op) {
      case Op::Constant:
        return node.kind == NumberKind::Float
                   ? fmt::format("{}", node.constant)
                   : fmt::format("{}", number_in(node.constant, node.kind));
      case Op::Input: return field_component(inputs_, node.index);
      case Op::Builtin: return field_component(inputs_, code_.varying_count + node.index);
      case Op::Uniform: return field_component(uniforms_, node.index);
      case Op::Texel: return texel_text(node);
      case Op::UniformAt:
      case Op::Carried: return "...";
      default: break;
    }
    if (node.op == Op::Sqrt) {
      const std::vector<NodeId> terms = squared_terms(program_, node.operands[0]);
      if (terms.size() > 1) return fmt::format("length({})", names_.of_vector(terms));
    }
    std::vector<std::string> operands(operand_count(node.op));
    for (int i = 0; i < operand_count(node.op); ++i) operands[i] = operand_text(node, i);
    return operation_text(node.op, operands);
  }

  const ShaderCode& code_;
  const Program& program_;
  std::vector<NumberRun> inputs_;
  std::vector<NumberRun> uniforms_;
  LatestNames names_;
  std::vector<std::string> formulas_;
  std::vector<Op> outermost_;  ///< of each formula
};

}  // namespace

std::string component_name(std::string_view name, std::size_t component, std::size_t size) {
  const bool is_color = name.ends_with("color") || name.ends_with("Color");
  if (size == 1) return std::string(name);
  return fmt::format("{}.{}", name, (is_color ? "rgba" : "xyzw")[component]);
}

std::string_view infix_symbol(Op op) {
  switch (op) {
    case Op::Add:
    case Op::IntAdd: return "+";
    case Op::Subtract:
    case Op::IntSubtract: return "-";
    case Op::Multiply:
    case Op::IntMultiply: return "*";
    case Op::Divide:
    case Op::IntDivide:
    case Op::UintDivide: return "/";
    case Op::IntRemainder:
    case Op::UintRemainder: return "%";
    case Op::Less: return "<";
    case Op::LessEqual: return "<=";
    case Op::Greater: return ">";
    case Op::GreaterEqual: return ">=";
    case Op::Equal: return "==";
    case Op::NotEqual: return "!=";
    case Op::And: return "&&";
    case Op::Or: return "||";
    default: return op >= Op::BitAnd && op <= Op::IntEqual ? name_of(op) : "";
  }
}

std::string operation_text(Op op, std::span<const std::string> operands) {
  if (op == Op::Negate) return "-" + operands[0];
  if (op == Op::Not) return fmt::format("!({})", operands[0]);
  const std::string_view symbol = infix_symbol(op);
  if (symbol.empty()) return fmt::format("{}({})", name_of(op), fmt::join(operands, ", "));
  return fmt::format("{} {} {}", operands[0], symbol, operands[1]);
}

std::vector<std::string> node_formulas(const Shader& shader, Stage stage) {
  return FormulaWriter(shader, stage).write();
}

}  // namespace plumbline::detail
