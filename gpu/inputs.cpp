#include "gpu/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "rasterizer/names.hpp"
#include "rasterizer/pixels/texture.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail::ports {
namespace {

bool share_a_name(const TextureInfo& a, const TextureInfo& b) {
  return a.name == b.name || a.name == b.sampler_name || a.sampler_name == b.name;
}

std::optional<std::size_t> same_texture(const TextureInfo& wanted,
                                        const std::vector<TextureInfo>& textures) {
  std::optional<std::size_t> best;
  int best_likeness = 0;
  for (std::size_t i = 0; i < textures.size(); ++i) {
    const TextureInfo& texture = textures[i];
    const bool same_frame =
        wanted.source != TextureSource::Image && wanted.source == texture.source;
    const int likeness = !share_a_name(wanted, texture)                ? (same_frame ? 1 : 0)
                         : wanted.sampler_name == texture.sampler_name ? 3
                                                                       : 2;
    if (texture.shape != wanted.shape || likeness <= best_likeness) continue;
    best = i;
    best_likeness = likeness;
  }
  return best;
}

}  // namespace

std::optional<std::size_t> find_parameter(const Shader& shader, std::string_view name) {
  const std::vector<ParameterInfo>& parameters = shader.parameters();
  const auto found = std::ranges::find(parameters, name, &ParameterInfo::name);
  if (found == parameters.end()) return std::nullopt;
  return found - parameters.begin();
}

const std::vector<float>& parameter_value(const Draw& draw, std::size_t index) {
  const ParameterInfo& parameter = draw.shader.parameters()[index];
  const auto given = draw.params.find(parameter.name);
  return given == draw.params.end() ? parameter.default_value : given->second;
}

std::span<const float> parameter_remainders(const Draw& draw, std::size_t index) {
  const std::string& name = draw.shader.parameters()[index].name;
  const auto twin = find_parameter(draw.shader, name + std::string(kRemainderSuffix));
  return twin ? parameter_value(draw, *twin) : std::span<const float>();
}

std::set<std::size_t> read_attributes(const Shader& shader) {
  const ShaderCode& code = ShaderCode::of(shader);
  const std::vector<bool> live = live_nodes(code.vertex);
  std::set<std::size_t> read;
  for (NodeId id = 0; id < live.size(); ++id) {
    const Node& node = code.vertex.nodes[id];
    if (live[id] && node.op == Op::Input)
      read.insert(field_with(code.attributes, node.index).first);
  }
  return read;
}

std::vector<TextureMatch> match_textures(std::span<const TextureInfo> wanted,
                                         const Shader& shader) {
  const std::vector<TextureInfo>& textures = ShaderCode::of(shader).textures;
  const auto main = std::ranges::find(textures, true, &TextureInfo::is_main);
  const TextureMatch to_main{true, main == textures.end()
                                       ? std::nullopt
                                       : std::optional<std::size_t>(main - textures.begin())};
  const TextureShape main_shape = to_main.index ? main->shape : TextureShape::Flat;

  std::vector<TextureMatch> matches;
  const TextureInfo* stands_for_main = nullptr;
  for (const TextureInfo& texture : wanted) {
    const auto index = same_texture(texture, textures);
    matches.push_back({index.has_value(), index});
    if (index || texture.shape != main_shape || texture.source != TextureSource::Image) continue;
    if (stands_for_main == nullptr || texture.is_main) stands_for_main = &texture;
  }
  const bool is_taken =
      to_main.index && std::ranges::count(matches, to_main.index, &TextureMatch::index) > 0;
  for (std::size_t i = 0; stands_for_main != nullptr && !is_taken && i < wanted.size(); ++i) {
    if (wanted[i].name == stands_for_main->name) matches[i] = to_main;
  }
  return matches;
}

std::string unmatched_texture(const TextureInfo& wanted, const Shader& shader) {
  std::vector<std::string> known;
  for (const TextureInfo& texture : ShaderCode::of(shader).textures) {
    known.push_back(fmt::format("{} ({})", texture.name, name_of(texture.shape)));
  }
  return fmt::format("'{}' cannot be bound: shader {} has no {} texture of that name{}{}",
                     wanted.name, shader.info().name, name_of(wanted.shape),
                     known.empty() ? "" : ", but only ", fmt::join(known, ", "));
}

BoundTexture plain_texture(const Draw& draw) {
  const Wrap wrap = draw.state.wrap;
  return {TextureSource::Image, draw.texture, nullptr, 0, {draw.state.filter, {wrap, wrap, wrap}}};
}

std::vector<float> port_slots(const Scene& scene, const Draw& draw, const Shader& port) {
  const ShaderCode& code = ShaderCode::of(port);
  if (&code == &ShaderCode::of(draw.shader)) return uniform_values(scene, draw);
  Draw stand_in(port, draw.mesh);
  stand_in.position = draw.position;
  stand_in.rotation = draw.rotation;
  stand_in.scale = draw.scale;
  for (const ParameterInfo& parameter : code.parameters) {
    const auto index = find_parameter(draw.shader, parameter.name);
    if (!index) continue;
    std::vector<float>& value = stand_in.params[parameter.name] = parameter_value(draw, *index);
    if (parameter.element_size == 0) value.resize(parameter.default_value.size());
  }
  std::vector<float> slots = uniform_values(scene, stand_in);
  float* sizes = &slots[slot::kTextureSizes];
  for (const TextureMatch& match : match_textures(code.textures, draw.shader)) {
    const BoundTexture bound = match.index ? bind_texture(draw, *match.index) : plain_texture(draw);
    for (const int size : texture_size(scene, bound)) *sizes++ = static_cast<float>(size);
  }
  return slots;
}

void validate_for_gpu(const Scene& scene) {
  validate(scene);
  std::set<const Mesh*> seen;
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    const Mesh& mesh = *scene.draws[i].mesh;
    if (seen.insert(&mesh).second) validate_indices(scene, i, mesh.triangles);
  }
}

}  // namespace plumbline::detail::ports
