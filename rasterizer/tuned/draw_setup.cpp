#include "rasterizer/tuned/draw_setup.hpp"

#include "rasterizer/pixels/texture.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail {
namespace {

LaneTexture lane_texture(const Scene& scene, const BoundTexture& bound) {
  const ResolvedSampler& sampler = bound.sampler;
  const PackedTexture& packed =
      PreparedTextures::of(bound.texture).packed(texture_use(scene, sampler.filter), sampler);
  const bool is_usual = packed.shape == TextureShape::Flat && !packed.holds_depth &&
                        sampler.wrap[0] == sampler.wrap[1] && sampler.wrap[0] != Wrap::Border &&
                        (packed.level_count == 1 || sampler.filter == Filter::Trilinear);
  return {&packed, sampler.wrap, reads_one_texel(sampler.filter), blends_levels(sampler.filter),
          is_usual};
}

void set_up_textures(const Scene& scene, const FrameInputs& inputs, std::size_t index,
                     DrawSetup& setup, std::vector<Texture>& kept) {
  setup.needs_quads = setup.shader->fragment.takes_derivatives;
  setup.textures.assign(ShaderCode::of(scene.draws[index].shader).textures.size(), {});
  for (const LaneProgram* program : {&setup.shader->vertex, &setup.shader->fragment}) {
    for (const LaneLookup& lookup : program->lookups) {
      LaneTexture& texture = setup.textures[lookup.texture];
      if (texture.packed == nullptr) {
        BoundTexture bound = inputs.texture_of(index, lookup.texture);
        texture = lane_texture(scene, bound);
        kept.push_back(std::move(bound.texture));
      }
      setup.needs_quads |= texture.packed->level_count > 1 &&
                           (lookup.kind == LookupKind::Implicit || lookup.kind == LookupKind::Bias);
    }
  }
}

/// For two draws of one shader.
bool read_the_same_images(const Draw& a, const Draw& b) {
  return a.textures.empty() && b.textures.empty() &&
         &PreparedTextures::of(a.texture) == &PreparedTextures::of(b.texture) &&
         a.state.filter == b.state.filter && a.state.wrap == b.state.wrap &&
         !reads_drawn_textures(a);
}

BlendKernel kernel_for(const Blend& blend) {
  if (blend == Blend{}) return BlendKernel::Replace;
  if (blend == Blend{{BlendFactor::One, BlendFactor::One}}) return BlendKernel::Add;
  const bool is_over = blend == Blend{{BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha}};
  return is_over ? BlendKernel::Over : BlendKernel::General;
}

void set_up_state(const Scene& scene, const Draw& draw, DrawSetup& setup) {
  const DrawState& state = setup.state = draw.state;
  const LaneProgram& fragment = setup.shader->fragment;
  Assembly& assembly = setup.assembly = Assembly(scene, draw);
  assembly.modes = setup.shader->modes;
  if (scene.image.samples == 1) assembly.modes.centroid = 0;
  setup.color_space = scene.image.color_space;
  setup.y_runs_up = v_runs_up(scene.convention);
  setup.blend_kernel = kernel_for(state.blend);
  setup.masks_color = state.color_mask != DrawState{}.color_mask;
  setup.discards = fragment.discard || state.alpha_cutoff > 0 || assembly.alpha_to_coverage;
  setup.uses_stencil = state.stencil.front != StencilFace{} || state.stencil.back != StencilFace{};
  // A centroid goes by the coverage as it was before any test.
  setup.tests_last = (setup.discards && (state.zwrite || setup.uses_stencil)) || fragment.depth ||
                     assembly.modes.centroid != 0;
}

}  // namespace

std::vector<Texture> set_up_draws(const Scene& scene, const FrameInputs& inputs, std::size_t first,
                                  std::size_t end, std::span<DrawSetup> draws) {
  const SceneUniforms uniforms(scene);
  std::vector<float> slots;
  std::vector<Texture> kept;
  for (std::size_t i = first; i < end; ++i) {
    const Draw& draw = scene.draws[i];
    DrawSetup& setup = draws[i];
    uniforms.write(draw, slots);
    const LaneShader& shader = ShaderCode::of(draw.shader).lanes->for_draw(slots);
    setup.shader = &shader;
    evaluate_uniforms(shader.vertex.uniform_nodes, slots, setup.vertex_uniforms);
    evaluate_uniforms(shader.fragment.uniform_nodes, slots, setup.fragment_uniforms);
    if (shader.vertex.indexes_uniforms || shader.fragment.indexes_uniforms) setup.slots.swap(slots);
    set_up_state(scene, draw, setup);
    if (i > first && draws[i - 1].shader == &shader &&
        read_the_same_images(draw, scene.draws[i - 1])) {
      setup.textures = draws[i - 1].textures;
      setup.needs_quads = draws[i - 1].needs_quads;
    } else {
      set_up_textures(scene, inputs, i, setup, kept);
    }
  }
  return kept;
}

}  // namespace plumbline::detail
