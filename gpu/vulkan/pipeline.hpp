#pragma once

#include <bitset>

#include "gpu/inputs.hpp"
#include "gpu/spirv/link.hpp"
#include "gpu/vulkan/render_target.hpp"

namespace plumbline::detail::ports {

/// Which of `kAttributes` a mesh has. One that it lacks is a single value with a stride of zero.
using AttributeMask = std::bitset<kAttributes.size()>;

/// Throws `Error`, which starts with `name`, for a port that would be too much for the driver.
void require_within_limits(const Device& device, const LinkedPort& port, std::string_view name);

/// One descriptor a binding, numbered from 0.
VkDescriptorSetLayout create_set_layout(Arena& arena, const std::vector<VkDescriptorType>& types);
VkPipelineLayout create_pipeline_layout(Arena& arena,
                                        const std::vector<VkDescriptorSetLayout>& sets);

/// Vertex buffer i is `port.attributes[i]`.
struct PipelineInputs {
  const LinkedPort& port;
  AttributeMask attributes;
  VkPipelineLayout layout;
};

VkPipeline create_drawing_pipeline(Arena& arena, const PipelineInputs& inputs,
                                   const DrawState& state, const RenderTarget& target);

/// Runs `vertex` in place of the port's, and draws nothing.
VkPipeline create_vertex_pipeline(Arena& arena, const PipelineInputs& inputs, const Module& vertex,
                                  VkRenderPass pass);

}  // namespace plumbline::detail::ports
