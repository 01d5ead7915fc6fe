#include "verdict/range/bound_pass.hpp"

#include <functional>

#include "verdict/interval/culprit.hpp"
#include "verdict/interval/whole.hpp"
#include "verdict/range/uniform_ranges.hpp"

namespace plumbline::detail::oracle {
namespace {

/// A vertex is run up to 2 to this power times.
constexpr int kMostVertexForks = 5;

UniformRanges uniforms_of(const Plan& plan, const Pass& pass) {
  UniformRanges uniforms = uniform_ranges(*plan.scene, plan.scene->draws[pass.draw]);
  if (pass.deviation.time) uniforms.built_in[slot::kTime] = *pass.deviation.time;
  return uniforms;
}

std::vector<TextureRange> texture_ranges(const Plan& plan, const Pass& pass, std::size_t count) {
  const auto [first, second] = pass.deviation.swapped_textures;
  std::vector<TextureRange> textures;
  textures.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    textures.emplace_back(plan, pass, i == first ? second : i == second ? first : i);
  }
  return textures;
}

class VertexHost final : public StageHost {
 public:
  explicit VertexHost(const BoundPass& pass) : pass_(pass) {}

  void run(const IntervalStep& step, Interval* registers) override {
    const BoundSite& site = pass_.vertex.tables().sites[step.operands[0]];
    pass_.look_up(site, registers, pass_.level_from_arguments(site, registers),
                  registers + step.target);
  }

 private:
  const BoundPass& pass_;
};

Interval one_minus(const Interval& value) { return {1 - value.high, 1 - value.low, value.nan}; }

}  // namespace

BoundPass::BoundPass(const Plan& plan, const Pass& of_pass)
    : pass(of_pass),
      draw(plan.scene->draws[pass.draw]),
      code(ShaderCode::of(draw.shader)),
      precision(*plan.precision),
      assembly(*plan.scene, draw),
      v_runs_up(detail::v_runs_up(plan.scene->convention)),
      lowers_fragments(precision.lowp_error > 0 && !code.fragment.declares_precision),
      uniforms(uniforms_of(plan, pass)),
      textures(texture_ranges(plan, pass, code.textures.size())),
      vertex(code.vertex, binding_for(false)),
      fragment(code.fragment, binding_for(true)),
      blend(pass.state, plan.target.color_space, precision),
      sources_(bind_inputs(draw)),
      has_lookup_mistake_(pass.deviation.texel_shift != glm::dvec2(0.0) || pass.deviation.flips_u ||
                          pass.deviation.flips_v || pass.deviation.flips_drawn_v ||
                          pass.deviation.swaps_texel_red_blue) {
  std::size_t number = 0;
  for (const VaryingInfo& varying : code.varyings) {
    for (int i = 0; i < varying.size; ++i) is_color_[number++] = varying.name == "color";
  }
  find_what_positions_read();
}

StageBinding BoundPass::binding_for(bool is_fragment) const {
  StageBinding binding = {.uniforms = uniforms,
                          .precision = precision,
                          .input_count = is_fragment ? code.varying_count : code.input_count,
                          .is_fragment = is_fragment,
                          .wants_point_size = !is_fragment && assembly.points,
                          .floors_fmod = pass.deviation.floors_fmod};
  for (std::size_t i = 0; i < textures.size(); ++i)
    binding.has_levels[i] = textures[i].has_levels();
  return binding;
}

// Only one and the same shader is promised to compute a position in the same way twice. The passes
// of one file count as that where they compute it by the same steps.
void BoundPass::find_what_positions_read() {
  const Program& program = code.vertex;
  const auto bits = [](double number) { return std::bit_cast<std::uint64_t>(number); };
  std::vector<NodeId> roots(program.outputs.begin(), program.outputs.begin() + 4);
  if (assembly.points && program.point_size) roots.push_back(*program.point_size);
  const std::vector<bool> live = live_nodes(program, roots);
  std::vector<std::uint64_t> hashes(live.size());
  std::uint64_t all_steps = 0;  // in any order, and with what loops carry
  for (NodeId id = 0; id < live.size(); ++id) {
    if (!live[id]) continue;
    const Node& node = program.nodes[id];
    std::uint64_t own = std::bit_cast<std::uint32_t>(node.constant);
    if (node.op == Op::Input) {
      own = position_inputs_.size();
      position_inputs_.push_back(node.index);
    }
    if (node.op == Op::Uniform) own = bits(uniforms.at(node.index).low);
    if (node.op == Op::Texel) own = node.index;
    if (node.op == Op::Lookup || node.op == Op::UniformAt) own = pass.draw;
    std::uint64_t& hash = hashes[id] =
        hash_in(own, static_cast<unsigned>(node.op) << 8 | static_cast<unsigned>(node.precision));
    for_each_operand(program, id, [&](NodeId operand) { hash = hash_in(hash, hashes[operand]); });
    all_steps += hash;
  }
  position_key_ = code.sources.empty() ? reinterpret_cast<std::uintptr_t>(&code)
                                       : std::hash<std::string>()(code.sources[0]->name);
  for (const NodeId root : roots) position_key_ = hash_in(position_key_, hashes[root]);
  for (const std::uint64_t part :
       {all_steps, std::uint64_t{pass.deviation.floors_fmod}, bits(pass.deviation.pixel_shift.x),
        bits(pass.deviation.pixel_shift.y)}) {
    position_key_ = hash_in(position_key_, part);
  }
}

std::uint64_t BoundPass::shade_vertex(std::size_t index, std::size_t instance,
                                      std::span<Interval> registers, std::span<Interval> outputs,
                                      RunDoubts& doubts) const {
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    registers[i] =
        with_error(Interval::point(sources_[i].at(index, instance)), 0, precision.vertex);
  }
  std::uint64_t key = position_key_;
  for (const std::uint32_t input : position_inputs_) {
    key = hash_in(key, std::bit_cast<std::uint32_t>(sources_[input].at(index, instance)));
  }
  VertexHost host(*this);
  if (!vertex.run_all(registers.data(), kMostVertexForks, outputs.data(), doubts, host)) {
    for (std::size_t i = 0; i < outputs.size(); ++i) outputs[i] = registers[vertex.outputs()[i]];
  }
  return key;
}

NodeId BoundPass::vertex_culprit(std::span<Interval> registers) const {
  VertexHost host(*this);
  return find_culprit(vertex, registers.data(), host);
}

Interval BoundPass::level_from_arguments(const BoundSite& site, const Interval* registers) const {
  const auto argument = [&](int i) -> const Interval& { return registers[site.arguments[i]]; };
  switch (site.site->kind) {
    case LookupSite::Kind::Implicit: return {};
    case LookupSite::Kind::Fetch: return wrapped_to(NumberKind::Int, argument(0));
    case LookupSite::Kind::Gradients: {
      CoordinateSteps steps;
      for (int i = 0; i < 2 * site.axes; ++i) steps[i / site.axes][i % site.axes] = argument(i);
      return textures[site.site->texture].level_of_detail(coordinates_of(site, registers), steps);
    }
    default: break;
  }
  if (argument(0).nan) return Interval::anything();
  // It may be rounded either way to the fraction bits that there are.
  const double step = precision.level_step;
  return {std::floor(argument(0).low / step) * step, std::ceil(argument(0).high / step) * step};
}

void BoundPass::look_up_mistakenly(const BoundSite& site, const TexelRequest& request,
                                   const Interval& level, Interval* result) const {
  const Deviation& deviation = pass.deviation;
  const TextureRange& texture = textures[site.site->texture];
  Coordinates at = request.at();
  if (texture.is_image() && !texture.is_cube()) {
    const glm::dvec2 shift = deviation.texel_shift / texture.size();
    at[0] = (deviation.flips_u ? one_minus(at[0]) : at[0]) + Interval::point(shift.x);
    at[1] = (deviation.flips_v ? one_minus(at[1]) : at[1]) + Interval::point(shift.y);
  }
  if (!texture.is_image() && deviation.flips_drawn_v) at[1] = one_minus(at[1]);
  texture.look_up({at[0], at[1], at[2], request.offset}, level, result);
  if (deviation.swaps_texel_red_blue && texture.is_image()) std::swap(result[0], result[2]);
}

Interval BoundPass::as_varying(int index, const Interval& value) const {
  if (!lowers_fragments) return value;
  return is_color_[index] ? as_lowp(value) : rounded(value, precision.fragment);
}

}  // namespace plumbline::detail::oracle
