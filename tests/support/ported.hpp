// A catalog shader's shipped port, as a shader file in its functor's place.
#pragma once

#include <filesystem>
#include <plumbline/scene.hpp>
#include <string>

#include "language/shader_file.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::test {

enum class PortLanguage { Glsl, Hlsl };

inline detail::language::ShaderRequest shipped_port_files(const std::string& shader,
                                                          PortLanguage language) {
  const std::filesystem::path ports = source_dir() / "ports";
  if (language == PortLanguage::Hlsl) {
    const std::filesystem::path both = ports / "hlsl" / (shader + ".hlsl");
    return {both, both};
  }
  const std::filesystem::path own = ports / "glsl" / (shader + ".frag");
  return {ports / "glsl" / (shader + ".vert"),
          std::filesystem::exists(own) ? own : ports / "glsl/textured.frag"};
}

/// Each draw keeps its functor's state and defaults, since a port has none.
inline Scene with_shipped_ports(Scene scene, PortLanguage language) {
  for (Draw& draw : scene.draws) {
    for (const ParameterInfo& parameter : draw.shader.parameters()) {
      draw.params.emplace(parameter.name, parameter.default_value);
    }
    auto request = shipped_port_files(draw.shader.info().name, language);
    for (const auto& [name, value] : draw.params) request.uniforms.given.insert(name);
    draw.shader = detail::language::load_shader_file(request).passes.at(0).compiled.shader;
  }
  return scene;
}

}  // namespace plumbline::test
