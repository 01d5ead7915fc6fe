#include "gpu/export/version.hpp"

#include <algorithm>

#include "gpu/inputs.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"

namespace plumbline::detail::ports {
namespace {

bool has_first_state(const DrawState& state) {
  const auto is_first = [](BlendFactors factors) {
    return std::max(factors.source, factors.destination) <= BlendFactor::SrcAlphaSaturate;
  };
  const DrawState first{{state.blend.color, state.blend.alpha},
                        state.cull,
                        state.ztest,
                        state.zwrite,
                        state.alpha_cutoff,
                        state.filter,
                        state.wrap};
  return state == first && is_first(state.blend.color) && is_first(state.blend.alpha);
}

/// Whether all that it reads of a vertex is in the five standard attributes, as the mesh has them.
bool reads_first_attributes(const Draw& draw) {
  const ShaderCode& code = ShaderCode::of(draw.shader);
  const auto standard = attributes_of(*draw.mesh);
  for (const std::size_t index : read_attributes(draw.shader)) {
    const AttributeInfo& attribute = code.attributes[index];
    const auto which = static_cast<std::size_t>(attribute.standard);
    if (which >= standard.size() ||
        bind_attribute(draw, attribute)[0].numbers != standard[which].numbers) {
      return false;
    }
  }
  return true;
}

/// At most one image, in the fragment stage, under the draw's own filter and wrap mode.
bool reads_first_texture(const Draw& draw) {
  const ShaderCode& code = ShaderCode::of(draw.shader);
  if (!code.vertex.lookups.empty()) return false;
  const ResolvedSampler usual = plain_texture(draw).sampler;
  return std::ranges::all_of(code.fragment.lookups, [&](const LookupSite& site) {
    const BoundTexture bound = bind_texture(draw, site.texture);
    return site.texture == code.fragment.lookups[0].texture &&
           bound.source == TextureSource::Image &&
           code.textures[site.texture].shape == TextureShape::Flat && bound.sampler == usual &&
           usual.filter <= Filter::Trilinear && usual.wrap[0] != Wrap::Border;
  });
}

bool is_first_shader(const ShaderCode& code) {
  const auto is_smooth = [](const VaryingInfo& varying) {
    return varying.interpolation == Interpolation::Smooth && !varying.centroid;
  };
  const auto is_vector = [](const ParameterInfo& parameter) {
    return parameter.element_size == 0 && parameter.default_value.size() <= 4;
  };
  const auto depends_on_picture = [](const Node& node) {
    return node.op == Op::Builtin || node.op == Op::DerivativeY;
  };
  return !code.reads_extra_uniforms && !code.fragment.depth &&
         std::ranges::all_of(code.varyings, is_smooth) &&
         std::ranges::all_of(code.parameters, is_vector) &&
         std::ranges::none_of(code.fragment.nodes, depends_on_picture);
}

}  // namespace

int export_version(const Scene& scene) {
  const auto is_first = [](const Draw& draw) {
    return draw.instances == 1 && !draw.mesh->points && has_first_state(draw.state) &&
           is_first_shader(ShaderCode::of(draw.shader)) && reads_first_attributes(draw) &&
           reads_first_texture(draw);
  };
  return scene.convention != Convention::OpenGl && std::ranges::all_of(scene.draws, is_first) ? 1
                                                                                              : 2;
}

}  // namespace plumbline::detail::ports
