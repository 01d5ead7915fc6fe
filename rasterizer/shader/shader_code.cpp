#include "rasterizer/shader/shader_code.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/shader/uniforms.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"
#include "rasterizer/tuned/lane_shader.hpp"

namespace plumbline::detail {
namespace {

void require_at_most(const ShaderCode& code, std::string_view what, std::size_t count,
                     std::string_view unit, std::size_t most) {
  if (count <= most) return;
  throw Error(fmt::format("shader '{}': {} {} {}; the most is {}", code.info.name, what, count,
                          unit, most));
}

void lay_out_varyings(ShaderCode& code) {
  code.varying_count = 0;
  for (const VaryingInfo& varying : code.varyings) code.varying_count += varying.size;
  require_at_most(code, "its varyings hold", code.varying_count, "numbers", kMaxVaryings);
  VaryingModes& modes = code.varying_modes = {};
  int first = 0;
  for (const VaryingInfo& varying : code.varyings) {
    const std::uint64_t bits = ((std::uint64_t{1} << varying.size) - 1) << first;
    if (varying.interpolation == Interpolation::NoPerspective) modes.no_perspective |= bits;
    if (varying.interpolation == Interpolation::Flat) {
      modes.flat |= bits;
    } else if (varying.centroid) {
      modes.centroid |= bits;
    }
    first += varying.size;
  }
}

void lay_out_parameters(ShaderCode& code) {
  code.parameter_slots = {slot::kParameters};
  for (const ParameterInfo& parameter : code.parameters) {
    code.parameter_slots.push_back(code.parameter_slots.back() + slot_count(parameter));
    require_at_most(code, "its parameters hold", code.parameter_slots.back(), "numbers", kMaxSlots);
  }
}

/// The vertex stage's inputs on which the picture depends.
std::vector<bool> inputs_that_show(const Program& vertex, const Program& fragment, int count) {
  std::vector<NodeId> roots = vertex.outputs;
  if (!fragment.outputs.empty() && !roots.empty()) {
    roots.resize(4);
    const std::vector<bool> live = live_nodes(fragment);
    for (NodeId id = 0; id < live.size(); ++id) {
      const Node& node = fragment.nodes[id];
      if (live[id] && node.op == Op::Input) roots.push_back(vertex.outputs[4 + node.index]);
    }
  }
  if (vertex.point_size) roots.push_back(*vertex.point_size);
  const std::vector<bool> live = live_nodes(vertex, roots);
  std::vector<bool> inputs(count);
  for (NodeId id = 0; id < live.size(); ++id) {
    if (live[id] && vertex.nodes[id].op == Op::Input) inputs[vertex.nodes[id].index] = true;
  }
  return inputs;
}

Program without_lookups(Program program) {
  for (Node& node : program.nodes) {
    if (node.op == Op::Texel) node = {};
  }
  return program;
}

void find_attribute_uses(ShaderCode& code) {
  const std::vector<bool> read = inputs_that_show(code.vertex, code.fragment, code.input_count);
  const std::vector<bool> direct = inputs_that_show(
      without_lookups(code.vertex), without_lookups(code.fragment), code.input_count);
  code.attribute_uses.clear();
  int input = 0;
  for (const AttributeInfo& attribute : code.attributes) {
    AttributeUse& use = code.attribute_uses.emplace_back(AttributeUse::None);
    for (const int end = input + attribute.size; input < end; ++input) {
      if (read[input]) use = std::max(use, AttributeUse::InLookups);
      if (direct[input]) use = AttributeUse::Directly;
    }
  }
  if (!code.plain) return;
  const std::vector<bool> live = live_nodes(code.vertex);  // its first nodes are the inputs
  code.reads_uv1 = live[kFirstUv1Input] || live[kFirstUv1Input + 1];
}

void note_what_is_read(const Program& program, ShaderCode& code) {
  for (const Node& node : program.nodes) {
    const auto index = static_cast<int>(node.index);
    code.reads_extra_uniforms |=
        node.op == Op::UniformAt ||
        (node.op == Op::Uniform && index >= slot::kViewToWorld && index < slot::kParameters);
  }
  for (const LookupSite& site : program.lookups) {
    code.looked_up |= 1U << site.texture;
    const TextureInfo& texture = code.textures[site.texture];
    if (site.kind == LookupKind::Fetch && texture.shape == TextureShape::Cube) {
      throw Error(
          fmt::format("shader '{}': it fetches a texel of {}, but a cube has no texel "
                      "coordinates",
                      code.info.name, texture.name));
    }
  }
}

}  // namespace

Shader ShaderCode::finish(ShaderCode code) {
  const StandardFloats standard_floats;
  require_at_most(code, "it reads", code.textures.size(), "textures", kMaxTextures);
  lay_out_varyings(code);
  lay_out_parameters(code);
  code.input_count = 0;
  for (const AttributeInfo& attribute : code.attributes) code.input_count += attribute.size;
  find_attribute_uses(code);
  code.looked_up = 0;
  note_what_is_read(code.vertex, code);
  note_what_is_read(code.fragment, code);
  const bool has_both_stages = !code.vertex.outputs.empty() && !code.fragment.outputs.empty();
  code.lanes = has_both_stages ? std::make_shared<LaneShaders>(code) : nullptr;
  return Shader(std::make_shared<const ShaderCode>(std::move(code)));
}

}  // namespace plumbline::detail
