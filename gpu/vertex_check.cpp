#include "gpu/vertex_check.hpp"

#include <fmt/format.h>

#include "gpu/outputs.hpp"
#include "rasterizer/validate.hpp"
#include "verdict/range/vertex_ranges.hpp"

namespace plumbline::detail::ports {
namespace {

std::string output_name(const Shader& shader, std::size_t number) {
  const std::vector<VaryingInfo> outputs = output_fields(shader);
  auto output = outputs.begin();
  for (; number >= static_cast<std::size_t>(output->size); ++output) number -= output->size;
  if (output->size == 1) return output->name;
  return fmt::format("{}.{}", output->name, (output->name == "color" ? "rgba" : "xyzw")[number]);
}

std::optional<std::size_t> first_outside(const PortVertices& actual, const VertexRanges& permitted,
                                         std::size_t vertex) {
  for (std::size_t i = 0; i < actual.provided.size(); ++i) {
    if (actual.provided[i] && !permitted.of(vertex)[i].contains(actual.of(vertex)[i])) return i;
  }
  return std::nullopt;
}

}  // namespace

VertexCheck check_vertices(const Scene& scene, GpuScene& prepared, Profile profile) {
  return check_vertices(
      scene, [&](std::size_t draw) { return prepared.vertices(draw); }, profile);
}

VertexCheck check_vertices(const Scene& scene,
                           const std::function<PortVertices(std::size_t)>& vertices_of,
                           Profile profile) {
  VertexCheck check;
  for (std::size_t index = 0; index < scene.draws.size(); ++index) {
    const Draw& draw = scene.draws[index];
    const PortVertices actual = vertices_of(index);
    const VertexRanges permitted = permitted_vertices(scene, index, profile);
    check.checked += actual.count();
    for (std::size_t vertex = 0; vertex < actual.count(); ++vertex) {
      const auto number = first_outside(actual, permitted, vertex);
      if (!number || ++check.wrong > 1) continue;
      const OutputRange& range = permitted.of(vertex)[*number];
      check.first_wrong = {index,
                           vertex,
                           output_name(draw.shader, *number),
                           actual.of(vertex)[*number],
                           expected_outputs(scene, draw, vertex, 1)[*number],
                           range.low,
                           range.high};
    }
  }
  return check;
}

std::string describe(const Scene& scene, const WrongVertex& wrong) {
  return fmt::format("vertex {} of draw '{}' has {} = {}, but should have {} (from {} to {})",
                     wrong.vertex, draw_name(scene, wrong.draw), wrong.output, wrong.actual,
                     wrong.expected, wrong.low, wrong.high);
}

}  // namespace plumbline::detail::ports
