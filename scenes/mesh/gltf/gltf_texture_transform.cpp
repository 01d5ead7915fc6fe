#include "scenes/mesh/gltf/gltf_texture_transform.hpp"

#include <array>

#include "rasterizer/shader/elementary.hpp"

namespace plumbline::detail {
namespace {

/// Returns the uv set that the texture reads.
std::size_t add_gltf_texture(const GltfValue& texture, GltfUvUse& use) {
  const GltfValue transform = texture["extensions"]["KHR_texture_transform"];
  const std::size_t set = transform["texCoord"].whole_or(texture["texCoord"].whole_or(0));
  std::array<double, 2> offset{0, 0};
  std::array<double, 2> scale{1, 1};
  transform["offset"].read_numbers(offset);
  transform["scale"].read_numbers(scale);
  use.transforms.try_emplace(
      set, GltfUvTransform{
               {offset[0], offset[1]}, transform["rotation"].number_or(0), {scale[0], scale[1]}});
  return set;
}

/// In the order of their names, which puts emission first.
void add_gltf_textures(const GltfValue& object, GltfUvUse& use) {
  if (!object.is_object()) return;
  for (const std::string& key : object.keys()) {
    if (key.ends_with("Texture") && object[key].is_object()) add_gltf_texture(object[key], use);
  }
}

}  // namespace

void GltfUvTransform::apply(std::span<glm::vec2> uv) const {
  const double sine = elementary::sin(rotation);
  const double cosine = elementary::cos(rotation);
  for (glm::vec2& place : uv) {
    const glm::dvec2 scaled = glm::dvec2(place) * scale;
    place = offset +
            glm::dvec2(cosine * scaled.x + sine * scaled.y, cosine * scaled.y - sine * scaled.x);
  }
}

GltfUvUse read_uv_use(const GltfValue& material) {
  const GltfValue metallic = material["pbrMetallicRoughness"];
  const GltfValue extensions = material["extensions"];
  const GltfValue color = metallic["baseColorTexture"]
                              ? metallic["baseColorTexture"]
                              : extensions["KHR_materials_pbrSpecularGlossiness"]["diffuseTexture"];
  GltfUvUse use;
  if (color) use.color_texture_set = add_gltf_texture(color, use);
  add_gltf_textures(material, use);
  add_gltf_textures(metallic, use);
  for (const std::string& name : extensions.keys()) add_gltf_textures(extensions[name], use);
  return use;
}

}  // namespace plumbline::detail
