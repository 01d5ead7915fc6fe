// What `gpu` asks of our own front end.
#pragma once

#include <optional>
#include <span>

#include "gpu/port.hpp"
#include "language/shader_file.hpp"

namespace plumbline::detail::ports {

/// Asks for that one stage of the source.
language::ShaderRequest request_for(const PortSource& source, Stage stage);

/// One stage of the shader itself, as generated GLSL.
PortSource translated_source(const Shader& shader, Stage stage);

/// Reads the stages of a port of `shader` that are HLSL, and puts generated GLSL in their place. A
/// stage that cannot be read stays as it is, with a `refusal`.
void translate_hlsl(Port& port, const Shader& shader, const PortChoice& choice);

/// A number, a vector or a matrix of floats.
struct UniformShape {
  int rows = 1;
  int columns = 1;  ///< also a vector's length
};

/// A vertex stage that outputs what a shader file's uniform of this name gets when a draw of
/// `shader` gives it no value. Nothing if that is no built-in. `textures` are the port's.
std::optional<Shader> builtin_probe(const std::string& name, UniformShape shape,
                                    std::span<const TextureInfo> textures, const Shader& shader);

/// The probe's numbers, a matrix's row after row.
std::vector<float> probed_value(const Scene& scene, const Draw& draw, const Shader& probe);

}  // namespace plumbline::detail::ports
