#include "scenes/preview/survey.hpp"

#include <algorithm>

#include "rasterizer/shader/uniforms.hpp"
#include "scenes/draw/param_keys.hpp"

namespace plumbline::detail {
namespace {

bool has_live_node(const Program& program, const std::vector<bool>& live, Op op, int first,
                   int last) {
  for (std::size_t i = 0; i < program.nodes.size(); ++i) {
    const auto index = static_cast<int>(program.nodes[i].index);
    if (live[i] && program.nodes[i].op == op && index >= first && index <= last) return true;
  }
  return false;
}

void survey_uniforms(const language::LoadedShader& shader, const language::CompiledPass& pass,
                     std::vector<SurveyedUniform>& uniforms) {
  const std::vector<std::string>& unset = ShaderCode::of(pass.shader).unset;
  for (const language::DeclaredUniform& declared : pass.uniforms) {
    auto uniform = std::find_if(
        uniforms.begin(), uniforms.end(),
        [&](const SurveyedUniform& other) { return other.declared.name == declared.name; });
    if (uniform == uniforms.end()) uniform = uniforms.insert(uniform, {declared});
    uniform->declared.is_read |= declared.is_read;
    const bool is_unset = std::find(unset.begin(), unset.end(), declared.name) != unset.end();
    uniform->is_unset |= is_unset;
    if (const language::Property* property = find_property(shader, declared.name)) {
      uniform->property = *property;
      uniform->default_value = property->value;
    } else if (const ParameterInfo* parameter = find_parameter(pass.shader, declared.name)) {
      if (!is_unset) uniform->default_value = parameter->default_value;
    }
  }
}

void survey_attributes(const ShaderCode& code, const std::vector<bool>& live,
                       std::vector<SurveyedAttribute>& attributes) {
  std::set<int> inputs_read;
  for (std::size_t id = 0; id < live.size(); ++id) {
    const Node& node = code.vertex.nodes[id];
    if (live[id] && node.op == Op::Input) inputs_read.insert(static_cast<int>(node.index));
  }
  int first = 0;
  for (const AttributeInfo& info : code.attributes) {
    int count = 0;
    for (int i = 0; i < info.size; ++i) count = inputs_read.contains(first + i) ? i + 1 : count;
    first += info.size;
    if (count == 0) continue;
    const auto known = std::find_if(attributes.begin(), attributes.end(), [&](const auto& other) {
      return info.semantic.empty() ? other.info.name == info.name
                                   : other.info.semantic == info.semantic;
    });
    if (known == attributes.end()) {
      attributes.push_back({info, count});
    } else if (count > known->numbers_read) {
      *known = {info, count};
    }
  }
}

void survey_programs(const ShaderCode& code, ShaderSurvey& survey) {
  const std::vector<bool> in_vertex = live_nodes(code.vertex);
  const std::vector<bool> in_fragment = live_nodes(code.fragment);
  survey_attributes(code, in_vertex, survey.attributes);
  for (const LookupSite& site : code.vertex.lookups) {
    survey.vertex_textures.insert(code.textures[site.texture].name);
  }
  const auto reads_builtin = [&](FragmentValue first, FragmentValue last) {
    return has_live_node(code.fragment, in_fragment, Op::Builtin, static_cast<int>(first),
                         static_cast<int>(last));
  };
  survey.draws_points |=
      code.vertex.point_size || reads_builtin(FragmentValue::PointU, FragmentValue::PointV);
  survey.reads_pixel_position |= reads_builtin(FragmentValue::PixelX, FragmentValue::PixelY);
  survey.reads_time |=
      has_live_node(code.vertex, in_vertex, Op::Uniform, slot::kTime, slot::kTime) ||
      has_live_node(code.fragment, in_fragment, Op::Uniform, slot::kTime, slot::kTime);
  if (code.vertex.outputs.empty()) return;
  const std::vector<bool> in_position =
      live_nodes(code.vertex, {code.vertex.outputs[0], code.vertex.outputs[1]});
  survey.reads_camera |=
      has_live_node(code.vertex, in_position, Op::Uniform, slot::kView, slot::kTime - 1);
}

}  // namespace

bool ShaderSurvey::reads(StandardAttribute standard) const {
  return std::any_of(attributes.begin(), attributes.end(), [&](const SurveyedAttribute& attribute) {
    return attribute.info.standard == standard;
  });
}

ShaderSurvey survey_shader(const language::LoadedShader& shader) {
  ShaderSurvey survey;
  if (shader.language == "glsl") survey.dialect = language::Dialect::Glsl;
  for (const language::LoadedPass& pass : shader.passes) {
    const ShaderCode& code = ShaderCode::of(pass.compiled.shader);
    survey_uniforms(shader, pass.compiled, survey.uniforms);
    survey_programs(code, survey);
    for (const TextureInfo& texture : code.textures) {
      const auto is_same = [&](const TextureInfo& other) { return other.name == texture.name; };
      if (std::none_of(survey.textures.begin(), survey.textures.end(), is_same)) {
        survey.textures.push_back(texture);
      }
    }
  }
  for (const language::Property& property : shader.properties) {
    const auto is_same = [&](const TextureInfo& other) { return other.name == property.name; };
    if (property.value.empty() &&
        std::none_of(survey.textures.begin(), survey.textures.end(), is_same)) {
      survey.unread_textures.push_back({.name = property.name, .fallback = property.fallback});
    }
  }
  return survey;
}

}  // namespace plumbline::detail
