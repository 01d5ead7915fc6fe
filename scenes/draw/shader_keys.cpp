#include "scenes/draw/shader_keys.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace plumbline::detail {
namespace {

/// A name in the catalog wins over a path.
bool names_catalog_shader(const std::string& text, const DrawContext& context) {
  const std::vector<Shader>& shaders = context.catalog.shaders();
  const auto matches = [&](const Shader& shader) {
    return equal_ignoring_case(shader.info().name, text);
  };
  if (std::any_of(shaders.begin(), shaders.end(), matches)) return true;
  std::error_code ignored;
  return text.find_first_of("./\\") == std::string::npos &&
         !std::filesystem::is_regular_file(context.assets.folder() / text, ignored);
}

language::LoadedShader catalog_shader(const Field& draw, const Catalog& catalog) {
  const Field field = draw["shader"];
  const std::string name = printable(field.text());
  const Shader shader = field.blame([&] { return catalog.at(name); });
  for (const std::string_view key :
       {"technique", "pass", "keywords", "vertex_entry", "fragment_entry", "include_folders"}) {
    if (!draw[key]) continue;
    draw[key].fail(fmt::format("is only for shader files, and '{}' is in the catalog", name));
  }
  language::CompiledPass pass{.shader = shader};
  for (const TextureInfo& texture : ShaderCode::of(shader).textures) {
    pass.texture_names.push_back(texture.name);
  }
  return {.passes = {{.compiled = std::move(pass)}}};
}

std::vector<std::string> read_keywords(const Field& list) {
  std::vector<std::string> keywords;
  for (const Field& field : list.one_or_more()) {
    for (const std::string_view word : split_words(field.text())) {
      const std::string_view name = word.substr(0, word.find('='));
      const auto fits = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
      if (name.empty() || is_digit(name[0]) || !std::all_of(name.begin(), name.end(), fits)) {
        field.fail_for_type("a macro's name, such as \"FOG_ON\"");
      }
      keywords.emplace_back(word);
    }
  }
  return keywords;
}

void read_uniform_choices(const Field& params, language::ShaderRequest& request) {
  for (const std::string_view key : params.keys()) {
    const std::string name(key);
    const Field value = params[key];
    if (is_binding(value)) {
      request.uniforms.bindings[name] = value.text();
      continue;
    }
    request.uniforms.given.insert(name);
    if (value.is_number()) request.numbers[name] = static_cast<float>(value.number());
    if (value.is_boolean()) request.numbers[name] = value.boolean() ? 1 : 0;
  }
}

language::ShaderRequest read_shader_request(const Field& draw, const Assets& assets) {
  language::ShaderRequest request;
  const Field shader = draw["shader"];
  if (shader.is_text()) {
    request.vertex = request.fragment = assets.path(shader);
  } else {
    shader.allow_only(word_list("vertex", "fragment"));
    if (shader["vertex"]) request.vertex = assets.path(shader["vertex"]);
    request.fragment = assets.path(shader.required("fragment"));
  }
  for (const auto& [key, text] : {std::pair{"technique", &request.technique},
                                  {"vertex_entry", &request.vertex_entry},
                                  {"fragment_entry", &request.fragment_entry}}) {
    if (draw[key]) *text = draw[key].text();
  }
  if (const Field pass = draw["pass"]; pass.is_number()) {
    request.pass = std::to_string(pass.integer(0, std::numeric_limits<int>::max()));
  } else if (pass) {
    if (!pass.is_text()) pass.fail_for_type("a pass's name or index");
    request.pass = pass.text();
  }
  request.keywords = read_keywords(draw["keywords"]);
  for (const Field& folder : draw["include_folders"].one_or_more()) {
    const std::filesystem::path& path = request.include_folders.emplace_back(assets.path(folder));
    if (std::error_code ignored; !std::filesystem::is_directory(path, ignored)) {
      folder.fail(path.string() + ": no such folder");
    }
  }
  read_uniform_choices(draw["params"], request);
  return request;
}

/// The key to blame for a request that fails with `message`.
Field culprit_of(const Field& draw, const language::ShaderRequest& request,
                 std::string_view message, ShaderCache& cache) {
  for (const auto& [name, builtin] : request.uniforms.bindings) {
    if (message.find(builtin) == std::string_view::npos) continue;
    language::ShaderRequest without = request;
    without.uniforms.bindings.erase(name);
    if (cache.can_load(without)) return draw["params"][name];
  }
  for (const auto& [key, text] : {std::pair{"technique", &request.technique},
                                  {"pass", &request.pass},
                                  {"vertex_entry", &request.vertex_entry},
                                  {"fragment_entry", &request.fragment_entry}}) {
    if (text->empty()) continue;
    if (message.find('\'' + *text + '\'') != std::string_view::npos) return draw[key];
  }
  return draw["shader"];
}

bool mentions(const language::LoadedShader& shader, std::string_view word) {
  for (const language::LoadedPass& pass : shader.passes) {
    for (const auto& source : ShaderCode::of(pass.compiled.shader).sources) {
      if (source->text.find(word) != std::string::npos) return true;
    }
  }
  return false;
}

}  // namespace

std::shared_ptr<const language::LoadedShader> read_shader(const Field& draw, const Scene& scene,
                                                          const DrawContext& context) {
  const Field field = draw.required("shader");
  if (field.has_value() && !field.is_text() && !field.is_table()) {
    field.fail_for_type("a string, or a table with vertex and fragment");
  }
  if (field.is_text() && names_catalog_shader(field.text(), context)) {
    return std::make_shared<const language::LoadedShader>(catalog_shader(draw, context.catalog));
  }
  language::ShaderRequest request = read_shader_request(draw, context.assets);
  request.is_linear = scene.image.color_space == ColorSpace::Linear;
  std::shared_ptr<const language::LoadedShader> shader;
  try {
    shader = context.shaders.load(request);
  } catch (const Error& error) {
    culprit_of(draw, request, error.what(), context.shaders).fail(error.what());
  }
  if (shader->passes.empty()) field.fail("the file has no pass that draws");
  return shader;
}

std::vector<std::string> keyword_warnings(const Field& keywords,
                                          const language::LoadedShader& shader) {
  std::vector<std::string_view> offered;
  for (const std::vector<std::string>& set : shader.keyword_sets) {
    offered.insert(offered.end(), set.begin(), set.end());
  }
  std::vector<std::string> warnings;
  for (const std::string& keyword : read_keywords(keywords)) {
    const std::string name = keyword.substr(0, keyword.find('='));
    const std::optional<std::string_view> nearest = nearest_name(name, offered);
    if (!nearest || *nearest == name || mentions(shader, name)) continue;
    warnings.push_back(fmt::format("the shader never mentions the keyword '{}'; did you mean '{}'?",
                                   name, *nearest));
  }
  return warnings;
}

}  // namespace plumbline::detail
