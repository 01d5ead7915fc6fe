#include "rasterizer/shader/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "rasterizer/shader/uniforms.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"

namespace plumbline::detail {

class Recorder final : public Host<Symbol> {
 public:
  explicit Recorder(std::vector<ParameterInfo>& parameters) : parameters_(parameters) {}

  Symbol add(const Node& node) {
    Symbol symbol;
    symbol.recorder = this;
    symbol.node = static_cast<NodeId>(program_.nodes.size());
    program_.nodes.push_back(node);
    return symbol;
  }

  Symbol source(Op op, std::size_t index) {
    return add({.op = op, .index = static_cast<std::uint32_t>(index)});
  }

  NodeId node_of(Symbol symbol) {
    return symbol.recorder ? symbol.node : add({.constant = symbol.constant}).node;
  }

  void mark(Mark::Kind kind, std::string_view name, std::span<const Symbol> value,
            SourcePlace place) {
    std::vector<NodeId> nodes = nodes_of(value);
    program_.marks.push_back({kind, std::string(name), std::move(nodes), place,
                              static_cast<NodeId>(program_.nodes.size())});
  }

  Program finish(std::span<const Symbol> outputs) {
    program_.outputs = nodes_of(outputs);
    return std::move(program_);
  }

  Vec4<Symbol> parameter(const ParameterDeclaration& declaration) override {
    const std::size_t first_slot = slot::kParameters + 4 * declare(declaration);
    Vec4<Symbol> value;
    for (std::size_t i = 0; i < declaration.default_value.size(); ++i) {
      value[static_cast<int>(i)] = source(Op::Uniform, first_slot + i);
    }
    return value;
  }

  void step(std::string_view name, std::span<const Symbol> value, SourcePlace place) override {
    mark(Mark::Kind::Step, name, value, place);
  }

  Vec4<Symbol> sample(const Vec2<Symbol>& uv, SourcePlace place) override {
    const Symbol lookup = add({.op = Op::Lookup,
                               .operands = {node_of(uv.x), node_of(uv.y)},
                               .index = static_cast<std::uint32_t>(program_.lookups.size())});
    program_.lookups.emplace_back();
    Vec4<Symbol> texel;
    for (int channel = 0; channel < 4; ++channel) {
      texel[channel] = add({Op::Texel, {lookup.node}, static_cast<std::uint32_t>(channel)});
    }
    mark(Mark::Kind::Lookup, {}, {&lookup, 1}, place);
    return texel;
  }

  void discard_if(Symbol condition, SourcePlace place) override {
    mark(Mark::Kind::Discard, {}, {&condition, 1}, place);
    const NodeId node = node_of(condition);
    program_.discard = program_.discard ? add({Op::Or, {*program_.discard, node}}).node : node;
  }

 private:
  std::vector<NodeId> nodes_of(std::span<const Symbol> symbols) {
    std::vector<NodeId> nodes;
    for (const Symbol symbol : symbols) nodes.push_back(node_of(symbol));
    return nodes;
  }

  /// Returns the parameter's index.
  std::size_t declare(const ParameterDeclaration& declaration) {
    std::vector<float> value(declaration.default_value.begin(), declaration.default_value.end());
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      if (parameters_[i].name != declaration.name) continue;
      if (parameters_[i].default_value == value) return i;
      throw Error(fmt::format("two parameters are named '{}', with different defaults or lengths",
                              declaration.name));
    }
    parameters_.push_back(
        {std::string(declaration.name), std::move(value), std::string(declaration.meaning)});
    return parameters_.size() - 1;
  }

  Program program_;
  std::vector<ParameterInfo>& parameters_;
};

template <>
Symbol Symbol::apply(Op op, Symbol a, Symbol b, Symbol c) {
  const std::array<Symbol, 3> operands{a, b, c};
  const auto* variable = std::find_if(operands.begin(), operands.end(),
                                      [](Symbol operand) { return operand.recorder != nullptr; });
  if (variable == operands.end()) return compute(op, a.constant, b.constant, c.constant);
  Node recorded{.op = op};
  for (int i = 0; i < operand_count(op); ++i) {
    recorded.operands[i] = variable->recorder->node_of(operands[i]);
  }
  return variable->recorder->add(recorded);
}

template <>
void Symbol::note_branch(Symbol condition, SourcePlace place) {
  if (condition.recorder) condition.recorder->mark(Mark::Kind::Branch, {}, {&condition, 1}, place);
}

Program record_vertex_stage(const Stages<Symbol>& stages, int varying_count,
                            std::vector<ParameterInfo>& parameters) {
  Recorder recorder(parameters);
  std::array<Symbol, kVertexInputs> inputs;
  for (int i = 0; i < kVertexInputs; ++i) inputs[i] = recorder.source(Op::Input, i);
  Uniforms<Symbol> uniforms(recorder);
  fill_uniforms(uniforms, [&](int slot) { return recorder.source(Op::Uniform, slot); });
  std::vector<Symbol> outputs(4 + varying_count);
  stages.vertex(make_vertex<Symbol>(inputs), uniforms, outputs.data());
  return recorder.finish(outputs);
}

Program record_fragment_stage(const Stages<Symbol>& stages, int varying_count,
                              std::vector<ParameterInfo>& parameters) {
  Recorder recorder(parameters);
  std::vector<Symbol> varyings(varying_count);
  for (int i = 0; i < varying_count; ++i) varyings[i] = recorder.source(Op::Input, i);
  Fragment<Symbol> context(recorder);
  fill_uniforms(context, [&](int slot) { return recorder.source(Op::Uniform, slot); });
  const Vec4<Symbol> color = stages.fragment(varyings.data(), context);
  return recorder.finish(std::array{color.r, color.g, color.b, color.a});
}

}  // namespace plumbline::detail
