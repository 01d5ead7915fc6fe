#include "scenes/mesh/formats.hpp"

#include <algorithm>
#include <cmath>

namespace plumbline::detail {
namespace {

/// Colours a little over 1 are bright ones, unless all are whole numbers.
bool look_like_bytes(std::span<const glm::vec4> colors) {
  constexpr float kBrightest = 16;
  float most = 0;
  bool whole = true;
  for (const glm::vec4& color : colors) {
    for (int i = 0; i < 3; ++i) {
      if (color[i] < 0) return false;  // data of some other kind
      most = std::max(most, color[i]);
      whole = whole && color[i] == std::floor(color[i]);
    }
  }
  return most > (whole ? 1 : kBrightest);
}

}  // namespace

Mesh points_of(const Mesh& mesh, std::span<const unsigned> vertices) {
  const auto pick = [&]<class Value>(const std::vector<Value>& all, std::size_t size = 1) {
    std::vector<Value> picked;
    if (all.empty()) return picked;
    picked.reserve(vertices.size() * size);
    for (const unsigned vertex : vertices) {
      picked.insert(picked.end(), &all[vertex * size], &all[vertex * size] + size);
    }
    return picked;
  };
  Mesh points{pick(mesh.positions),
              pick(mesh.normals),
              pick(mesh.colors),
              pick(mesh.uv),
              pick(mesh.uv1),
              {},
              pick(mesh.tangents),
              {},
              true};
  for (const auto& [name, values] : mesh.attributes) {
    points.attributes[name] = {values.size, pick(values.numbers, values.size)};
  }
  return points;
}

void MeshReading::warn(std::string warning) {
  constexpr std::size_t kMostWarnings = 20;
  if (warnings.size() == kMostWarnings) return;
  if (std::find(warnings.begin(), warnings.end(), warning) != warnings.end()) return;
  warnings.push_back(std::move(warning));
}

void MeshReading::scale_colors(std::span<glm::vec4> colors) {
  if (!options.color_max) {
    if (look_like_bytes(colors)) {
      warn(
          "its vertex colours go above 1, and are taken as they stand; if they run from 0 to 255, "
          "set color_max = 255 on the draw, and otherwise color_max = 1");
    }
    return;
  }
  // Alpha is often absent, or from 0 to 1 beside channels in bytes.
  const bool alpha_too =
      std::any_of(colors.begin(), colors.end(), [](const glm::vec4& color) { return color.a > 1; });
  const glm::vec4 divisor(glm::vec3(*options.color_max), alpha_too ? *options.color_max : 1);
  for (glm::vec4& color : colors) color /= divisor;
}

}  // namespace plumbline::detail
