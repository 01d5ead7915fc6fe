#include "language/shader_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/text.hpp"
#include "language/effect/effect.hpp"
#include "language/plain/plain_files.hpp"
#include "language/shaderlab/shaderlab.hpp"
#include "language/suggestion.hpp"

namespace plumbline::detail::language {
namespace {

enum class ShaderFileKind { ShaderLab, Hlsl, Glsl };

/// For the extensions that engines use for either language.
ShaderFileKind kind_by_content(Sources& sources, const Inclusion* file, bool may_be_shaderlab) {
  Lexer lexer(sources, {file});
  std::string_view before;
  bool has_hlsl_type = false;
  bool has_semantic = false;
  while (const std::optional<Token> token = lexer.next()) {
    const std::string_view word = token->text;
    if (word == "shader_type" && token->starts_line) {
      fail(token->location,
           "Godot's shading language is not supported. Rewrite the shader as a pair of GLSL files");
    }
    if (may_be_shaderlab && (equal_ignoring_case(word, "SubShader") ||
                             (equal_ignoring_case(before, "Shader") && word.starts_with('"')))) {
      return ShaderFileKind::ShaderLab;
    }
    if ((before == "#" && word == "version") || word.starts_with("gl_"))
      return ShaderFileKind::Glsl;
    has_hlsl_type |= word == "float4";
    if (before == ":") {
      const std::string name = lower_case(std::string(word));
      for (const std::string_view start : word_list("sv_", "position", "texcoord", "color")) {
        has_semantic |= name.starts_with(start);
      }
    }
    before = word;
  }
  if (has_hlsl_type && has_semantic) return ShaderFileKind::Hlsl;
  return may_be_shaderlab ? ShaderFileKind::ShaderLab : ShaderFileKind::Glsl;
}

ShaderFileKind kind_of_shader_file(const FileRequest& request, const std::string& extension) {
  const Location file = request.whole_file();
  if (is_among(extension, word_list(".shadergraph", ".shadersubgraph"))) {
    fail(file,
         "Shader Graph is not supported: a graph holds no code, and what Unity generates from it "
         "needs its whole render pipeline. Write the effect as a vertex and fragment shader");
  }
  if (is_among(extension, word_list(".geom", ".gs", ".gsh"))) refuse_stage("geometry", file);
  if (is_among(extension, word_list(".tesc", ".tese"))) refuse_stage("hull", file);
  if (is_among(extension, word_list(".comp", ".compute"))) refuse_stage("compute", file);
  if (is_among(extension,
               word_list(".wgsl", ".metal", ".spv", ".xnb", ".mgfx", ".mgfxo", ".fxb", ".cso"))) {
    fail(file,
         fmt::format("{} files are not supported: give the source, in ShaderLab, HLSL or GLSL",
                     extension));
  }
  if (is_among(extension, word_list(".fx", ".fxh", ".cgfx", ".hlsl", ".hlsli", ".cg", ".cginc"))) {
    return ShaderFileKind::Hlsl;
  }
  return kind_by_content(request.sources, request.file, extension == ".shader");
}

ReadShader read_one_shader_file(Sources& sources, const ShaderRequest& shader,
                                const std::filesystem::path& path, bool wants_vertex,
                                bool wants_fragment) {
  const FileRequest request{sources, shader, sources.open(path), wants_vertex, wants_fragment};
  const std::string extension = lower_case(path.extension().string());
  const ShaderFileKind kind = kind_of_shader_file(request, extension);
  ReadShader result = kind == ShaderFileKind::ShaderLab ? shaderlab::read_shaderlab(request)
                      : kind == ShaderFileKind::Hlsl    ? effect::read_effect(request)
                                                        : read_glsl(request);
  for (ReadPass& pass : result.passes) {
    pass.source.is_effect = extension == ".fx" || extension == ".fxh";
    for (std::size_t stage = 0; stage < 2 && kind == ShaderFileKind::Glsl; ++stage) {
      const bool is_on_disk = !shader.texts.contains(path.string());
      if (is_on_disk && (stage == 0 ? wants_vertex : wants_fragment))
        pass.source.origin.glsl_files[stage] = path;
    }
  }
  return result;
}

/// Gives the pass of one file the fragment stage of another.
void join_fragment_file(ReadShader& shader, ReadShader other, const ShaderRequest& request) {
  for (const ReadShader* each : {&shader, &other}) {
    if (each->passes.size() == 1) continue;
    throw Error(fmt::format(
        "{}: it has {} passes, and can give a single stage only if one is chosen",
        (each == &shader ? request.vertex : request.fragment).string(), each->passes.size()));
  }
  PassSource& joined = shader.passes[0].source;
  PassSource& fragment = other.passes[0].source;
  LoadedShader& description = shader.description;
  const bool has_state = description.language == "shaderlab" || description.language == "effect";
  if (!has_state && other.description.language != "glsl" && other.description.language != "hlsl") {
    fragment.vertex = std::move(joined.vertex);
    fragment.origin.glsl_files[0] = joined.origin.glsl_files[0];
    fragment.is_effect = joined.is_effect;
    fragment.samplers.merge(joined.samplers);
    shader = std::move(other);
    return;
  }
  joined.fragment = std::move(fragment.fragment);
  joined.origin.glsl_files[1] = fragment.origin.glsl_files[1];
  joined.samplers.merge(fragment.samplers);
  description.numbers_read.merge(other.description.numbers_read);
  for (const Property& property : fragment.properties) {
    if (std::ranges::count(joined.properties, property.name, &Property::name) > 0) continue;
    joined.properties.push_back(property);
    description.properties.push_back(property);
  }
}

void warn_of_idle_keywords(Sources& sources, const ShaderRequest& request,
                           const LoadedShader& shader, const Location& file) {
  std::vector<std::string_view> offered;
  for (const std::vector<std::string>& set : shader.keyword_sets) {
    offered.insert(offered.end(), set.begin(), set.end());
  }
  for (const std::string& keyword : request.keywords) {
    const std::string name = keyword.substr(0, keyword.find('='));
    if (sources.used_macros.contains(name) || std::ranges::count(offered, name) > 0) continue;
    const std::optional<std::string_view> nearest = nearest_name(name, offered);
    sources.warn(file, fmt::format("nothing that is drawn tests the keyword '{}'{}", name,
                                   nearest ? fmt::format("; did you mean '{}'?", *nearest) : ""));
  }
}

}  // namespace

ReadShader read_shader_file(Sources& sources, const ShaderRequest& request) {
  const std::filesystem::path& first = request.vertex.empty() ? request.fragment : request.vertex;
  if (first.empty()) throw Error("the shader's path is empty");
  const bool has_two_files = !request.fragment.empty() && request.fragment != first;
  ReadShader shader = read_one_shader_file(sources, request, first, !request.vertex.empty(),
                                           !request.fragment.empty() && !has_two_files);
  if (has_two_files) {
    join_fragment_file(
        shader, read_one_shader_file(sources, request, request.fragment, false, true), request);
  }
  const Location file{sources.open(first)};
  if (!request.technique.empty() && shader.description.techniques.empty()) {
    fail(file, fmt::format("the file has no techniques, so '{}' cannot be chosen",
                           printable(request.technique)));
  }
  warn_of_idle_keywords(sources, request, shader.description, file);
  for (std::size_t i = 0; i < shader.passes.size(); ++i) {
    PassSource& source = shader.passes[i].source;
    source.info.name = first.filename().string();
    source.origin.keywords = request.keywords;
    source.origin.include_folders.assign(request.include_folders.begin(),
                                         request.include_folders.end());
    source.origin.bindings = request.uniforms.bindings;
    source.origin.pass = static_cast<int>(i);
  }
  shader.passes[0].source.warnings = sources.warnings();
  return shader;
}

LoadedShader load_shader_file(const ShaderRequest& request) {
  Sources sources(request.include_folders, request.texts);
  ReadShader shader = read_shader_file(sources, request);
  for (const ReadPass& pass : shader.passes) {
    shader.description.passes.push_back(
        {pass.name, compile_pass(pass.source, request.uniforms), pass.passes_since_grab});
  }
  return std::move(shader.description);
}

}  // namespace plumbline::detail::language
