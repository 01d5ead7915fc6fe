#include "gpu/vertex_check.hpp"

#include <fmt/format.h>

#include "gpu/outputs.hpp"
#include "rasterizer/validate.hpp"
#include "verdict/range/geometry/vertex_ranges.hpp"

namespace plumbline::detail::ports {
namespace {

std::string output_name(const Shader& shader, std::size_t number) {
  std::vector<VaryingInfo> outputs = output_fields(shader);
  outputs.push_back({"point_size", 1});
  const auto [index, within] = field_with(outputs, number);
  const VaryingInfo& output = outputs[index];
  if (output.size == 1) return output.name;
  return fmt::format("{}.{}", output.name, (output.name == "color" ? "rgba" : "xyzw")[within]);
}

/// `record` counts the vertices of all instances.
const OutputRange& range_of(const VertexRanges& permitted, std::size_t record, std::size_t number) {
  const std::size_t length = permitted.outputs_per_vertex;
  return number < length ? permitted.outputs[record * length + number]
                         : permitted.point_sizes[record];
}

std::optional<std::size_t> first_outside(const PortVertices& actual, const VertexRanges& permitted,
                                         std::size_t record) {
  for (std::size_t i = 0; i < actual.provided.size(); ++i) {
    if (actual.provided[i] && !range_of(permitted, record, i).contains(actual.of(record)[i]))
      return i;
  }
  return std::nullopt;
}

float expected_output(const Scene& scene, const WrongVertex& wrong, std::size_t number) {
  const StandardFloats standard_floats;
  const Draw& draw = scene.draws[wrong.draw];
  ExpectedOutputs outputs;
  outputs.add(PlainShading(scene, draw).shade_vertex(wrong.vertex, wrong.instance), draw.shader);
  return number < outputs.numbers.size() ? outputs.numbers[number] : outputs.point_sizes[0];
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
    for (std::size_t record = 0; record < actual.count(); ++record) {
      const auto number = first_outside(actual, permitted, record);
      if (!number || ++check.wrong > 1) continue;
      const OutputRange& range = range_of(permitted, record, *number);
      const std::size_t vertices = draw.mesh->positions.size();
      check.first_wrong = {.draw = index,
                           .vertex = record % vertices,
                           .output = output_name(draw.shader, *number),
                           .actual = actual.of(record)[*number],
                           .low = range.low,
                           .high = range.high,
                           .instance = record / vertices};
      check.first_wrong->expected = expected_output(scene, *check.first_wrong, *number);
    }
  }
  return check;
}

std::string describe(const Scene& scene, const WrongVertex& wrong) {
  const std::string instance =
      scene.draws[wrong.draw].instances > 1 ? fmt::format(" of instance {}", wrong.instance) : "";
  return fmt::format("vertex {}{} of draw '{}' has {} = {}, but should have {} (from {} to {})",
                     wrong.vertex, instance, draw_name(scene, wrong.draw), wrong.output,
                     wrong.actual, wrong.expected, wrong.low, wrong.high);
}

}  // namespace plumbline::detail::ports
