#include "gpu/translate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "gpu/glsl/generate.hpp"
#include "gpu/glsl/operations.hpp"
#include "gpu/inputs.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/shader/evaluator.hpp"

namespace plumbline::detail::ports {
namespace {

/// A port's uniforms are bound as those of the draw's own shader are.
language::UniformChoices uniforms_like(const Shader& shader) {
  language::UniformChoices choices{ShaderCode::of(shader).origin.bindings};
  for (const ParameterInfo& each : shader.parameters()) choices.given.insert(each.name);
  return choices;
}

/// Either source may be null. If neither is, they are one file.
Shader load_port(const PortSource* vertex, const PortSource* fragment, const Shader& shader,
                 const PortChoice& choice) {
  const PortSource& first = vertex != nullptr ? *vertex : *fragment;
  language::ShaderRequest request =
      request_for(first, vertex != nullptr ? Stage::Vertex : Stage::Fragment);
  if (fragment != nullptr) {
    request.fragment = fragment->name;
    request.fragment_entry = fragment->entry;
  }
  request.uniforms = uniforms_like(shader);
  request.technique = choice.technique;
  request.pass = choice.pass;
  const std::vector<language::LoadedPass> passes = language::load_shader_file(request).passes;
  if (passes.size() == 1) return passes[0].compiled.shader;
  const auto pass = static_cast<std::size_t>(first.origin.pass);
  if (ShaderCode::of(shader).plain || pass >= passes.size()) {
    throw Error(fmt::format("{}: has {} passes; say with --pass which is the port of {}",
                            first.name, passes.size(), shader.info().name));
  }
  return passes[pass].compiled.shader;
}

void translate_stages(PortSource* vertex, PortSource* fragment, const Shader& shader,
                      const PortChoice& choice) {
  std::optional<Shader> port;
  std::string refusal;
  try {
    port = load_port(vertex, fragment, shader, choice);
  } catch (const Error& problem) {
    refusal = problem.what();
  }
  for (const auto& [source, stage] :
       {std::pair(vertex, Stage::Vertex), std::pair(fragment, Stage::Fragment)}) {
    if (source == nullptr) continue;
    source->refusal = refusal;
    if (!port) continue;
    source->text = generate_glsl(*port, stage);
    source->language = Language::Glsl;
    source->translated = port;
  }
}

std::string probe_text(const std::string& name, UniformShape shape,
                       std::span<const TextureInfo> textures) {
  const std::string row_type = glsl_type(GlslScalar::Float, shape.columns);
  std::string text = "#version 330\n";
  for (const TextureInfo& texture : textures) {
    // Only a texture's size can be a built-in's value, as in _MainTex_TexelSize.
    if (texture.shape == TextureShape::Flat && name.starts_with(texture.name + '_')) {
      text += fmt::format("uniform sampler2D {};\n", texture.name);
    }
  }
  if (!name.starts_with("gl_")) {
    const std::string matrix = fmt::format("mat{}x{}", shape.columns, shape.rows);
    text += fmt::format("uniform {} {};\n", shape.rows > 1 ? matrix : row_type, name);
  }
  std::string body;
  for (int row = 0; row < shape.rows; ++row) {
    text += fmt::format("out {} probed{};\n", row_type, row);
    body += shape.rows > 1 ? fmt::format("probed{0} = transpose({1})[{0}];", row, name)
                           : fmt::format("probed0 = {};", name);
  }
  return fmt::format("{}void main() {{ gl_Position = vec4(0); {} }}\n", text, body);
}

}  // namespace

language::ShaderRequest request_for(const PortSource& source, Stage stage) {
  language::ShaderRequest request;
  (stage == Stage::Vertex ? request.vertex : request.fragment) = source.name;
  (stage == Stage::Vertex ? request.vertex_entry : request.fragment_entry) = source.entry;
  request.texts[source.name] = source.text;
  request.keywords = source.origin.keywords;
  request.include_folders.assign(source.origin.include_folders.begin(),
                                 source.origin.include_folders.end());
  request.is_linear = source.is_linear;
  return request;
}

PortSource translated_source(const Shader& shader, Stage stage) {
  return {.name = "<generated>/" + shader.info().name,
          .text = generate_glsl(shader, stage),
          .translated = shader};
}

void translate_hlsl(Port& port, const Shader& shader, const PortChoice& choice) {
  PortSource* const vertex = port.vertex.language == Language::Hlsl ? &port.vertex : nullptr;
  PortSource* const fragment = port.fragment.language == Language::Hlsl ? &port.fragment : nullptr;
  // The stages of one file are joined by HLSL's own rules.
  if (vertex != nullptr && fragment != nullptr && vertex->name == fragment->name &&
      vertex->text == fragment->text) {
    return translate_stages(vertex, fragment, shader, choice);
  }
  if (vertex != nullptr) {
    translate_stages(vertex, nullptr, shader, choice.vertex ? choice : PortChoice{});
  }
  if (fragment != nullptr) {
    translate_stages(nullptr, fragment, shader, choice.fragment ? choice : PortChoice{});
  }
}

std::optional<Shader> builtin_probe(const std::string& name, UniformShape shape,
                                    std::span<const TextureInfo> textures, const Shader& shader) {
  language::ShaderRequest request =
      request_for({"<probe>.vert", probe_text(name, shape, textures)}, Stage::Vertex);
  request.uniforms = uniforms_like(shader);
  try {
    Shader probe = language::load_shader_file(request).passes.at(0).compiled.shader;
    if (std::ranges::count(ShaderCode::of(probe).unset, name) == 0) return probe;
  } catch (const Error&) {
    // The built-in is of another type. The caller knows the port's line.
  }
  return std::nullopt;
}

std::vector<float> probed_value(const Scene& scene, const Draw& draw, const Shader& probe) {
  const StandardFloats standard_floats;
  const ShaderCode& code = ShaderCode::of(probe);
  const std::vector<float> slots = port_slots(scene, draw, probe);
  const std::vector<float> inputs(code.input_count);
  Evaluator evaluator(code.vertex, slots, {}, scene.convention, Evaluated::Live);
  evaluator.run(std::array{StageInputs{inputs.data()}});
  std::vector<float> numbers;
  for (const NodeId output : std::span(code.vertex.outputs).subspan(4)) {
    numbers.push_back(evaluator.value(output));
  }
  return numbers;
}

}  // namespace plumbline::detail::ports
