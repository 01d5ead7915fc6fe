// What a shader file asks of a draw, over all of its passes.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "language/shader_file.hpp"

namespace plumbline::detail {

struct SurveyedUniform {
  language::DeclaredUniform declared;  ///< `is_read` holds if any pass reads it
  std::optional<language::Property> property;
  std::vector<float> default_value;  ///< empty where it has none, or where no pass keeps it
  bool is_unset = false;             ///< it is read, and has no value unless the draw gives one
};

struct SurveyedAttribute {
  AttributeInfo info;
  int numbers_read;  ///< up to and with the last that is read
};

struct ShaderSurvey {
  language::Dialect dialect = language::Dialect::Hlsl;
  std::vector<SurveyedUniform> uniforms;
  std::vector<TextureInfo> textures;          ///< those that are read, each name once
  std::vector<SurveyedAttribute> attributes;  ///< likewise
  std::vector<TextureInfo> unread_textures;   ///< properties that this variant does not read
  std::set<std::string> vertex_textures;      ///< those that the vertex stage reads
  bool draws_points = false;                  ///< it writes their size, or reads their coordinates
  bool reads_pixel_position = false;
  bool reads_camera = false;  ///< for the vertices' positions
  bool reads_time = false;

  bool reads(StandardAttribute standard) const;
};

ShaderSurvey survey_shader(const language::LoadedShader& shader);

}  // namespace plumbline::detail
