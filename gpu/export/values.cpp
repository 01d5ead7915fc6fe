#include "gpu/export/values.hpp"

#include <algorithm>

#include "gpu/inputs.hpp"
#include "rasterizer/geometry/assembly.hpp"
#include "rasterizer/names.hpp"
#include "scenes/state_json.hpp"

namespace plumbline::detail::ports {
namespace {

constexpr std::array<NamedUniform, 9> kFurtherUniforms{{
    {"view_to_world", slot::kViewToWorld, 16},
    {"clip_to_view", slot::kClipToView, 16},
    {"view_to_object", slot::kViewToObject, 16},
    {"clip_to_world", slot::kClipToWorld, 16},
    {"clip_to_object", slot::kClipToObject, 16},
    {"picture_size", slot::kPictureSize, 2},
    {"near_plane", slot::kNear, 1},
    {"far_plane", slot::kFar, 1},
    {"ortho_height", slot::kOrthoHeight, 1},
}};

/// A number, a list of them, or a matrix as a list of rows.
Json uniform_json(std::span<const float> numbers) {
  if (numbers.size() == 1) return numbers[0];
  if (numbers.size() <= 4) return numbers;
  Json rows = Json::array();
  for (std::size_t i = 0; i < numbers.size(); i += 4) rows.push(numbers.subspan(i, 4));
  return rows;
}

Json factors_json(BlendFactors factors) {
  return Json::object(
      {{"source", name_of(factors.source)}, {"destination", name_of(factors.destination)}});
}

}  // namespace

Json record_layout(const std::vector<VaryingInfo>& fields) {
  Json list = Json::array();
  std::size_t offset = 0;
  for (const VaryingInfo& field : fields) {
    list.push(Json::object({{"name", field.name}, {"floats", field.size}, {"offset", offset}}));
    offset += field.size * sizeof(float);
  }
  return Json::object({{"stride", offset}, {"fields", list}});
}

Json vertex_layout() {
  std::vector<VaryingInfo> fields;
  for (const AttributeInfo& each : standard_attributes()) fields.push_back({each.name, each.size});
  return record_layout(fields);
}

Json varyings_json(const Shader& shader) {
  Json list = Json::array();
  for (const VaryingInfo& varying : shader.varyings()) {
    list.push(Json::object({{"name", varying.name},
                            {"interpolation", name_of(varying.interpolation)},
                            {"centroid", varying.centroid}}));
  }
  return list;
}

Json target_json(const Target& target) {
  return Json::object({{"size", std::array{target.width, target.height}},
                       {"clear", target.clear},
                       {"color_space", name_of(target.color_space)},
                       {"samples", target.samples},
                       {"pixel_center", name_of(target.pixel_center)}});
}

Json camera_json(const Camera& camera) {
  return Json::object({{"position", camera.position},
                       {"target", camera.target},
                       {"up", camera.up},
                       {"fov", camera.ortho_height ? Json() : Json(camera.fov)},
                       {"ortho_height", camera.ortho_height},
                       {"near", camera.near},
                       {"far", camera.far}});
}

Json rules_json(const Scene& scene) {
  const bool is_opengl = scene.convention == Convention::OpenGl;
  Json samples = Json::array();
  for (const ScreenPoint& sample : Viewport(scene).samples) {
    samples.push(std::array{static_cast<float>(sample.x) / kSubpixels,
                            static_cast<float>(sample.y) / kSubpixels});
  }
  return Json::object({{"near_clip_z", is_opengl ? -1 : 0},
                       {"provoking_vertex", is_opengl ? "last" : "first"},
                       {"v_runs_up", v_runs_up(scene.convention)},
                       {"sample_positions", samples}});
}

// An engine sets each factor by itself, so the blend comes in parts.
Json state_json(const Scene& scene, const Draw& draw, int version) {
  DrawState state = draw.state;
  if (version > 1) {
    const Assembly assembly(scene, draw);
    state.front_face =
        assembly.front_is_clockwise ? FrontFace::Clockwise : FrontFace::CounterClockwise;
    state.mirror_flips_faces = false;
    state.cull = assembly.cull;
    state.depth_offset = assembly.depth_offset;
    state.alpha_to_coverage = assembly.alpha_to_coverage;
  }
  const Json blend = Json::object({{"enabled", state.blend != Blend{}},
                                   {"color", factors_json(state.blend.color)},
                                   {"alpha", factors_json(state.blend.alpha)}});
  Json json = Json::object();
  for (const auto& [key, value] : state_members(state))
    json.set(key, key == "blend" ? blend : value);
  return json;
}

Json sampler_json(const ResolvedSampler& sampler) {
  Json wrap = Json::array();
  for (const Wrap mode : sampler.wrap) wrap.push(name_of(mode));
  return Json::object(
      {{"filter", name_of(sampler.filter)}, {"wrap", wrap}, {"border", sampler.border}});
}

Json uniforms_json(const Scene& scene, const Draw& draw) {
  const std::vector<float> values = uniform_values(scene, draw);
  Json result = Json::object();
  const auto add = [&](const NamedUniform& uniform) {
    result.set(uniform.name, uniform_json(std::span(values).subspan(uniform.slot, uniform.floats)));
  };
  std::ranges::for_each(kSceneUniforms, add);
  if (ShaderCode::of(draw.shader).reads_extra_uniforms)
    std::ranges::for_each(kFurtherUniforms, add);
  return result;
}

Json params_json(const Draw& draw) {
  const std::vector<ParameterInfo>& parameters = draw.shader.parameters();
  Json result = Json::object();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].element_size > 0 || is_remainder(parameters[i].name)) continue;
    const std::vector<float>& numbers = parameter_value(draw, i);
    const std::span<const float> remainders = parameter_remainders(draw, i);
    const auto number = [&](std::size_t k) {
      return k < remainders.size() && remainders[k] != 0
                 ? Json(static_cast<std::int64_t>(static_cast<double>(numbers[k]) + remainders[k]))
                 : Json(numbers[k]);
    };
    Json list = Json::array();
    for (std::size_t k = 0; k < numbers.size(); ++k) list.push(number(k));
    result.set(parameters[i].name, numbers.size() == 1 ? number(0) : list);
  }
  return result;
}

}  // namespace plumbline::detail::ports
