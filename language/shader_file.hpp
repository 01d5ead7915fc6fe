// From shader files to shaders.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "language/pass.hpp"

namespace plumbline::detail::language {

struct ShaderRequest {
  /// Either one file with both stages, or a file for each stage. One of the two may be empty, to
  /// compile the other alone.
  std::filesystem::path vertex;
  std::filesystem::path fragment;
  std::string vertex_entry{};  ///< empty for the file's own choice, or the usual names
  std::string fragment_entry{};
  std::string technique{};
  std::string pass{};                   ///< a name, or an index from 0; empty for every colour pass
  std::vector<std::string> keywords{};  ///< each NAME, or NAME=VALUE
  std::vector<std::filesystem::path> include_folders{};
  bool is_linear = false;  ///< the scene's colour space, which Unity's macros tell of
  UniformChoices uniforms{};
  /// The single numbers among the draw's parameters, for state that comes from a property.
  std::map<std::string, float> numbers{};
  /// Files that are not on disk: a stage by its path, an include by its name as written.
  std::map<std::string, std::string> texts{};
};

struct LoadedPass {
  std::string name;  ///< the file's name for it, or else its index
  CompiledPass compiled;
  /// How many of the passes before it came after the last GrabPass, or else after the start.
  int passes_since_grab = 0;
};

struct LoadedShader {
  std::string language;            ///< "shaderlab", "effect", "hlsl" or "glsl"
  std::vector<LoadedPass> passes;  ///< to draw, in order
  std::vector<Property> properties;
  std::vector<std::string> pass_names;  ///< all that `ShaderRequest::pass` may choose
  std::vector<std::string> techniques;
  /// The sets of keywords that the file offers. An empty word stands for none of its set.
  std::vector<std::vector<std::string>> keyword_sets;
  std::set<std::string> numbers_read;  ///< the names that were sought in `ShaderRequest::numbers`
};

/// Throws `Error`, with the file and the place, for all that cannot be run.
LoadedShader load_shader_file(const ShaderRequest& request);

}  // namespace plumbline::detail::language
