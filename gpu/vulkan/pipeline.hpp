#pragma once

#include "gpu/spirv/link.hpp"
#include "gpu/vulkan/render_target.hpp"
#include "rasterizer/geometry/assembly.hpp"

namespace plumbline::detail::ports {

/// How one attribute is read from its buffer. A single value has a stride of zero.
struct VertexFeed {
  int size;
  Word stride;
  VkVertexInputRate rate;

  bool operator==(const VertexFeed&) const = default;
};

inline VkShaderStageFlagBits stage_bit(Stage stage) {
  return stage == Stage::Vertex ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_FRAGMENT_BIT;
}

/// Throws `Error` for a port that would be too much for the driver.
void require_within_limits(const Device& device, const LinkedPort& port);

std::vector<VkDescriptorType> descriptor_types(const LinkedPort& port);

/// `entry` must outlive the result.
VkPipelineShaderStageCreateInfo create_stage(Arena& arena, VkShaderStageFlagBits stage,
                                             const Words& words, const char* entry);

/// One descriptor a binding, numbered from 0.
VkDescriptorSetLayout create_set_layout(Arena& arena, const std::vector<VkDescriptorType>& types,
                                        const std::vector<VkShaderStageFlags>& readers);
VkPipelineLayout create_pipeline_layout(Arena& arena,
                                        const std::vector<VkDescriptorSetLayout>& sets);

/// Vertex buffer i is `port.attributes[i]`.
struct PipelineInputs {
  const LinkedPort& port;
  const std::vector<VertexFeed>& feeds;
  VkPipelineLayout layout;
};

VkPipeline create_drawing_pipeline(Arena& arena, const PipelineInputs& inputs,
                                   const DrawState& state, const Assembly& assembly,
                                   const RenderTarget& target);

/// Runs `vertex` in place of the port's, and draws nothing.
VkPipeline create_vertex_pipeline(Arena& arena, const PipelineInputs& inputs, const Module& vertex,
                                  VkRenderPass pass);

}  // namespace plumbline::detail::ports
