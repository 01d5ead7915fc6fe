// The scenes with which a shader file's suite starts.
#pragma once

#include <string>
#include <vector>

#include "scenes/preview/preview.hpp"

namespace plumbline::detail {

struct CornerScene {
  std::string name;     ///< fit for a file's name, and unique in any letter case
  std::string purpose;  ///< a sentence
  PreviewPlan plan;
};

struct CornerScenes {
  std::vector<CornerScene> scenes;
  std::vector<std::string> warnings;  ///< for variants that are left out, or show nothing
};

/// The preview, and others in which shaders often go wrong. Throws `Error` if the shader cannot be
/// run as `request` has it.
CornerScenes corner_scenes(const language::ShaderRequest& request, const Catalog& catalog);

}  // namespace plumbline::detail
