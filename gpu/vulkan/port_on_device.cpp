#include "gpu/vulkan/port_on_device.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

namespace plumbline::detail::ports {
namespace {

LinkedPort compile_and_link(StageCache& stages, Port port, const Shader& shader) {
  const auto attempt = [&] {
    const CompiledStage vertex = stages.get(port.vertex, Stage::Vertex);
    return link(vertex, stages.get(port.fragment, Stage::Fragment), shader);
  };
  std::string cause;
  try {
    return attempt();
  } catch (const Error& problem) {
    if (!port.vertex.is_own && !port.fragment.is_own) throw;
    cause = problem.what();
  }
  if (port.vertex.is_own) port.vertex = translated_source(shader, Stage::Vertex);
  if (port.fragment.is_own) port.fragment = translated_source(shader, Stage::Fragment);
  LinkedPort linked = attempt();
  linked.warnings.push_back(
      fmt::format("{} runs as Plumbline reads it, which is no independent check, since glslang's "
                  "reading cannot be used: {}",
                  shader.info().name, cause.substr(0, cause.find('\n'))));
  return linked;
}

}  // namespace

PortOnDevice::PortOnDevice(Arena& arena, StageCache& stages, const Port& port, const Shader& shader)
    : linked(compile_and_link(stages, port, shader)), arena_(arena) {
  require_within_limits(arena.device, linked);
  std::vector<VkShaderStageFlags> readers;
  for (const Binding& binding : linked.bindings) readers.push_back(stage_bit(binding.stage));
  set_layout = create_set_layout(arena, descriptor_types(linked), readers);
  layout = create_pipeline_layout(arena, {set_layout});
}

VkPipeline PortOnDevice::drawing_pipeline(const std::vector<VertexFeed>& feeds,
                                          const DrawState& state, const Assembly& assembly,
                                          const RenderTarget& target) {
  const auto found = std::ranges::find_if(variants_, [&](const Variant& each) {
    return each.feeds == feeds && each.state == state && each.points == assembly.points &&
           each.front_is_clockwise == assembly.front_is_clockwise;
  });
  if (found != variants_.end()) return found->pipeline;
  VkPipeline pipeline =
      create_drawing_pipeline(arena_, {linked, feeds, layout}, state, assembly, target);
  variants_.push_back({feeds, state, assembly.points, assembly.front_is_clockwise, pipeline});
  return pipeline;
}

void PortOnDevice::bind(VkCommandBuffer commands, VkPipelineLayout pipeline_layout,
                        VkDescriptorSet descriptors, const VertexBuffers& vertices) const {
  arena_.vk.CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_layout, 0, 1,
                                  &descriptors, 0, nullptr);
  const std::vector<VkBuffer>& buffers = vertices.buffers;
  if (buffers.empty()) return;
  const std::vector<VkDeviceSize> offsets(buffers.size());
  arena_.vk.CmdBindVertexBuffers(commands, 0, static_cast<Word>(buffers.size()), buffers.data(),
                                 offsets.data());
}

}  // namespace plumbline::detail::ports
