#include "rasterizer/warnings.hpp"

#include <fmt/core.h>

#include "rasterizer/names.hpp"
#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {

void TriangleCounts::append(const TriangleCounts& later) {
  if (not_finite == 0) first_bad_vertex = later.first_bad_vertex;
  not_finite += later.not_finite;
  culled += later.culled;
  kept += later.kept;
}

std::vector<std::string> frame_warnings(const Scene& scene,
                                        std::span<const TriangleCounts> counts) {
  constexpr std::size_t kMostWarnings = 50;
  std::vector<std::string> warnings;
  std::size_t total = 0;
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    const Draw& draw = scene.draws[i];
    const auto warn = [&](const std::string& text) {
      if (++total > kMostWarnings) return;
      warnings.push_back(fmt::format("draw '{}': {}", draw_name(scene, i), text));
    };
    if (ShaderCode::of(draw.shader).reads_uv1 && draw.mesh->uv1.empty() &&
        !draw.mesh->triangles.empty()) {
      warn(fmt::format(
          "shader '{}' reads uv1, where cards and billboards keep their width and height, but the "
          "mesh has no uv1, so it is zero; add it, or use a 'cards' or 'billboards' mesh",
          draw.shader.info().name));
    }
    if (counts[i].not_finite > 0) {
      warn(fmt::format(
          "{} of {} triangles dropped, because the vertex shader gave a NaN or infinite position, "
          "first for vertex {}; trace that vertex to see which step made it",
          counts[i].not_finite, draw.mesh->triangles.size(), counts[i].first_bad_vertex));
    }
    if (counts[i].culled > 0 && counts[i].kept == 0) {
      const bool back = draw.state.cull == Cull::Back;
      warn(fmt::format(
          "wholly culled: every triangle in view shows its {} (it runs {} in the picture), and "
          "cull is \"{}\"; set cull = \"off\" to see them",
          name_of(draw.state.cull), back ? "anticlockwise" : "clockwise",
          name_of(draw.state.cull)));
    }
  }
  if (total > kMostWarnings) {
    warnings.push_back(fmt::format("and {} more warnings", total - kMostWarnings));
  }
  return warnings;
}

}  // namespace plumbline::detail
