#include "rasterizer/shader/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <plumbline/error.hpp>

#include "rasterizer/shader/bindings.hpp"
#include "rasterizer/shader/uniforms.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"

namespace plumbline::detail {

class Recorder final : public Host<Symbol> {
 public:
  Recorder(ShaderCode& code, bool is_vertex) : code_(code), is_vertex_(is_vertex) {}

  Symbol add(const Node& node) {
    Symbol symbol;
    symbol.recorder = this;
    symbol.node = static_cast<NodeId>(program_.nodes.size());
    symbol.kind = node.kind;
    program_.nodes.push_back(node);
    return symbol;
  }

  Symbol source(Op op, std::size_t index) {
    return add({.op = op, .index = static_cast<std::uint32_t>(index)});
  }

  NodeId node_of(Symbol symbol) {
    if (!symbol.recorder) return add({.constant = symbol.constant, .kind = symbol.kind}).node;
    for (const Loop& loop : program_.loops) {
      if (symbol.node <= loop.begin || symbol.node >= loop.end) continue;
      throw Error(fmt::format("{}:{}: a value leaves this loop that is not among its variables",
                              loop.place.file, loop.place.line));
    }
    return symbol.node;
  }

  void mark(Mark::Kind kind, std::string_view name, std::span<const Symbol> value,
            SourcePlace place) {
    std::vector<NodeId> nodes = nodes_of(value);
    program_.marks.push_back({kind, std::string(name), std::move(nodes), place,
                              static_cast<NodeId>(program_.nodes.size())});
    if (!open_loops_.empty()) program_.marks.back().loop = open_loops_.back();
  }

  Program finish(std::span<const Symbol> outputs) {
    program_.outputs = nodes_of(outputs);
    return std::move(program_);
  }

  Vec4<Symbol> parameter(const ParameterDeclaration& declaration) override {
    return sources(Op::Uniform, first_slot(declaration), declaration.default_value.size());
  }

  int first_slot(const ParameterDeclaration& declaration) override {
    std::vector<float> value(declaration.default_value.begin(), declaration.default_value.end());
    int first = slot::kParameters;
    for (const ParameterInfo& known : code_.parameters) {
      if (known.name != declaration.name) {
        first += slot_count(known);
        continue;
      }
      if (known.default_value == value && known.element_size == declaration.element_size) {
        return first;
      }
      throw Error(fmt::format("two parameters are named '{}', with different defaults or lengths",
                              declaration.name));
    }
    code_.parameters.push_back({std::string(declaration.name), std::move(value),
                                std::string(declaration.meaning), declaration.element_size});
    return first;
  }

  Symbol uniform_at(Symbol slot, int stride) override {
    if (!slot.recorder) return source(Op::Uniform, std::bit_cast<std::uint32_t>(slot.constant));
    return add({Op::UniformAt, {node_of(slot)}, static_cast<std::uint32_t>(stride)});
  }

  Symbol extra_uniform(ExtraUniform which, int component) override {
    return source(Op::Uniform, slot_of(which) + component);
  }

  Vec4<Symbol> attribute(std::string_view name, int size) override {
    if (!is_vertex_)
      throw Error(fmt::format("only a vertex functor can read attribute '{}'", name));
    int first = 0;
    for (const AttributeInfo& known : code_.attributes) {
      if (known.name == name && known.size == size) return sources(Op::Input, first, size);
      first += known.size;
    }
    code_.attributes.push_back(functor_attribute(name, size));
    return sources(Op::Input, first, size);
  }

  void step(std::string_view name, std::span<const Symbol> value, SourcePlace place) override {
    mark(Mark::Kind::Step, name, value, place);
  }

  Vec4<Symbol> sample(const Vec2<Symbol>& uv, SourcePlace place) override {
    return look_up({kMainTexture.name},
                   {LookupKind::Implicit, std::array{uv.x, uv.y}, {}, {}, place});
  }

  Vec4<Symbol> look_up(const TextureDeclaration& texture, const LookupCall<Symbol>& call) override {
    const std::vector<NodeId> at = nodes_of(call.coordinates);
    LookupSite site{declare(texture), call.kind, {}, nodes_of(call.arguments), call.offset};
    if (at.size() == 3) site.third = at[2];
    const Symbol lookup =
        add({Op::Lookup, {at[0], at[1]}, static_cast<std::uint32_t>(program_.lookups.size())});
    program_.lookups.push_back(std::move(site));
    Vec4<Symbol> texel;
    for (int channel = 0; channel < 4; ++channel) {
      texel[channel] = add({Op::Texel, {lookup.node}, static_cast<std::uint32_t>(channel)});
    }
    mark(Mark::Kind::Lookup, {}, {&lookup, 1}, call.place);
    return texel;
  }

  Vec4<Symbol> texture_size(const TextureDeclaration& texture) override {
    return sources(Op::Uniform, slot::kTextureSizes + 4 * declare(texture), 4);
  }

  Symbol builtin(FragmentValue which) override {
    return source(Op::Builtin, static_cast<std::size_t>(which));
  }

  Symbol derivative(Op op, Symbol value) override { return add({op, {node_of(value)}}); }

  void discard_if(Symbol condition, SourcePlace place) override {
    require_outside_loops("discard_if");
    mark(Mark::Kind::Discard, {}, {&condition, 1}, place);
    const NodeId node = node_of(condition);
    program_.discard = program_.discard ? add({Op::Or, {*program_.discard, node}}).node : node;
  }

  void write_depth(Symbol depth) override {
    require_outside_loops("write_depth");
    program_.depth = node_of(depth);
  }

  void write_point_size(Symbol size) override {
    if (!is_vertex_) throw Error("only a vertex functor can call write_point_size");
    require_outside_loops("write_point_size");
    program_.point_size = node_of(size);
  }

  void begin_loop(std::span<Symbol* const> variables, SourcePlace place) override {
    const std::vector<NodeId> first = nodes_of(variables);
    const auto index = static_cast<std::uint32_t>(program_.loops.size());
    Loop loop{.begin = source(Op::LoopBegin, index).node, .place = place};
    for (std::size_t i = 0; i < variables.size(); ++i) {
      *variables[i] = add({Op::Carried, {first[i]}, index, 0, variables[i]->kind});
      loop.carries.push_back({variables[i]->node, 0});
    }
    program_.loops.push_back(std::move(loop));
    open_loops_.push_back(index);
    mark(Mark::Kind::Round, {}, {}, place);
  }

  bool end_round(std::span<Symbol* const> variables, Symbol goes_on) override {
    const std::vector<NodeId> next = nodes_of(variables);
    const std::uint32_t index = open_loops_.back();
    Loop& loop = program_.loops[index];
    loop.end = add({Op::LoopEnd, {node_of(goes_on)}, index}).node;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      loop.carries[i].next = next[i];
      *variables[i] = add({Op::Result, {next[i]}, index, 0, variables[i]->kind});
    }
    open_loops_.pop_back();
    mark(Mark::Kind::LoopExit, {}, {}, loop.place);
    return false;
  }

 private:
  std::vector<NodeId> nodes_of(std::span<const Symbol> symbols) {
    std::vector<NodeId> nodes;
    for (const Symbol symbol : symbols) nodes.push_back(node_of(symbol));
    return nodes;
  }

  std::vector<NodeId> nodes_of(std::span<Symbol* const> symbols) {
    std::vector<NodeId> nodes;
    for (const Symbol* symbol : symbols) nodes.push_back(node_of(*symbol));
    return nodes;
  }

  Vec4<Symbol> sources(Op op, std::size_t first, std::size_t count) {
    Vec4<Symbol> value;
    for (std::size_t i = 0; i < count; ++i) value[static_cast<int>(i)] = source(op, first + i);
    return value;
  }

  void require_outside_loops(std::string_view function) const {
    if (open_loops_.empty()) return;
    const SourcePlace place = program_.loops[open_loops_.back()].place;
    throw Error(
        fmt::format("{}:{}: this loop calls {}; keep the value in one of its variables, "
                    "and call that after it",
                    place.file, place.line, function));
  }

  /// Returns the texture's index.
  std::uint32_t declare(const TextureDeclaration& texture) {
    const auto known = std::ranges::find(code_.textures, texture.name, &TextureInfo::name);
    const auto index = static_cast<std::uint32_t>(known - code_.textures.begin());
    if (texture.source == TextureSource::Scene ||
        (texture.source != TextureSource::Image && texture.shape != TextureShape::Flat)) {
      throw Error(
          fmt::format("texture '{}' cannot have that source: a Texture2D may read Depth or "
                      "Color, and only a draw can name a scene",
                      texture.name));
    }
    if (known == code_.textures.end()) {
      code_.textures.push_back({.name = std::string(texture.name),
                                .shape = texture.shape,
                                .sampler = texture.sampler,
                                .source = texture.source});
    } else if (known->shape != texture.shape || known->sampler != texture.sampler ||
               known->source != texture.source) {
      throw Error(fmt::format("two different textures are named '{}'", texture.name));
    }
    return index;
  }

  ShaderCode& code_;
  bool is_vertex_;
  Program program_;
  std::vector<std::uint32_t> open_loops_;
};

template <>
Symbol Symbol::apply_as(NumberKind result_kind, Op op, Symbol a, Symbol b, Symbol c) {
  const std::array<Symbol, 3> operands{a, b, c};
  const auto* variable = std::find_if(operands.begin(), operands.end(),
                                      [](Symbol operand) { return operand.recorder != nullptr; });
  if (variable == operands.end()) {
    Symbol folded = compute(op, a.constant, b.constant, c.constant);
    folded.kind = result_kind;
    return folded;
  }
  Node recorded{.op = op, .kind = result_kind};
  for (int i = 0; i < operand_count(op); ++i) {
    recorded.operands[i] = variable->recorder->node_of(operands[i]);
  }
  return variable->recorder->add(recorded);
}

template <>
Symbol Symbol::apply(Op op, Symbol a, Symbol b, Symbol c) {
  return apply_as(NumberKind::Float, op, a, b, c);
}

template <>
void Symbol::note_branch(Symbol condition, SourcePlace place) {
  if (condition.recorder) condition.recorder->mark(Mark::Kind::Branch, {}, {&condition, 1}, place);
}

namespace {

Program record_vertex_stage(const Stages<Symbol>& stages, int varying_count, ShaderCode& code) {
  Recorder recorder(code, true);
  std::array<Symbol, kVertexInputs> inputs;
  for (int i = 0; i < kVertexInputs; ++i) inputs[i] = recorder.source(Op::Input, i);
  Uniforms<Symbol> uniforms(recorder);
  fill_uniforms(uniforms, [&](int slot) { return recorder.source(Op::Uniform, slot); });
  std::vector<Symbol> outputs(4 + varying_count);
  stages.vertex(make_vertex<Symbol>(inputs), uniforms, outputs.data());
  return recorder.finish(outputs);
}

Program record_fragment_stage(const Stages<Symbol>& stages, int varying_count, ShaderCode& code) {
  Recorder recorder(code, false);
  std::vector<Symbol> varyings(varying_count);
  for (int i = 0; i < varying_count; ++i) varyings[i] = recorder.source(Op::Input, i);
  Fragment<Symbol> context(recorder);
  fill_uniforms(context, [&](int slot) { return recorder.source(Op::Uniform, slot); });
  const Vec4<Symbol> color = stages.fragment(varyings.data(), context);
  return recorder.finish(std::array{color.r, color.g, color.b, color.a});
}

}  // namespace

void record_stages(const Stages<Symbol>& stages, int varying_count, ShaderCode& code) {
  code.vertex = record_vertex_stage(stages, varying_count, code);
  code.fragment = record_fragment_stage(stages, varying_count, code);
}

}  // namespace plumbline::detail
