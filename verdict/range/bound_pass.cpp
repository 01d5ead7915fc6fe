#include "verdict/range/bound_pass.hpp"

#include "rasterizer/shader/uniforms.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"
#include "verdict/range/uniform_ranges.hpp"

namespace plumbline::detail::oracle {
namespace {

/// A vertex is run up to 2 to this power times.
constexpr int kMostVertexForks = 5;

std::vector<Interval> uniforms_of(const Plan& plan, const Pass& pass) {
  std::vector<Interval> uniforms = uniform_ranges(*plan.scene, plan.scene->draws[pass.draw]);
  if (pass.deviation.time) uniforms[slot::kTime] = *pass.deviation.time;
  return uniforms;
}

const MipChain& levels_of(const Plan& plan, const Pass& pass) {
  return PreparedTextures::of(plan.scene->draws[pass.draw].texture)
      .mip_chain({plan.scene->convention, pass.mip_space, pass.state.filter == Filter::Trilinear});
}

}  // namespace

BoundPass::BoundPass(const Plan& plan, const Pass& of_pass)
    : pass(of_pass),
      draw(plan.scene->draws[pass.draw]),
      code(ShaderCode::of(draw.shader)),
      precision(*plan.precision),
      uniforms(uniforms_of(plan, pass)),
      vertex(code.vertex, kVertexInputs, uniforms, precision.vertex, pass.deviation.floors_fmod),
      fragment(code.fragment, code.varying_count, uniforms, precision.fragment,
               pass.deviation.floors_fmod),
      texture(levels_of(plan, pass), pass, precision),
      blend(pass.state.blend, plan.target.color_space, precision) {
  std::size_t number = 0;
  for (const VaryingInfo& varying : code.varyings) {
    for (int i = 0; i < varying.size; ++i) is_color_[number++] = varying.name == "color";
  }
  find_what_positions_read();
}

void BoundPass::find_what_positions_read() {
  const auto add_to_key = [&](double number) {
    position_key_ = hash_in(position_key_, std::bit_cast<std::uint64_t>(number));
  };
  // Only one and the same shader is promised to compute a position in the same way twice.
  position_key_ = hash_in(reinterpret_cast<std::uintptr_t>(&code), pass.deviation.floors_fmod);
  add_to_key(pass.deviation.pixel_shift.x);
  add_to_key(pass.deviation.pixel_shift.y);
  for (const Node& node : nodes_behind(code.vertex, std::span(code.vertex.outputs).first(4))) {
    if (node.op == Op::Input) moves_position_[node.index] = true;
    if (node.op == Op::Uniform) add_to_key(uniforms[node.index].low);
  }
}

std::uint64_t BoundPass::shade_vertex(std::size_t index, std::span<Interval> registers,
                                      std::span<Interval> outputs, RunDoubts& doubts) const {
  const std::array<float, kVertexInputs> inputs = vertex_inputs(*draw.mesh, index);
  std::uint64_t key = position_key_;
  for (int i = 0; i < kVertexInputs; ++i) {
    registers[i] = with_error(Interval::point(inputs[i]), 0, precision.vertex);
    if (moves_position_[i]) key = hash_in(key, std::bit_cast<std::uint32_t>(inputs[i]));
  }
  if (!vertex.run_all(registers.data(), kMostVertexForks, outputs.data(), doubts,
                      [](const IntervalStep& /*lookup*/) {})) {
    for (std::size_t i = 0; i < outputs.size(); ++i) outputs[i] = registers[vertex.outputs()[i]];
  }
  return key;
}

Interval BoundPass::as_varying(int index, const Interval& value) const {
  if (precision.lowp_error == 0) return value;
  return is_color_[index] ? as_lowp(value) : rounded(value, precision.fragment);
}

Interval BoundPass::as_lowp(const Interval& value) const {
  if (precision.lowp_error == 0 || value.is_zero()) return value;
  const Interval held = {std::min(value.low, precision.lowp_largest),
                         std::max(value.high, -precision.lowp_largest), value.nan};
  return rounded(held, precision.fragment).widened(precision.lowp_error);
}

}  // namespace plumbline::detail::oracle
