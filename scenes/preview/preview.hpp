// Scenes for a shader file that comes with none.
#pragma once

#include <string>

#include "scenes/draw/shader_cache.hpp"
#include "scenes/preview/plan.hpp"

namespace plumbline::detail {

struct Preview {
  PreviewPlan plan;
  bool shows_shader;  ///< false if nothing that was tried changes a pixel
  bool reads_time;

  /// Names the uniforms to which the plan gives a value of its own. Empty if there are none.
  std::string warning_of_guesses() const;
};

/// Tries meshes, cameras and values, and keeps those that show most. The same on every machine.
/// Throws `Error` if the shader cannot be run.
Preview choose_preview(const language::ShaderRequest& request, const Catalog& catalog,
                       ShaderCache& shaders);

}  // namespace plumbline::detail
