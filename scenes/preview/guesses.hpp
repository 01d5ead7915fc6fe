// Plausible inputs for a shader that comes with none, going by their names and types. Each list has
// the likeliest first.
#pragma once

#include <string>
#include <vector>

#include "scenes/preview/sample_mesh.hpp"
#include "scenes/preview/survey.hpp"

namespace plumbline::detail {

/// Values as a scene file has them, or the names of built-in uniforms in quotes.
std::vector<std::string> guess_uniform(const std::string& name, const language::Type& type,
                                       Convention convention);

std::vector<Feed> guess_attribute(const SurveyedAttribute& attribute, const ShaderSurvey& survey);

/// Tables as a scene file has them. An image effect's main texture is the picture so far.
std::vector<std::string> guess_texture(const TextureInfo& texture, bool is_image_effect);

}  // namespace plumbline::detail
