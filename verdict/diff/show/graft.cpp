#include "verdict/diff/show/graft.hpp"

#include <plumbline/error.hpp>

#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::diff {
namespace {

Program with_uniforms_fixed(Program program, const std::vector<float>& uniforms,
                            std::size_t first_texture) {
  for (Node& node : program.nodes) {
    if (node.op == Op::UniformAt) throw Error("the original's other stage indexes its uniforms");
    if (node.op == Op::Uniform) node = {.constant = uniforms[node.index]};
  }
  for (LookupSite& site : program.lookups)
    site.texture += static_cast<std::uint32_t>(first_texture);
  return program;
}

}  // namespace

void graft_missing_stage(const Harness& harness, const Scene& original_scene, const Draw& original,
                         Draw& port) {
  const ShaderCode& theirs = ShaderCode::of(original.shader);
  ShaderCode code = ShaderCode::of(port.shader);
  const std::vector<float> uniforms = uniform_values(original_scene, original);
  const std::vector<int>& numbers = harness.varying_numbers();
  if (harness.pair().port.has_vertex()) {
    code.fragment = with_uniforms_fixed(theirs.fragment, uniforms, code.textures.size());
    // A varying that the port does not write is 1, which leaves a product as it is.
    std::vector<NodeId> outputs(code.vertex.outputs.begin(), code.vertex.outputs.begin() + 4);
    outputs.resize(4 + theirs.varying_count, static_cast<NodeId>(code.vertex.nodes.size()));
    code.vertex.nodes.push_back({.constant = 1});
    code.vertex.places.push_back({"", 0});
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (numbers[i] >= 0) outputs[4 + numbers[i]] = code.vertex.outputs[4 + i];
    }
    code.vertex.outputs = outputs;
  } else {
    code.vertex = with_uniforms_fixed(theirs.vertex, uniforms, code.textures.size());
    for (Node& node : code.fragment.nodes) {
      if (node.op != Op::Input) continue;
      node = numbers[node.index] < 0
                 ? Node{}
                 : Node{.op = Op::Input, .index = static_cast<std::uint32_t>(numbers[node.index])};
    }
    code.attributes = theirs.attributes;
    port.mesh = original.mesh;
    port.instances = original.instances;
  }
  code.varyings = theirs.varyings;
  code.varying_semantics = theirs.varying_semantics;
  for (TextureInfo texture : theirs.textures) {
    const auto binding = original.textures.find(texture.name);
    texture.name.insert(0, "original:");
    texture.sampler_name.clear();
    texture.is_main = false;
    if (binding != original.textures.end()) port.textures[texture.name] = binding->second;
    code.textures.push_back(texture);
  }
  port.shader = ShaderCode::finish(std::move(code));
}

}  // namespace plumbline::detail::diff
