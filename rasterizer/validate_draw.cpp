#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rasterizer/geometry/assembly.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/pixels/texture.hpp"
#include "rasterizer/shader/uniforms.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {
namespace {

std::optional<Problem> find_placement_problem(const Draw& draw) {
  const DrawState& state = draw.state;
  const auto& [red, green, blue, alpha] = state.blend_color;
  // Times zero, any finite number is zero. This spares most draws the search for a name.
  const glm::vec3 zero = draw.position * 0.0F + draw.rotation * 0.0F + draw.scale * 0.0F +
                         glm::vec3(red, green, blue) * 0.0F +
                         glm::vec3(alpha, state.alpha_cutoff, state.depth_offset.factor) * 0.0F;
  if (zero.x + zero.y + zero.z + state.depth_offset.units * 0 != 0) {
    return first_not_finite(
        {{"position", draw.position},
         {"rotation", draw.rotation},
         {"scale", draw.scale},
         {"alpha_cutoff", glm::vec3(state.alpha_cutoff)},
         {"blend_color", {red, green, blue}},
         {"blend_color", glm::vec3(alpha)},
         {"depth_offset", {state.depth_offset.factor, state.depth_offset.units, 0}}});
  }
  if (draw.scale.x == 0 || draw.scale.y == 0 || draw.scale.z == 0) {
    return Problem{"scale",
                   "scale has a zero, which leaves the object's matrix without an inverse"};
  }
  return std::nullopt;
}

std::optional<Problem> find_parameter_problem(const Draw& draw) {
  const ShaderCode& code = ShaderCode::of(draw.shader);
  std::size_t slots = code.parameter_slots.back();
  for (const auto& [name, value] : draw.params) {
    const auto problem = [&name = name](std::string cause) {
      return Problem{"params." + name.substr(0, name.find(kRemainderSuffix)), std::move(cause)};
    };
    const auto parameter = std::ranges::find(code.parameters, name, &ParameterInfo::name);
    if (parameter == code.parameters.end()) {
      std::vector<std::string_view> valid;
      for (const ParameterInfo& each : code.parameters) {
        if (!each.name.ends_with(kRemainderSuffix)) valid.emplace_back(each.name);
      }
      return problem(unknown_name(code.info.name + " parameter", name, valid));
    }
    const std::size_t wanted = parameter->default_value.size();
    if (parameter->element_size == 0) {
      if (value.size() == wanted) continue;
      return problem(fmt::format("{} takes {} number{}, not {}", name, wanted,
                                 wanted == 1 ? "" : "s", value.size()));
    }
    if (value.size() % parameter->element_size != 0) {
      return problem(fmt::format("{} has {} numbers, which is no whole number of elements of {}",
                                 name, value.size(), parameter->element_size));
    }
    if ((slots += value.size()) > kMaxSlots) {
      return problem(
          fmt::format("the draw's parameters and buffers hold more than {} numbers", kMaxSlots));
    }
  }
  return std::nullopt;
}

std::optional<Problem> find_shape_problem(const std::string& key, const TextureInfo& info,
                                          TextureShape given) {
  if (given == info.shape) return std::nullopt;
  return Problem{key, fmt::format("the shader reads {} as a {} texture, but is given a {} one",
                                  info.name, name_of(info.shape), name_of(given))};
}

std::optional<Problem> find_binding_problem(const ShaderCode& code, const std::string& name,
                                            const TextureBinding& binding) {
  const std::string key = "textures." + name;
  if (binding.source == TextureSource::Scene && !binding.scene) {
    return Problem{key, fmt::format("texture {} is to read a scene, but has none", name)};
  }
  if (binding.draws_earlier < 0) return Problem{key, "draws_earlier must not be negative"};
  const bool is_image = binding.source == TextureSource::Image;
  bool is_known = false;
  std::vector<std::string_view> valid;
  for (const TextureInfo& info : code.textures) {
    if (std::ranges::count(valid, info.name) == 0) valid.emplace_back(info.name);
    if (name.empty() || (info.name != name && info.sampler_name != name)) continue;
    is_known = true;
    if (is_image && !binding.texture) continue;
    const TextureShape given =
        is_image ? PreparedTextures::of(*binding.texture).shape() : TextureShape::Flat;
    if (auto problem = find_shape_problem(key, info, given)) return problem;
  }
  if (is_known) return std::nullopt;
  return Problem{key, unknown_name(code.info.name + " texture", name, valid)};
}

std::optional<Problem> find_texture_problem(const Draw& draw) {
  const ShaderCode& code = ShaderCode::of(draw.shader);
  for (const auto& [name, binding] : draw.textures) {
    if (auto problem = find_binding_problem(code, name, binding)) return problem;
  }
  for (std::size_t i = 0; i < code.textures.size(); ++i) {
    const TextureInfo& info = code.textures[i];
    if (!info.is_main || PreparedTextures::of(draw.texture).shape() == info.shape) continue;
    const TextureShape given = PreparedTextures::of(bind_texture(draw, i).texture).shape();
    if (auto problem = find_shape_problem("texture", info, given)) return problem;
  }
  return std::nullopt;
}

/// `owner` says what there must be a row for each of.
std::optional<Problem> find_rows_problem(const NamedAttributes& table, std::string_view prefix,
                                         std::size_t rows, std::string_view owner) {
  for (const auto& [name, values] : table) {
    const auto size = static_cast<std::size_t>(values.size);
    if (values.size < 1 || values.size > 4 || values.numbers.size() % size != 0) {
      return Problem{fmt::format("{}.{}", prefix, name),
                     fmt::format("each row of {} must have as many numbers, from 1 to 4", name)};
    }
    if (values.numbers.empty() || values.numbers.size() == rows * size) continue;
    return Problem{fmt::format("{}.{}", prefix, name),
                   fmt::format("there are {} {} but {} rows of {}", rows, owner,
                               values.numbers.size() / size, name)};
  }
  return std::nullopt;
}

std::optional<Problem> find_mesh_problem(const Draw& draw) {
  if (!draw.mesh) return Problem{"mesh", "the draw has no mesh"};
  const Mesh& mesh = *draw.mesh;
  for (const auto& [name, size] : {std::pair{"normals", mesh.normals.size()},
                                   {"colors", mesh.colors.size()},
                                   {"uv", mesh.uv.size()},
                                   {"uv1", mesh.uv1.size()},
                                   {"tangents", mesh.tangents.size()}}) {
    if (size != 0 && size != mesh.positions.size()) {
      return Problem{fmt::format("mesh.{}", name),
                     fmt::format("the mesh has {} positions but {} rows of {}",
                                 mesh.positions.size(), size, name)};
    }
  }
  if (mesh.points && !mesh.triangles.empty()) {
    return Problem{"mesh.points", "a mesh has either points or triangles, not both"};
  }
  const ShaderCode& code = ShaderCode::of(draw.shader);
  for (std::size_t i = 0; mesh.positions.size() > kMaxCounted && i < code.attributes.size(); ++i) {
    if (code.attributes[i].standard != StandardAttribute::VertexIndex) continue;
    if (code.attribute_uses[i] == AttributeUse::None) continue;
    return Problem{"mesh", fmt::format("the mesh has {} vertices, but a shader that reads their "
                                       "index can count only {}",
                                       mesh.positions.size(), kMaxCounted)};
  }
  return find_rows_problem(mesh.attributes, "mesh.attributes", mesh.positions.size(), "positions");
}

std::optional<Problem> find_instance_problem(const Draw& draw) {
  const auto instances = static_cast<std::size_t>(draw.instances);
  if (draw.instances < 0 || instances > kMaxCounted) {
    return Problem{"instances", fmt::format("instances is {}, but must be from 0 to {}",
                                            draw.instances, kMaxCounted)};
  }
  if (instances > 1 && instances * primitive_count(*draw.mesh) > kMaxInstancedPrimitives) {
    return Problem{"instances",
                   fmt::format("{} instances of {} triangles or points each are more than the {} "
                               "that one draw may have",
                               instances, primitive_count(*draw.mesh), kMaxInstancedPrimitives)};
  }
  if (!draw.instance_attributes) return std::nullopt;
  // A file's passes share one table, so its reader checks the names against them all.
  const ShaderCode& code = ShaderCode::of(draw.shader);
  for (const auto& entry : *draw.instance_attributes) {
    const auto is_named = [&](const AttributeInfo& a) { return names_attribute(entry.first, a); };
    if (!code.plain || std::ranges::any_of(code.attributes, is_named)) continue;
    std::vector<std::string_view> valid(code.attributes.size());
    std::ranges::transform(code.attributes, valid.begin(), &AttributeInfo::name);
    return Problem{"instance_attributes." + entry.first,
                   unknown_name(code.info.name + " attribute", entry.first, valid)};
  }
  return find_rows_problem(*draw.instance_attributes, "instance_attributes", instances,
                           "instances");
}

}  // namespace

std::optional<Problem> find_problem(const Draw& draw) {
  const StandardFloats standard_floats;
  for (const auto find : {find_placement_problem, find_parameter_problem, find_texture_problem,
                          find_mesh_problem, find_instance_problem}) {
    if (auto problem = find(draw)) return problem;
  }
  return std::nullopt;
}

}  // namespace plumbline::detail
