#include "rasterizer/tuned/lane_program.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace plumbline::detail {
namespace {

/// Makes constants of the varyings that are one in the vertex stage. Interpolation keeps such a
/// value exactly, unless it is not finite or is -0.
void propagate_constant_varyings(const Program& vertex, Program& fragment) {
  for (Node& node : fragment.nodes) {
    if (node.op != Op::Input) continue;
    const Node& source = vertex.nodes[vertex.outputs[4 + node.index]];
    const bool negative_zero = source.constant == 0 && std::signbit(source.constant);
    if (source.op == Op::Constant && std::isfinite(source.constant) && !negative_zero)
      node = source;
  }
}

void bypass_multiplications_by_one(Program& program) {
  std::vector<NodeId> same_as(program.nodes.size());
  std::iota(same_as.begin(), same_as.end(), 0);
  for (NodeId id = 0; id < program.nodes.size(); ++id) {
    Node& node = program.nodes[id];
    for (int i = 0; i < operand_count(node.op); ++i) node.operands[i] = same_as[node.operands[i]];
    for (int i = 0; i < 2 && node.op == Op::Multiply; ++i) {
      const Node& factor = program.nodes[node.operands[i]];
      if (factor.op == Op::Constant && factor.constant == 1) same_as[id] = node.operands[1 - i];
    }
  }
  for (NodeId& output : program.outputs) output = same_as[output];
}

/// Leaves a colour's last multiplication to the blender, which has the factors in registers anyway.
void split_final_products(Program& fragment) {
  std::vector<NodeId> factors;
  for (const NodeId output : fragment.outputs) {
    const Node& node = fragment.nodes[output];
    if (node.op != Op::Multiply) return;
    factors.insert(factors.end(), {node.operands[0], node.operands[1]});
  }
  fragment.outputs = factors;
}

class LaneCompiler {
 public:
  explicit LaneCompiler(const Program& program)
      : program_(program),
        live_(live_nodes(program)),
        uses_left_(program.nodes.size()),
        merged_(program.nodes.size()),
        places_(program.nodes.size()) {}

  LaneProgram compile() {
    count_uses();
    for (NodeId id = 0; id < program_.nodes.size(); ++id) {
      if (live_[id]) classify(id);
    }
    for (NodeId id = 0; id < program_.nodes.size(); ++id) {
      const Op op = program_.nodes[id].op;
      if (!live_[id] || places_[id].uniform || merged_[id] || op == Op::Input || op == Op::Texel) {
        continue;
      }
      op == Op::Lookup ? emit_lookup(id) : emit(id);
    }
    for (const NodeId output : program_.outputs) result_.outputs.push_back(in_register(output));
    if (program_.discard) result_.discard = in_register(*program_.discard);
    return std::move(result_);
  }

 private:
  void count_uses() {
    for (NodeId id = 0; id < program_.nodes.size(); ++id) {
      const Node& node = program_.nodes[id];
      for (int i = 0; live_[id] && i < operand_count(node.op); ++i) ++uses_left_[node.operands[i]];
    }
    for (const NodeId output : program_.outputs) ++uses_left_[output];
    if (program_.discard) ++uses_left_[*program_.discard];
  }

  /// Places inputs and uniform nodes, and picks the products to merge into their sums.
  void classify(NodeId id) {
    Node node = program_.nodes[id];
    const auto operands = std::span(node.operands).first(operand_count(node.op));
    const auto varies = [&](NodeId operand) { return !places_[operand].uniform; };
    if (node.op == Op::Input) {
      result_.inputs.push_back(node.index);
      places_[id] = {allocate(), false};
    } else if (node.op == Op::Lookup || std::any_of(operands.begin(), operands.end(), varies)) {
      places_[id].uniform = false;
      const auto product = std::find_if(operands.begin(), operands.end(), [&](NodeId operand) {
        return program_.nodes[operand].op == Op::Multiply && varies(operand) &&
               uses_left_[operand] == 1;
      });
      if (node.op == Op::Add && product != operands.end()) merged_[*product] = true;
    } else {
      for (NodeId& operand : operands) operand = places_[operand].index;
      places_[id].index = static_cast<std::uint32_t>(result_.uniform_nodes.size());
      result_.uniform_nodes.push_back(node);
    }
  }

  void emit(NodeId id) {
    const Node& node = program_.nodes[id];
    Instruction instruction{node.op};
    std::array<NodeId, 3> operands = node.operands;
    int count = operand_count(node.op);
    if (node.op == Op::Add && (merged_[operands[0]] || merged_[operands[1]])) {
      if (!merged_[operands[0]]) std::swap(operands[0], operands[1]);
      const Node& product = program_.nodes[operands[0]];
      operands = {product.operands[0], product.operands[1], operands[1]};
      instruction.multiplies_first = true;
      count = 3;
    }
    for (int i = 0; i < count; ++i) instruction.operands[i] = places_[operands[i]];
    for (int i = 0; i < count; ++i) release(operands[i]);
    instruction.results[0] = places_[id].index = allocate();
    result_.instructions.push_back(instruction);
  }

  void emit_lookup(NodeId id) {
    const Node& node = program_.nodes[id];
    Instruction instruction{Op::Lookup};
    for (int i = 0; i < 2; ++i) instruction.operands[i] = {in_register(node.operands[i]), false};
    // The sampler reads all coordinates before it writes a result, so they may share registers.
    for (int i = 0; i < 2; ++i) release(node.operands[i]);
    for (NodeId channel = 0; channel < 4; ++channel) {  // the Texel nodes follow their Lookup
      instruction.results[channel] = places_[id + 1 + channel].index = allocate();
    }
    result_.instructions.push_back(instruction);
    ++result_.lookup_count;
  }

  Register in_register(NodeId id) {
    if (!places_[id].uniform) return places_[id].index;
    const Register target = allocate();
    result_.instructions.push_back({Op::Constant, false, {places_[id]}, {target}});
    return target;
  }

  Register allocate() {
    if (free_.empty()) return result_.register_count++;
    const Register reused = free_.back();
    free_.pop_back();
    return reused;
  }

  void release(NodeId id) {
    if (--uses_left_[id] == 0 && !places_[id].uniform) free_.push_back(places_[id].index);
  }

  const Program& program_;
  std::vector<bool> live_;
  std::vector<int> uses_left_;
  std::vector<bool> merged_;  ///< a product that its one user computes
  std::vector<LaneOperand> places_;
  std::vector<Register> free_;
  LaneProgram result_;
};

}  // namespace

std::vector<float> LaneProgram::evaluate_uniforms(std::span<const float> slots) const {
  std::vector<float> values(uniform_nodes.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Node& node = uniform_nodes[i];
    const auto& [a, b, c] = node.operands;
    values[i] = node.op == Op::Constant  ? node.constant
                : node.op == Op::Uniform ? slots[node.index]
                                         : compute(node.op, values[a], values[b], values[c]);
  }
  return values;
}

LaneShader make_lane_shader(const Program& vertex, const Program& fragment) {
  LaneShader shader;
  Program late = fragment;
  propagate_constant_varyings(vertex, late);
  bypass_multiplications_by_one(late);
  split_final_products(late);
  shader.fragment = LaneCompiler(late).compile();

  Program early = vertex;
  early.outputs.resize(4);
  for (const std::uint32_t varying : shader.fragment.inputs) {
    early.outputs.push_back(vertex.outputs[4 + varying]);
  }
  bypass_multiplications_by_one(early);
  shader.vertex = LaneCompiler(early).compile();
  return shader;
}

std::shared_ptr<const LaneShaders> make_lane_shaders(const ShaderCode& code) {
  const VaryingModes& modes = code.varying_modes;
  if (!code.plain || code.attributes.size() > 5 || code.textures.size() > 1 ||
      !code.vertex.lookups.empty() || code.fragment.depth ||
      (modes.flat | modes.no_perspective | modes.centroid) != 0) {
    return nullptr;
  }
  for (const Program* program : {&code.vertex, &code.fragment}) {
    for (const Node& node : program->nodes) {
      if (node.op > Op::Select || node.kind != NumberKind::Float) return nullptr;
    }
    for (const LookupSite& site : program->lookups) {
      if (site.kind != LookupKind::Implicit || site.offset != std::array<int, 3>{}) return nullptr;
    }
  }
  return std::make_shared<LaneShaders>(LaneShaders{make_lane_shader(code.vertex, code.fragment)});
}

}  // namespace plumbline::detail
