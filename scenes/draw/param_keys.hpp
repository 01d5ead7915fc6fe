// A draw's `params`, read by the type of each uniform.
#pragma once

#include <plumbline/scene.hpp>
#include <span>

#include "language/shader_file.hpp"
#include "scenes/toml/field.hpp"

namespace plumbline::detail {

/// Gives each of `draws`, one for each pass, the values that its shader has a place for. A name
/// that no pass declares is an error.
void read_params(const Field& table, const language::LoadedShader& shader, std::span<Draw> draws);

/// These give null if there is none of that name.
const ParameterInfo* find_parameter(const Shader& shader, std::string_view name);
const language::Property* find_property(const language::LoadedShader& shader,
                                        std::string_view name);

}  // namespace plumbline::detail
