#include "gpu/vulkan/pipeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <plumbline/error.hpp>

#include "gpu/spirv/epilogue.hpp"
#include "gpu/spirv/validate.hpp"
#include "gpu/vulkan/state.hpp"

namespace plumbline::detail::ports {
namespace {

VkDescriptorType descriptor_type(Resource::Kind kind) {
  switch (kind) {
    case Resource::Kind::Texture: return VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
    case Resource::Kind::Sampler: return VK_DESCRIPTOR_TYPE_SAMPLER;
    case Resource::Kind::TextureAndSampler: return VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    case Resource::Kind::Buffer: return VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    default: return VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
  }
}

VkFormat attribute_format(int size, NumberKind kind) {
  constexpr std::array<std::array<VkFormat, 4>, 3> kFormats{
      {{VK_FORMAT_R32_SFLOAT, VK_FORMAT_R32G32_SFLOAT, VK_FORMAT_R32G32B32_SFLOAT,
        VK_FORMAT_R32G32B32A32_SFLOAT},
       {VK_FORMAT_R32_SINT, VK_FORMAT_R32G32_SINT, VK_FORMAT_R32G32B32_SINT,
        VK_FORMAT_R32G32B32A32_SINT},
       {VK_FORMAT_R32_UINT, VK_FORMAT_R32G32_UINT, VK_FORMAT_R32G32B32_UINT,
        VK_FORMAT_R32G32B32A32_UINT}}};
  return kFormats[static_cast<std::size_t>(kind)][size - 1];
}

/// Adds the stages and the vertex input to `settings`. The modules are the vertex shader's and,
/// perhaps, the fragment shader's.
VkPipeline create_pipeline(Arena& arena, const PipelineInputs& inputs,
                           const std::vector<const Module*>& modules, bool points,
                           VkGraphicsPipelineCreateInfo settings) {
  const Driver& vk = arena.vk;
  std::array<std::string, 2> entries;
  std::vector<VkPipelineShaderStageCreateInfo> stages;
  for (std::size_t i = 0; i < modules.size(); ++i) {
    const Words words = modules[i]->words();
    require_valid(inputs.port.names[i] + ", once it was joined to the draw", words);
    arena.device.features.require(*modules[i], inputs.port.names[i]);
    entries[i] = modules[i]->entry_point().text(2);
    stages.push_back(
        create_stage(arena, stage_bit(static_cast<Stage>(i)), words, entries[i].c_str()));
  }

  std::vector<VkVertexInputBindingDescription> buffers;
  std::vector<VkVertexInputAttributeDescription> attributes;
  for (const VertexFeed& feed : inputs.feeds) {
    const auto binding = static_cast<Word>(buffers.size());
    buffers.push_back({binding, feed.stride, feed.rate});
    attributes.push_back(
        {binding, binding, attribute_format(feed.size, inputs.port.attributes[binding].kind), 0});
  }
  const VkPipelineVertexInputStateCreateInfo vertex_input{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
      .vertexBindingDescriptionCount = static_cast<Word>(buffers.size()),
      .pVertexBindingDescriptions = buffers.data(),
      .vertexAttributeDescriptionCount = static_cast<Word>(attributes.size()),
      .pVertexAttributeDescriptions = attributes.data()};
  const VkPipelineInputAssemblyStateCreateInfo assembly{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
      .topology = points ? VK_PRIMITIVE_TOPOLOGY_POINT_LIST : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};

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

void require_within_limits(const Device& device, const LinkedPort& port) {
  const auto require = [&](std::string_view things, std::size_t count, std::size_t most) {
    if (count <= most) return;
    throw Error(fmt::format("{} with {}: uses {} {}, but {} has {}", port.names[0], port.names[1],
                            count, things, device.adapter.info.name, most));
  };
  const VkPhysicalDeviceLimits& limits = device.adapter.properties.limits;
  require("vertex inputs", port.attributes.size(), limits.maxVertexInputBindings);
  require("locations for varyings", port.varying_locations,
          std::min(limits.maxVertexOutputComponents, limits.maxFragmentInputComponents) / 4);
  using enum Resource::Kind;
  for (const Stage stage : {Stage::Vertex, Stage::Fragment}) {
    const auto count = [&](auto... kinds) {
      return static_cast<std::size_t>(
          std::ranges::count_if(port.bindings, [&](const Binding& each) {
            return each.stage == stage && ((each.kind == kinds) || ...);
          }));
    };
    require("uniform blocks", count(Block), limits.maxPerStageDescriptorUniformBuffers);
    // Reading vertices back takes one more.
    require("buffers", count(Buffer), limits.maxPerStageDescriptorStorageBuffers - 1);
    require("textures", count(Texture, TextureAndSampler),
            limits.maxPerStageDescriptorSampledImages);
    require("samplers", count(Sampler, TextureAndSampler), limits.maxPerStageDescriptorSamplers);
  }
}

std::vector<VkDescriptorType> descriptor_types(const LinkedPort& port) {
  std::vector<VkDescriptorType> types;
  types.reserve(port.bindings.size());
  for (const Binding& binding : port.bindings) types.push_back(descriptor_type(binding.kind));
  return types;
}

VkPipelineShaderStageCreateInfo create_stage(Arena& arena, VkShaderStageFlagBits stage,
                                             const Words& words, const char* entry) {
  return {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
          .stage = stage,
          .module = arena.create(arena.vk.CreateShaderModule, arena.vk.DestroyShaderModule,
                                 {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                  .codeSize = words.size() * sizeof(Word),
                                  .pCode = words.data()},
                                 "load a shader"),
          .pName = entry};
}

VkDescriptorSetLayout create_set_layout(Arena& arena, const std::vector<VkDescriptorType>& types,
                                        const std::vector<VkShaderStageFlags>& readers) {
  std::vector<VkDescriptorSetLayoutBinding> bindings;
  for (Word i = 0; i < types.size(); ++i) bindings.push_back({i, types[i], 1, readers[i]});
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
                                   const DrawState& state, const Assembly& assembly,
                                   const RenderTarget& target) {
  const auto width = static_cast<float>(target.extent.width);
  const auto height = static_cast<float>(target.extent.height);
  // Clip space is 2 across, so half a pixel is 1 / width.
  const float shift = target.settings.pixel_center == PixelCenter::D3d9 ? 1 : 0;
  const Module vertex = changed_vertex_shader(
      inputs.port, {shift / width, -shift / height, assembly.remaps_depth, assembly.points});
  const Module fragment = changed_fragment_shader(
      inputs.port, {state.alpha_cutoff, target.rows_run_as_v ? std::nullopt : std::optional(height),
                    target.is_upside_down, assembly.points});

  const VkViewport y_up = target.is_upside_down ? VkViewport{0, 0, width, height, 0, 1}
                                                : VkViewport{0, height, width, -height, 0, 1};
  const VkRect2D whole{{0, 0}, target.extent};
  const VkPipelineViewportStateCreateInfo viewport{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
      .viewportCount = 1,
      .pViewports = &y_up,
      .scissorCount = 1,
      .pScissors = &whole};
  const auto rasterization = rasterization_state(assembly, target.is_upside_down);
  const VkPipelineMultisampleStateCreateInfo multisample{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
      .rasterizationSamples = target.samples,
      .alphaToCoverageEnable = assembly.alpha_to_coverage ? VK_TRUE : VK_FALSE};
  const VkPipelineDepthStencilStateCreateInfo depth = depth_stencil_state(state);
  const VkPipelineColorBlendAttachmentState factors = blend_state(state);
  VkPipelineColorBlendStateCreateInfo blend{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
      .attachmentCount = 1,
      .pAttachments = &factors};
  std::ranges::transform(state.blend_color, blend.blendConstants, clamp01);
  return create_pipeline(arena, inputs, {&vertex, &fragment}, assembly.points,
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
  return create_pipeline(arena, inputs, {&vertex}, false,
                         {.pRasterizationState = &none, .renderPass = pass});
}

}  // namespace plumbline::detail::ports
