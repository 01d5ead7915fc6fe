// What `shaders` says of one shader, for people and as JSON.
#pragma once

#include <string>
#include <vector>

#include "files/json.hpp"
#include "language/shader_file.hpp"

namespace plumbline::detail {

std::string shader_manual(const Shader& shader);
Json shader_json(const Shader& shader);

std::string shader_file_manual(const language::ShaderRequest& request,
                               const language::LoadedShader& shader);
/// Has each key of `shader_json`, with the state and the varyings of the first pass.
Json shader_file_json(const language::ShaderRequest& request, const language::LoadedShader& shader);
std::vector<std::string> shader_file_warnings(const language::ShaderRequest& request,
                                              const language::LoadedShader& shader);

}  // namespace plumbline::detail
