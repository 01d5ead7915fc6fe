#include "scenes/draw/plain_vertex_stage.hpp"

#include <fmt/core.h>

#include <plumbline/error.hpp>

#include "scenes/draw/typed_value.hpp"

namespace plumbline::detail {
namespace {

std::vector<VaryingInfo> varyings_read_by(const Shader& shader) {
  const Program& program = ShaderCode::of(shader).fragment;
  const std::vector<bool> live = live_nodes(program);
  std::set<int> inputs;
  for (std::size_t i = 0; i < live.size(); ++i) {
    const Node& node = program.nodes[i];
    if (live[i] && node.op == Op::Input) inputs.insert(static_cast<int>(node.index));
  }
  std::vector<VaryingInfo> read;
  int first = 0;
  for (const VaryingInfo& varying : shader.varyings()) {
    if (inputs.lower_bound(first) != inputs.lower_bound(first + varying.size)) {
      read.push_back(varying);
    }
    first += varying.size;
  }
  return read;
}

}  // namespace

language::ShaderRequest with_plain_vertex_stage(language::ShaderRequest request) {
  const language::LoadedShader alone = language::load_shader_file(request);
  if (alone.language != "glsl") {
    request.vertex = request.fragment;  // the other languages' readers supply one
    return request;
  }
  std::string declarations =
      "attribute vec3 position;\nattribute vec2 uv;\nattribute vec4 color;\n";
  std::string body = "  gl_Position = object_to_clip * vec4(position, 1.0);\n";
  for (const VaryingInfo& varying : varyings_read_by(alone.passes[0].compiled.shader)) {
    const std::string& name = varying.name;
    if (name == "gl_Color") {
      body += "  gl_FrontColor = color;\n";
    } else if (name == "gl_TexCoord[0]") {
      body += "  gl_TexCoord[0] = vec4(uv, 0.0, 1.0);\n";
    } else if (varying.size == 2 || (varying.size > 2 && is_color_name(name))) {
      declarations += fmt::format("varying vec{} {};\n", varying.size, name);
      body += fmt::format("  {} = vec{}({});\n", name, varying.size,
                          varying.size == 2 ? "uv" : "color");
    } else {
      throw Error(fmt::format(
          "{}: it reads the varying '{}', so it needs its vertex stage; name both files",
          request.fragment.string(), name));
    }
  }
  request.vertex = request.fragment.string() + ".vert";
  request.texts[request.vertex.string()] =
      fmt::format("uniform mat4 object_to_clip;\n{}\nvoid main() {{\n{}}}\n", declarations, body);
  return request;
}

}  // namespace plumbline::detail
