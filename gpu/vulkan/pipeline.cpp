#include "gpu/vulkan/pipeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <plumbline/error.hpp>

#include "gpu/spirv/epilogue.hpp"
#include "gpu/spirv/validate.hpp"

namespace plumbline::detail::ports {
namespace {

VkBlendFactor to_vulkan(BlendFactor factor) {
  switch (factor) {
    case BlendFactor::Zero: return VK_BLEND_FACTOR_ZERO;
    case BlendFactor::One: return VK_BLEND_FACTOR_ONE;
    case BlendFactor::SrcColor: return VK_BLEND_FACTOR_SRC_COLOR;
    case BlendFactor::OneMinusSrcColor: return VK_BLEND_FACTOR_ONE_MINUS_SRC_COLOR;
    case BlendFactor::SrcAlpha: return VK_BLEND_FACTOR_SRC_ALPHA;
    case BlendFactor::OneMinusSrcAlpha: return VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA;
    case BlendFactor::DstColor: return VK_BLEND_FACTOR_DST_COLOR;
    case BlendFactor::OneMinusDstColor: return VK_BLEND_FACTOR_ONE_MINUS_DST_COLOR;
    case BlendFactor::DstAlpha: return VK_BLEND_FACTOR_DST_ALPHA;
    case BlendFactor::OneMinusDstAlpha: return VK_BLEND_FACTOR_ONE_MINUS_DST_ALPHA;
    default: break;
  }
  return VK_BLEND_FACTOR_SRC_ALPHA_SATURATE;
}

VkCompareOp to_vulkan(DepthTest test) {
  static_assert(static_cast<int>(DepthTest::LEqual) == VK_COMPARE_OP_LESS_OR_EQUAL &&
                    static_cast<int>(DepthTest::Always) == VK_COMPARE_OP_ALWAYS,
                "the two enums are in the same order");
  return static_cast<VkCompareOp>(test);
}

VkCullModeFlags to_vulkan(Cull cull) {
  if (cull == Cull::Off) return VK_CULL_MODE_NONE;
  return cull == Cull::Back ? VK_CULL_MODE_BACK_BIT : VK_CULL_MODE_FRONT_BIT;
}

VkPipelineColorBlendAttachmentState to_vulkan(const Blend& blend) {
  return {.blendEnable = blend == Blend{} ? VK_FALSE : VK_TRUE,
          .srcColorBlendFactor = to_vulkan(blend.color.source),
          .dstColorBlendFactor = to_vulkan(blend.color.destination),
          .colorBlendOp = VK_BLEND_OP_ADD,
          .srcAlphaBlendFactor = to_vulkan(blend.alpha.source),
          .dstAlphaBlendFactor = to_vulkan(blend.alpha.destination),
          .alphaBlendOp = VK_BLEND_OP_ADD,
          .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT |
                            VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT};
}

/// Adds the stages and the vertex input to `settings`. The modules are the vertex shader's and,
/// perhaps, the fragment shader's.
VkPipeline create_pipeline(Arena& arena, const PipelineInputs& inputs,
                           const std::vector<const Module*>& modules,
                           VkGraphicsPipelineCreateInfo settings) {
  const Driver& vk = arena.vk;
  std::array<std::string, 2> entries;
  std::vector<VkPipelineShaderStageCreateInfo> stages;
  for (std::size_t i = 0; i < modules.size(); ++i) {
    const Words words = modules[i]->words();
    require_valid(inputs.port.names[i] + ", once it was joined to the draw", words);
    arena.device.features.require(*modules[i], inputs.port.names[i]);
    entries[i] = modules[i]->entry_point().text(2);
    stages.push_back({.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                      .stage = i == 0 ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_FRAGMENT_BIT,
                      .module = arena.create(vk.CreateShaderModule, vk.DestroyShaderModule,
                                             {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                              .codeSize = words.size() * sizeof(Word),
                                              .pCode = words.data()},
                                             "load a shader"),
                      .pName = entries[i].c_str()});
  }

  constexpr std::array kFormats{VK_FORMAT_R32_SFLOAT, VK_FORMAT_R32G32_SFLOAT,
                                VK_FORMAT_R32G32B32_SFLOAT, VK_FORMAT_R32G32B32A32_SFLOAT};
  std::vector<VkVertexInputBindingDescription> buffers;
  std::vector<VkVertexInputAttributeDescription> attributes;
  for (const std::size_t each : inputs.port.attributes) {
    const auto binding = static_cast<Word>(buffers.size());
    const auto floats = static_cast<Word>(kAttributes[each].floats);
    const Word stride = inputs.attributes[each] ? floats * Word{sizeof(float)} : 0;
    buffers.push_back({binding, stride, VK_VERTEX_INPUT_RATE_VERTEX});
    attributes.push_back({binding, binding, kFormats[floats - 1], 0});
  }
  const VkPipelineVertexInputStateCreateInfo vertex_input{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
      .vertexBindingDescriptionCount = static_cast<Word>(buffers.size()),
      .pVertexBindingDescriptions = buffers.data(),
      .vertexAttributeDescriptionCount = static_cast<Word>(attributes.size()),
      .pVertexAttributeDescriptions = attributes.data()};
  const VkPipelineInputAssemblyStateCreateInfo assembly{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
      .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};

  settings.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO;
  settings.stageCount = static_cast<Word>(stages.size());
  settings.pStages = stages.data();
  settings.pVertexInputState = &vertex_input;
  settings.pInputAssemblyState = &assembly;
  settings.layout = inputs.layout;
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(vk.CreateGraphicsPipelines(arena.device.handle, VK_NULL_HANDLE, 1, &settings, nullptr,
                                   &pipeline),
        "create a pipeline");
  return arena.adopt(pipeline, vk.DestroyPipeline);
}

}  // namespace

void require_within_limits(const Device& device, const LinkedPort& port, std::string_view name) {
  const auto require = [&](std::string_view things, std::size_t count, std::size_t most) {
    if (count <= most) return;
    throw Error(fmt::format("{}: uses {} {}, but {} has {}", name, count, things,
                            device.adapter.info.name, most));
  };
  const VkPhysicalDeviceLimits& limits = device.adapter.properties.limits;
  require("vertex inputs", port.attributes.size(), limits.maxVertexInputBindings);
  require("locations for varyings", port.varying_locations,
          std::min(limits.maxVertexOutputComponents, limits.maxFragmentInputComponents) / 4);
  require("uniform blocks, textures and samplers", port.bindings.size(),
          limits.maxPerStageDescriptorUniformBuffers);
}

VkDescriptorSetLayout create_set_layout(Arena& arena, const std::vector<VkDescriptorType>& types) {
  std::vector<VkDescriptorSetLayoutBinding> bindings;
  bindings.reserve(types.size());
  for (const VkDescriptorType type : types) {
    bindings.push_back({static_cast<Word>(bindings.size()), type, 1,
                        VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT});
  }
  return arena.create(arena.vk.CreateDescriptorSetLayout, arena.vk.DestroyDescriptorSetLayout,
                      {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                       .bindingCount = static_cast<Word>(bindings.size()),
                       .pBindings = bindings.data()},
                      "create a descriptor set layout");
}

VkPipelineLayout create_pipeline_layout(Arena& arena,
                                        const std::vector<VkDescriptorSetLayout>& sets) {
  return arena.create(arena.vk.CreatePipelineLayout, arena.vk.DestroyPipelineLayout,
                      {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                       .setLayoutCount = static_cast<Word>(sets.size()),
                       .pSetLayouts = sets.data()},
                      "create a pipeline layout");
}

VkPipeline create_drawing_pipeline(Arena& arena, const PipelineInputs& inputs,
                                   const DrawState& state, const RenderTarget& target) {
  const auto width = static_cast<float>(target.extent.width);
  const auto height = static_cast<float>(target.extent.height);
  // Clip space is 2 across, so half a pixel is 1 / width.
  const Module vertex = target.settings.pixel_center == PixelCenter::D3d9
                            ? with_clip_offset(inputs.port, 1 / width, -1 / height)
                            : inputs.port.vertex;
  const Module fragment = state.alpha_cutoff > 0
                              ? with_alpha_cutoff(inputs.port, state.alpha_cutoff)
                              : inputs.port.fragment;

  const VkViewport y_up{0, height, width, -height, 0, 1};
  const VkRect2D whole{{0, 0}, target.extent};
  const VkPipelineViewportStateCreateInfo viewport{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
      .viewportCount = 1,
      .pViewports = &y_up,
      .scissorCount = 1,
      .pScissors = &whole};
  const VkPipelineRasterizationStateCreateInfo rasterization{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
      .cullMode = to_vulkan(state.cull),
      .frontFace = VK_FRONT_FACE_CLOCKWISE,
      .lineWidth = 1};
  const VkPipelineMultisampleStateCreateInfo multisample{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
      .rasterizationSamples = target.samples};
  const VkPipelineDepthStencilStateCreateInfo depth{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
      .depthTestEnable = VK_TRUE,
      .depthWriteEnable = state.zwrite ? VK_TRUE : VK_FALSE,
      .depthCompareOp = to_vulkan(state.ztest)};
  const VkPipelineColorBlendAttachmentState factors = to_vulkan(state.blend);
  const VkPipelineColorBlendStateCreateInfo blend{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
      .attachmentCount = 1,
      .pAttachments = &factors};
  return create_pipeline(arena, inputs, {&vertex, &fragment},
                         {.pViewportState = &viewport,
                          .pRasterizationState = &rasterization,
                          .pMultisampleState = &multisample,
                          .pDepthStencilState = &depth,
                          .pColorBlendState = &blend,
                          .renderPass = target.pass});
}

VkPipeline create_vertex_pipeline(Arena& arena, const PipelineInputs& inputs, const Module& vertex,
                                  VkRenderPass pass) {
  const VkPipelineRasterizationStateCreateInfo none{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
      .rasterizerDiscardEnable = VK_TRUE,
      .lineWidth = 1};
  return create_pipeline(arena, inputs, {&vertex},
                         {.pRasterizationState = &none, .renderPass = pass});
}

}  // namespace plumbline::detail::ports
