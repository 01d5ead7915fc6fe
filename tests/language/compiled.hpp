// Compiles shader text, and runs it.
#pragma once

#include <array>
#include <catch2/catch.hpp>
#include <plumbline/error.hpp>
#include <plumbline/scene.hpp>
#include <string>

#include "language/shader_file.hpp"
#include "rasterizer/shader/evaluator.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::test::compiled {

using Catch::Matchers::Contains;
using detail::ShaderCode;
using detail::language::CompiledPass;
using detail::language::UniformChoices;
using Four = std::array<float, 4>;
using Params = decltype(Draw::params);

/// A file's name gives its language. Either text may be empty.
inline CompiledPass pass_from(const std::string& vertex_name, const std::string& vertex,
                              const std::string& fragment_name = "",
                              const std::string& fragment = "",
                              const UniformChoices& choices = {}) {
  return detail::language::load_shader_file(
             {.vertex = vertex_name,
              .fragment = fragment_name,
              .uniforms = choices,
              .texts = {{vertex_name, vertex}, {fragment_name, fragment}}})
      .passes.at(0)
      .compiled;
}

/// The position that the vertex stage gives, with all its inputs 0.
inline Four position_from(const Shader& shader, const Params& params = {},
                          const Scene& scene = {}) {
  Draw draw(shader, Mesh{});
  draw.params = params;
  draw.position = {10, 20, 30};
  const ShaderCode& code = ShaderCode::of(shader);
  const std::vector<float> uniforms = detail::uniform_values(scene, draw);
  const std::vector<float> inputs(code.input_count + 1);
  detail::Evaluator evaluator(code.vertex, uniforms, {}, scene.convention, detail::Evaluated::All);
  evaluator.run(std::array{detail::StageInputs{inputs.data()}});
  Four position{};
  for (int i = 0; i < 4; ++i) position[i] = evaluator.value(code.vertex.outputs[i]);
  return position;
}

// `body` returns four floats. It may read `one`, `two` and `three`, which the compiler cannot fold.

inline CompiledPass hlsl_pass(const std::string& body, const std::string& globals = "",
                              const UniformChoices& choices = {}) {
  return pass_from("t.hlsl",
                   "float one = 1, two = 2; int three = 3; " + globals +
                       "\nfloat4 vert() : SV_Position {\n" + body + "\n}",
                   "", "", choices);
}

inline CompiledPass glsl_pass(const std::string& body, const std::string& globals = "") {
  return pass_from(
      "t.vert", "#version 450\nuniform float one = 1., two = 2.; uniform int three = 3; " +
                    globals + "\nvec4 f() {\n" + body + "\n}\nvoid main() { gl_Position = f(); }");
}

inline Four hlsl(const std::string& body, const std::string& globals = "",
                 const Params& params = {}) {
  return position_from(hlsl_pass(body, globals).shader, params);
}

inline Four glsl(const std::string& body, const std::string& globals = "",
                 const Params& params = {}) {
  return position_from(glsl_pass(body, globals).shader, params);
}

inline bool is_near(const Four& a, const Four& b) {
  for (int i = 0; i < 4; ++i) {
    if (!(std::abs(a[i] - b[i]) <= 1e-5F * std::max(1.0F, std::abs(b[i])))) {
      UNSCOPED_INFO("number " << i << " is " << a[i] << ", not " << b[i]);
      return false;
    }
  }
  return true;
}

}  // namespace plumbline::test::compiled
