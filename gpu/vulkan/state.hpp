// A draw's fixed-function state, in Vulkan's terms.
#pragma once

#include "gpu/vulkan/driver.hpp"
#include "rasterizer/geometry/assembly.hpp"

namespace plumbline::detail::ports {

VkPipelineRasterizationStateCreateInfo rasterization_state(const Assembly& assembly,
                                                           bool is_upside_down);
VkPipelineDepthStencilStateCreateInfo depth_stencil_state(const DrawState& state);
VkPipelineColorBlendAttachmentState blend_state(const DrawState& state);

}  // namespace plumbline::detail::ports
