#include "inspect/trace/lookups.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/gtc/type_ptr.hpp>

#include "rasterizer/names.hpp"
#include "rasterizer/pixels/texture.hpp"

namespace plumbline::detail {
namespace {

/// "bilinear, repeat", or "nearest, clamp/repeat" where the axes differ.
std::string sampler_text(const ResolvedSampler& sampler, TextureShape shape) {
  std::string text(name_of(sampler.filter));
  if (shape == TextureShape::Cube) return text;
  const std::span wraps = std::span(sampler.wrap).first(shape == TextureShape::Volume ? 3 : 2);
  const bool are_alike = std::ranges::count(wraps, wraps[0]) == std::ssize(wraps);
  for (std::size_t i = 0; i < (are_alike ? 1 : wraps.size()); ++i) {
    text += fmt::format("{}{}", i == 0 ? ", " : "/", name_of(wraps[i]));
  }
  return text;
}

/// Its share of its level, of which a volume's two slices have a part each.
float weight_of(const Lookup& lookup, int level, int tap) {
  const float weight = static_cast<float>(lookup.taps[level][tap].weight) / kWholeWeight;
  if (lookup.tap_count <= 4) return weight;
  const float second = static_cast<float>(lookup.slice_weight[level]) / kFractions;
  return weight * (tap < 4 ? 1 - second : second);
}

}  // namespace

LookupReader::LookupReader(const Scene& scene, const Draw& draw, const Program& program)
    : program_(&program) {
  const std::vector<TextureInfo>& textures = ShaderCode::of(draw.shader).textures;
  for (std::size_t i = 0; i < textures.size(); ++i) {
    const BoundTexture bound = bind_texture(draw, i);
    textures_.push_back({textures[i].name, bound.source, textures[i].shape,
                         sampler_text(bound.sampler, textures[i].shape),
                         texture_size(scene, bound)});
  }
}

void LookupReader::read(const Lookup& lookup, TextureLookup& result) const {
  const LookupSite& site = program_->lookups[lookup.site];
  const TextureFacts& texture = textures_[site.texture];
  result.uv = glm::make_vec2(lookup.uv.data());
  result.level = static_cast<float>(lookup.detail) / kFractions;
  result.value = glm::make_vec4(lookup.color.data());
  result.texture = texture.name;
  result.reads = texture.source;
  result.shape = texture.shape;
  result.third = site.third ? lookup.third : 0;
  result.sampler = site.kind == LookupSite::Kind::Fetch ? "fetch" : texture.sampler.c_str();
  result.texels.clear();
  for (int which = 0; which < lookup.level_count; ++which) {
    const int level = lookup.detail / kFractions + which;
    const auto is_outside = [&](int at, int axis) {
      return at < 0 || at >= std::max(texture.size[axis] >> level, 1);
    };
    for (int i = 0; i < lookup.tap_count; ++i) {
      const Tap& tap = lookup.taps[which][i];
      Texel& texel = result.texels.emplace_back(
          Texel{level, tap.x, tap.y, weight_of(lookup, which, i), tap.texel, tap.layer});
      texel.is_border = texture.shape != TextureShape::Cube &&
                        (is_outside(tap.x, 0) || is_outside(tap.y, 1) || is_outside(tap.layer, 2));
      if (texture.source == TextureSource::Depth) texel.depth = tap.depth;
    }
  }
}

}  // namespace plumbline::detail
