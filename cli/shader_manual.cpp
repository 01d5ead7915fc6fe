#include "cli/shader_manual.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "cli/help.hpp"
#include "rasterizer/names.hpp"
#include "scenes/preview/survey.hpp"
#include "scenes/state_json.hpp"

namespace plumbline::detail {
namespace {

using ManualSections = std::vector<std::pair<std::string, TextRows>>;

// Each once, in the order in which the stages first reach them.
std::vector<std::string> distinct_step_names(const std::vector<Shader>& shaders) {
  std::vector<std::string> steps;
  std::set<std::string_view> seen;
  for (const Shader& shader : shaders) {
    const ShaderCode& code = ShaderCode::of(shader);
    for (const Program* program : {&code.vertex, &code.fragment}) {
      for (const Mark& mark : program->marks) {
        if (mark.kind == Mark::Kind::Step && seen.insert(mark.name).second)
          steps.push_back(mark.name);
      }
    }
  }
  return steps;
}

Json default_json(const std::vector<float>& value) {
  return value.size() == 1 ? Json(value[0]) : Json(value);
}

std::string default_text(std::string_view name, const std::vector<float>& value) {
  return value.size() == 1 ? fmt::format("{} = {}", name, value[0])
                           : fmt::format("{} = [{}]", name, fmt::join(value, ", "));
}

Json default_state_json(const Shader& shader) {
  Json state = Json::object();
  for (const auto& [key, value] : state_members(shader.info().state)) state.set(key, value);
  return state;
}

TextRows state_rows(const Shader& shader) {
  TextRows rows;
  for (const auto& [key, value] : state_members(shader.info().state)) {
    rows.emplace_back(fmt::format("{} = {}", key, value.text()), "");
  }
  return rows;
}

Json shown_varyings_json(const Shader& shader) {
  Json varyings = Json::array();
  for (const VaryingInfo& varying : shader.varyings()) {
    if (varying.name.ends_with(kRemainderSuffix)) continue;
    varyings.push(Json::object({{"name", varying.name}, {"size", varying.size}}));
  }
  return varyings;
}

/// The keys that every shader has. `passes` are one file's.
Json common_shader_json(const std::vector<Shader>& passes, const Json& parameters) {
  const ShaderInfo& info = passes[0].info();
  return Json::object({{"name", info.name},
                       {"summary", info.summary},
                       {"parameters", parameters},
                       {"state", default_state_json(passes[0])},
                       {"varyings", shown_varyings_json(passes[0])},
                       {"steps", distinct_step_names(passes)},
                       {"oddities", info.oddities}});
}

TextRows word_rows(const std::vector<std::string>& words) {
  if (words.empty()) return {};
  return {{"", fmt::format("{}", fmt::join(words, ", "))}};
}

std::string manual_text(std::string_view name, const std::string& summary,
                        const ManualSections& sections) {
  std::string text = fmt::format("{}\n{}", name, two_columns({{"", summary}}));
  for (const auto& [title, rows] : sections) {
    if (!rows.empty()) text += fmt::format("\n{}:\n{}", title, two_columns(rows));
  }
  return text;
}

std::vector<Shader> shaders_of_passes(const language::LoadedShader& shader) {
  std::vector<Shader> shaders;
  shaders.reserve(shader.passes.size());
  for (const language::LoadedPass& pass : shader.passes) shaders.push_back(pass.compiled.shader);
  return shaders;
}

/// Each once.
std::vector<std::string> files_of(const language::ShaderRequest& request) {
  std::vector<std::string> files;
  if (!request.vertex.empty()) files.push_back(request.vertex.generic_string());
  if (!request.fragment.empty() && request.fragment != request.vertex) {
    files.push_back(request.fragment.generic_string());
  }
  return files;
}

std::string uniform_type_text(const SurveyedUniform& uniform, language::Dialect dialect) {
  const bool is_color = uniform.property && uniform.property->is_color;
  return is_color ? "color" : language::type_name(uniform.declared.type, dialect);
}

std::optional<std::array<float, 2>> range_of(const SurveyedUniform& uniform) {
  return uniform.property ? uniform.property->range : std::nullopt;
}

std::pair<std::string, std::string> uniform_row(const SurveyedUniform& uniform,
                                                language::Dialect dialect) {
  constexpr std::size_t kMostShown = 4;
  std::string about = uniform_type_text(uniform, dialect);
  if (const auto range = range_of(uniform)) {
    about += fmt::format(", from {} to {}", (*range)[0], (*range)[1]);
  }
  if (uniform.is_unset) about += ", no default";
  if (uniform.default_value.size() > kMostShown) about += ", with a default";
  if (!uniform.declared.is_read) about += ", not read";
  if (uniform.property && !uniform.property->label.empty()) about += ": " + uniform.property->label;
  const std::string& name = uniform.declared.name;
  const bool is_shown =
      !uniform.default_value.empty() && uniform.default_value.size() <= kMostShown;
  return {is_shown ? default_text(name, uniform.default_value) : name, about};
}

std::pair<std::string, std::string> texture_row(const TextureInfo& texture) {
  std::vector<std::string> facts;
  if (texture.is_main) facts.emplace_back("the main texture");
  if (texture.shape != TextureShape::Flat) facts.emplace_back(name_of(texture.shape));
  if (texture.source != TextureSource::Image) {
    facts.push_back(fmt::format("reads the frame's {}", name_of(texture.source)));
  } else if (texture.fallback != TextureInfo().fallback) {
    facts.push_back(fmt::format("#{:02x} by default", fmt::join(texture.fallback, "")));
  }
  if (!texture.sampler_name.empty()) facts.push_back("through " + texture.sampler_name);
  if (texture.sampler.filter) facts.emplace_back(name_of(*texture.sampler.filter));
  for (std::size_t axis = 0; axis < texture.sampler.wrap.size(); ++axis) {
    const std::optional<Wrap> wrap = texture.sampler.wrap[axis];
    if (wrap) facts.push_back(fmt::format("{} in {}", name_of(*wrap), "uvw"[axis]));
  }
  return {texture.name, fmt::format("{}", fmt::join(facts, ", "))};
}

Json declared_texture_json(const TextureInfo& texture) {
  const auto word = [](const auto& value) { return value ? Json(name_of(*value)) : Json(); };
  const SamplerState& sampler = texture.sampler;
  return Json::object(
      {{"name", texture.name},
       {"sampler", texture.sampler_name.empty() ? Json() : Json(texture.sampler_name)},
       {"shape", name_of(texture.shape)},
       {"main", texture.is_main},
       {"source", name_of(texture.source)},
       {"default", texture.fallback},
       {"filter", word(sampler.filter)},
       {"wrap",
        Json::array({word(sampler.wrap[0]), word(sampler.wrap[1]), word(sampler.wrap[2])})}});
}

TextRows keyword_rows(const language::LoadedShader& shader) {
  TextRows rows;
  for (std::vector<std::string> set : shader.keyword_sets) {
    std::replace(set.begin(), set.end(), std::string(), std::string("(none)"));
    rows.emplace_back("", fmt::format("{}", fmt::join(set, " | ")));
  }
  return rows;
}

}  // namespace

Json shader_json(const Shader& shader) {
  Json parameters = Json::array();
  for (const ParameterInfo& parameter : shader.parameters()) {
    parameters.push(Json::object({{"name", parameter.name},
                                  {"default", default_json(parameter.default_value)},
                                  {"meaning", parameter.meaning}}));
  }
  return common_shader_json({shader}, parameters);
}

std::string shader_manual(const Shader& shader) {
  TextRows parameters;
  for (const ParameterInfo& parameter : shader.parameters()) {
    parameters.emplace_back(default_text(parameter.name, parameter.default_value),
                            parameter.meaning);
  }
  TextRows oddities;
  for (const std::string& oddity : shader.info().oddities) oddities.emplace_back("-", oddity);
  return manual_text(shader.info().name, shader.info().summary,
                     {{"Parameters", parameters},
                      {"State", state_rows(shader)},
                      {"Steps", word_rows(distinct_step_names({shader}))},
                      {"Oddities", oddities}});
}

std::string shader_file_manual(const language::ShaderRequest& request,
                               const language::LoadedShader& shader) {
  const ShaderSurvey survey = survey_shader(shader);
  TextRows parameters;
  std::vector<std::string> builtins;
  for (const SurveyedUniform& uniform : survey.uniforms) {
    if (uniform.declared.builtin.empty()) {
      parameters.push_back(uniform_row(uniform, survey.dialect));
    } else if (uniform.declared.is_read) {
      builtins.push_back(uniform.declared.name);
    }
  }
  TextRows textures;
  for (const TextureInfo& texture : survey.textures) textures.push_back(texture_row(texture));
  for (const TextureInfo& texture : survey.unread_textures)
    textures.emplace_back(texture.name, "not read");
  TextRows attributes;
  for (const auto& [info, count] : survey.attributes) {
    attributes.emplace_back(info.semantic.empty() ? info.name : info.name + " : " + info.semantic,
                            fmt::format("{} number{}", count, count == 1 ? "" : "s"));
  }
  ManualSections sections{{"Parameters", parameters},
                          {"Built-in uniforms", word_rows(builtins)},
                          {"Textures", textures},
                          {"Attributes that it reads", attributes},
                          {"Techniques", word_rows(shader.techniques)},
                          {"Keywords", keyword_rows(shader)},
                          {"Passes", word_rows(shader.pass_names)}};
  for (const language::LoadedPass& pass : shader.passes) {
    sections.emplace_back(shader.passes.size() == 1 ? "State" : "State of pass " + pass.name,
                          state_rows(pass.compiled.shader));
  }
  const ShaderInfo& info = shader.passes[0].compiled.shader.info();
  const std::string title = info.summary.empty() ? "" : fmt::format(" \"{}\"", info.summary);
  return manual_text(
      info.name,
      fmt::format("{}{}: {}", shader.language, title, fmt::join(files_of(request), " and ")),
      sections);
}

Json shader_file_json(const language::ShaderRequest& request,
                      const language::LoadedShader& shader) {
  const ShaderSurvey survey = survey_shader(shader);
  Json parameters = Json::array();
  Json builtins = Json::array();
  for (const SurveyedUniform& uniform : survey.uniforms) {
    const language::DeclaredUniform& declared = uniform.declared;
    if (!declared.builtin.empty()) {
      if (declared.is_read) builtins.push(declared.name);
      continue;
    }
    std::vector<float> value = uniform.default_value;
    const bool is_buffer = declared.type.kind == language::Type::Kind::Buffer;
    if (value.empty() && declared.name.ends_with("_ST")) value = {1, 1, 0, 0};
    if (value.empty() && !is_buffer) value.resize(declared.type.size());
    parameters.push(Json::object({{"name", declared.name},
                                  {"default", default_json(value)},
                                  {"meaning", uniform.property ? uniform.property->label : ""},
                                  {"type", uniform_type_text(uniform, survey.dialect)},
                                  {"range", range_of(uniform)},
                                  {"read", declared.is_read},
                                  {"unset", uniform.is_unset}}));
  }
  Json textures = Json::array();
  for (const TextureInfo& texture : survey.textures) {
    textures.push(declared_texture_json(texture).set("read", true));
  }
  for (const TextureInfo& texture : survey.unread_textures) {
    textures.push(declared_texture_json(texture).set("read", false));
  }
  Json attributes = Json::array();
  for (const auto& [info, count] : survey.attributes) {
    attributes.push(
        Json::object({{"name", info.name}, {"semantic", info.semantic}, {"size", count}}));
  }
  Json passes = Json::array();
  for (const language::LoadedPass& pass : shader.passes) {
    passes.push(Json::object({{"name", pass.name},
                              {"state", default_state_json(pass.compiled.shader)},
                              {"varyings", shown_varyings_json(pass.compiled.shader)}}));
  }
  return common_shader_json(shaders_of_passes(shader), parameters)
      .set("language", shader.language)
      .set("files", files_of(request))
      .set("builtins", builtins)
      .set("textures", textures)
      .set("attributes", attributes)
      .set("passes", passes)
      .set("pass_names", shader.pass_names)
      .set("techniques", shader.techniques)
      .set("keywords", shader.keyword_sets)
      .set("warnings", shader_file_warnings(request, shader));
}

std::vector<std::string> shader_file_warnings(const language::ShaderRequest& request,
                                              const language::LoadedShader& shader) {
  std::vector<std::string> warnings;
  if (request.fragment.empty()) {
    warnings.emplace_back("this is a vertex stage alone; to draw with it, name both files");
  } else if (request.vertex.empty()) {
    warnings.emplace_back("this is a fragment stage alone, so it gets the mesh's uv and colour");
  }
  for (const language::LoadedPass& pass : shader.passes) {
    for (const std::string& warning : ShaderCode::of(pass.compiled.shader).warnings) {
      const bool is_new = std::find(warnings.begin(), warnings.end(), warning) == warnings.end();
      if (is_new) warnings.push_back(warning);
    }
  }
  return warnings;
}

}  // namespace plumbline::detail
