#include "rasterizer/tuned/draw_setup.hpp"

#include "rasterizer/pixels/texture.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail {
namespace {

LaneTexture lane_texture(const Scene& scene, BoundTexture bound) {
  const ResolvedSampler& sampler = bound.sampler;
  const PackedTexture& packed =
      PreparedTextures::of(bound.texture).packed(texture_use(scene, sampler.filter), sampler);
  const bool is_usual = packed.shape == TextureShape::Flat && !packed.holds_depth &&
                        sampler.wrap[0] == sampler.wrap[1] && sampler.wrap[0] != Wrap::Border &&
                        (packed.level_count == 1 || sampler.filter == Filter::Trilinear);
  return {std::move(bound.texture),      &packed, sampler.wrap, reads_one_texel(sampler.filter),
          blends_levels(sampler.filter), is_usual};
}

}  // namespace

void DrawSetup::set(const Scene& scene, std::size_t index, const FrameInputs& inputs) {
  const Draw& draw = scene.draws[index];
  const ShaderCode& code = ShaderCode::of(draw.shader);
  std::vector<float> values = uniform_values(scene, draw);
  state = draw.state;
  shader = &code.lanes->for_draw(values);
  assembly = Assembly(scene, draw);
  assembly.modes = shader->modes;
  if (scene.image.samples == 1) assembly.modes.centroid = 0;
  sources = bind_inputs(draw);
  evaluate_uniforms(shader->vertex.uniform_nodes, values, vertex_uniforms);
  evaluate_uniforms(shader->fragment.uniform_nodes, values, fragment_uniforms);
  const bool keeps_slots = shader->vertex.indexes_uniforms || shader->fragment.indexes_uniforms;
  slots = keeps_slots ? std::move(values) : std::vector<float>();
  color_space = scene.image.color_space;
  y_runs_up = v_runs_up(scene.convention);

  needs_quads = shader->fragment.takes_derivatives;
  const std::vector<BoundTexture> bound = inputs.textures_of(index);
  textures.assign(code.textures.size(), {});
  for (const LaneProgram* program : {&shader->vertex, &shader->fragment}) {
    for (const LaneLookup& lookup : program->lookups) {
      LaneTexture& texture = textures[lookup.texture];
      if (!texture.owner) texture = lane_texture(scene, bound[lookup.texture]);
      needs_quads |= texture.packed->level_count > 1 &&
                     (lookup.kind == LookupKind::Implicit || lookup.kind == LookupKind::Bias);
    }
  }

  discards = shader->fragment.discard || state.alpha_cutoff > 0 || assembly.alpha_to_coverage;
  uses_stencil = state.stencil.front != StencilFace{} || state.stencil.back != StencilFace{};
  // A centroid goes by the coverage as it was before any test.
  tests_last = (discards && (state.zwrite || uses_stencil)) || shader->fragment.depth ||
               assembly.modes.centroid != 0;
}

}  // namespace plumbline::detail
