#include "rasterizer/shader/bindings.hpp"

#include "rasterizer/names.hpp"
#include "rasterizer/pixels/texture.hpp"

namespace plumbline::detail {
namespace {

/// The semantic and the GLSL name of each standard attribute that a mesh holds.
constexpr std::array<std::array<std::string_view, 2>, 6> kStandardNames{{{"POSITION0", "position"},
                                                                         {"NORMAL0", "normal"},
                                                                         {"COLOR0", "color"},
                                                                         {"TEXCOORD0", "uv"},
                                                                         {"TEXCOORD1", "uv1"},
                                                                         {"TANGENT0", "tangent"}}};

/// A semantic without a number has 0.
bool is_semantic(std::string_view key, std::string_view semantic) {
  return equal_ignoring_case(key, semantic) ||
         equal_ignoring_case(std::string(key) + '0', semantic);
}

struct Numbers {
  const float* first = nullptr;
  int size = 0;
};

Numbers named_numbers(const NamedAttributes& table, const AttributeInfo& attribute) {
  const AttributeValues* found = nullptr;
  for (const auto& [key, values] : table) {
    if (values.numbers.empty() || !names_attribute(key, attribute)) continue;
    if (found == nullptr || is_semantic(key, attribute.semantic)) found = &values;
  }
  return found == nullptr ? Numbers{} : Numbers{found->numbers.data(), found->size};
}

Numbers standard_numbers(const Mesh& mesh, StandardAttribute attribute) {
  const auto of = []<class Vector>(const std::vector<Vector>& all) {
    return all.empty() ? Numbers{} : Numbers{&all.front().x, Vector::length()};
  };
  switch (attribute) {
    case StandardAttribute::Position: return of(mesh.positions);
    case StandardAttribute::Normal: return of(mesh.normals);
    case StandardAttribute::Color: return of(mesh.colors);
    case StandardAttribute::Uv: return of(mesh.uv);
    case StandardAttribute::Uv1: return of(mesh.uv1);
    case StandardAttribute::Tangent: return of(mesh.tangents);
    default: return {};
  }
}

void append_sources(const Draw& draw, const AttributeInfo& attribute,
                    std::vector<InputSource>& sources) {
  const AttributeSource whole = find_attribute(draw, attribute);
  for (int i = 0; i < attribute.size; ++i) sources.push_back(whole.component(i));
}

const TextureBinding& entry_for(const Draw& draw, const TextureInfo& info) {
  static const TextureBinding kSilent;
  if (draw.textures.empty()) return kSilent;
  auto entry = draw.textures.find(info.sampler_name);
  if (entry == draw.textures.end()) entry = draw.textures.find(info.name);
  return entry == draw.textures.end() ? kSilent : entry->second;
}

Texture one_texel(TextureShape shape, Rgba8 color) {
  return {shape, {std::vector<Image>(shape == TextureShape::Cube ? 6 : 1, Image(1, 1, color))}};
}

}  // namespace

std::vector<AttributeInfo> standard_attributes() {
  std::vector<AttributeInfo> attributes;
  for (const int size : {3, 3, 4, 2, 2}) {
    const auto [semantic, name] = kStandardNames[attributes.size()];
    attributes.push_back({std::string(name), std::string(semantic),
                          static_cast<StandardAttribute>(attributes.size()), size});
  }
  return attributes;
}

AttributeInfo functor_attribute(std::string_view name, int size) {
  AttributeInfo attribute{std::string(name), "", StandardAttribute::None, size};
  if (size == 1 && name == kVertexIndex.name) attribute.standard = StandardAttribute::VertexIndex;
  if (size == 1 && name == kInstanceIndex.name) {
    attribute.standard = StandardAttribute::InstanceIndex;
  }
  for (std::size_t i = 0; i < kStandardNames.size(); ++i) {
    if (name != kStandardNames[i][1] && !is_semantic(name, kStandardNames[i][0])) continue;
    attribute.semantic = kStandardNames[i][0];
    attribute.standard = static_cast<StandardAttribute>(i);
  }
  return attribute;
}

float InputSource::at(std::size_t vertex, std::size_t instance) const {
  switch (kind) {
    case Kind::OfVertex: return numbers[vertex * stride];
    case Kind::OfInstance: return numbers[instance * stride];
    case Kind::VertexIndex: return static_cast<float>(vertex);
    case Kind::InstanceIndex: return static_cast<float>(instance);
    case Kind::Constant: break;
  }
  return constant;
}

bool names_attribute(std::string_view key, const AttributeInfo& attribute) {
  if (key == attribute.name || is_semantic(key, attribute.semantic)) return true;
  const auto standard = static_cast<std::size_t>(attribute.standard);
  if (standard < kStandardNames.size()) {
    return is_semantic(key, kStandardNames[standard][0]) || key == kStandardNames[standard][1];
  }
  if (!key.starts_with('_') || attribute.standard != StandardAttribute::None) return false;
  return equal_ignoring_case(key, attribute.name) ||
         equal_ignoring_case(key.substr(1), attribute.name) ||
         is_semantic(key.substr(1), attribute.semantic);
}

AttributeSource find_attribute(const Draw& draw, const AttributeInfo& attribute) {
  using Kind = InputSource::Kind;
  if (attribute.standard == StandardAttribute::VertexIndex) return {Kind::VertexIndex};
  if (attribute.standard == StandardAttribute::InstanceIndex) return {Kind::InstanceIndex};
  const Mesh& mesh = *draw.mesh;
  Numbers numbers;
  if (draw.instance_attributes) numbers = named_numbers(*draw.instance_attributes, attribute);
  if (numbers.size > 0) return {Kind::OfInstance, numbers.first, numbers.size};
  if (!mesh.attributes.empty()) numbers = named_numbers(mesh.attributes, attribute);
  if (numbers.size == 0) numbers = standard_numbers(mesh, attribute.standard);
  return {Kind::OfVertex, numbers.first, numbers.size,
          attribute.standard == StandardAttribute::Color};
}

std::vector<InputSource> bind_attribute(const Draw& draw, const AttributeInfo& attribute) {
  std::vector<InputSource> sources;
  append_sources(draw, attribute, sources);
  return sources;
}

bool has_attribute(const Draw& draw, const AttributeInfo& attribute) {
  return standard_numbers(*draw.mesh, attribute.standard).size > 0 ||
         !find_attribute(draw, attribute).component(0).is_missing;
}

std::vector<InputSource> bind_inputs(const Draw& draw) {
  const ShaderCode& code = ShaderCode::of(draw.shader);
  std::vector<InputSource> sources;
  sources.reserve(code.input_count);
  for (const AttributeInfo& attribute : code.attributes) append_sources(draw, attribute, sources);
  return sources;
}

TextureSource texture_source(const Draw& draw, std::size_t index) {
  const TextureInfo& info = ShaderCode::of(draw.shader).textures[index];
  const TextureBinding& given = entry_for(draw, info);
  return given.source != TextureSource::Image || given.texture ? given.source : info.source;
}

bool is_texture_given(const Draw& draw, std::size_t index) {
  const TextureInfo& info = ShaderCode::of(draw.shader).textures[index];
  return texture_source(draw, index) != TextureSource::Image || entry_for(draw, info).texture ||
         (info.is_main && !is_default_texture(draw.texture));
}

BoundTexture bind_texture(const Draw& draw, std::size_t index) {
  const TextureInfo& info = ShaderCode::of(draw.shader).textures[index];
  const TextureBinding& given = entry_for(draw, info);
  const bool is_main = info.is_main && !is_default_texture(draw.texture);
  BoundTexture bound{texture_source(draw, index),
                     given.texture ? *given.texture
                     : is_main     ? draw.texture
                                   : Texture(),
                     given.scene.get(), given.draws_earlier};
  const bool is_image = bound.source == TextureSource::Image;
  if (is_image && !given.texture && !is_main &&
      (info.shape != TextureShape::Flat || info.fallback != bound.texture.image().at(0, 0))) {
    bound.texture = one_texel(info.shape, info.fallback);
  }

  const Filter filter = is_image                               ? draw.state.filter
                        : bound.source == TextureSource::Depth ? Filter::Nearest
                                                               : Filter::Bilinear;
  bound.sampler.filter = given.sampler.filter.value_or(info.sampler.filter.value_or(filter));
  for (int axis = 0; axis < 3; ++axis) {
    bound.sampler.wrap[axis] = given.sampler.wrap[axis].value_or(
        info.sampler.wrap[axis].value_or(is_image ? draw.state.wrap : Wrap::Clamp));
  }
  bound.sampler.border =
      given.sampler.border.value_or(info.sampler.border.value_or(std::array<float, 4>{}));
  return bound;
}

}  // namespace plumbline::detail
