#include "gpu/vulkan/depth_reader.hpp"

#include <fmt/core.h>

#include <cstring>
#include <plumbline/error.hpp>

#include "gpu/spirv/front_end.hpp"
#include "gpu/vulkan/uploads.hpp"

namespace plumbline::detail::ports {
namespace {

constexpr std::string_view kDepthReadingShader = R"(#version 450
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) uniform sampler2D{0} depth;
layout(std430, binding = 1) writeonly buffer Depths {{ float depths[]; }};
void main() {{
  ivec2 at = ivec2(gl_GlobalInvocationID);
  if (at.x < {1} && at.y < {2}) depths[at.y * {1} + at.x] = texelFetch(depth, at, 0).r;
}}
)";

}  // namespace

DepthReader::DepthReader(Arena& arena, VkImageView depth, VkExtent2D extent,
                         VkSampleCountFlagBits samples)
    : device_(arena.device), count_(std::size_t{extent.width} * extent.height) {
  const Driver& vk = arena.vk;
  if (count_ * sizeof(float) > device_.adapter.properties.limits.maxStorageBufferRange) {
    throw Error(fmt::format("{} has no buffer large enough to copy a depth buffer of {}x{}",
                            device_.adapter.info.name, extent.width, extent.height));
  }
  depths_ = arena.buffer(VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, count_ * sizeof(float));
  const std::vector types{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                          VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};
  VkDescriptorSetLayout set_layout =
      create_set_layout(arena, types, {VK_SHADER_STAGE_COMPUTE_BIT, VK_SHADER_STAGE_COMPUTE_BIT});
  VkDescriptorSet set = arena.descriptor_set(set_layout, types);
  VkSampler sampler = arena.create(vk.CreateSampler, vk.DestroySampler,
                                   {VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO}, "create a sampler");
  write_descriptor(device_, set, 0, types[0], VK_NULL_HANDLE,
                   {sampler, depth, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL});
  write_descriptor(device_, set, 1, types[1], depths_.handle);

  const Words words = compile_compute_glsl(fmt::format(kDepthReadingShader,
                                                       samples == VK_SAMPLE_COUNT_1_BIT ? "" : "MS",
                                                       extent.width, extent.height));
  const VkComputePipelineCreateInfo settings{
      .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
      .stage = create_stage(arena, VK_SHADER_STAGE_COMPUTE_BIT, words, "main"),
      .layout = create_pipeline_layout(arena, {set_layout})};
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(vk.CreateComputePipelines(device_.handle, VK_NULL_HANDLE, 1, &settings, nullptr, &pipeline),
        "create a pipeline");
  arena.adopt(pipeline, vk.DestroyPipeline);

  commands_ = arena.commands([&](VkCommandBuffer commands) {
    constexpr VkPipelineBindPoint kCompute = VK_PIPELINE_BIND_POINT_COMPUTE;
    memory_barrier(vk, commands, VK_ACCESS_MEMORY_WRITE_BIT, VK_ACCESS_SHADER_READ_BIT);
    vk.CmdBindPipeline(commands, kCompute, pipeline);
    vk.CmdBindDescriptorSets(commands, kCompute, settings.layout, 0, 1, &set, 0, nullptr);
    vk.CmdDispatch(commands, (extent.width + 7) / 8, (extent.height + 7) / 8, 1);
    memory_barrier(vk, commands, VK_ACCESS_SHADER_WRITE_BIT, VK_ACCESS_HOST_READ_BIT);
  });
}

std::vector<float> DepthReader::read() const {
  device_.run(commands_);
  std::vector<float> depths(count_);
  std::memcpy(depths.data(), depths_.data, count_ * sizeof(float));
  return depths;
}

}  // namespace plumbline::detail::ports
