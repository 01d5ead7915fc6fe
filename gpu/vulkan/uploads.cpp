#include "gpu/vulkan/uploads.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <plumbline/error.hpp>

#include "rasterizer/shader/vertex_inputs.hpp"

namespace plumbline::detail::ports {
namespace {

VkExtent2D extent_of(const Image& image) {
  return {static_cast<Word>(image.width()), static_cast<Word>(image.height())};
}

void change_layout(const Driver& vk, VkCommandBuffer commands, VkImage image, VkImageLayout from,
                   VkImageLayout to) {
  const VkImageMemoryBarrier barrier{
      .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
      .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
      .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
      .oldLayout = from,
      .newLayout = to,
      .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
      .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
      .image = image,
      .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, VK_REMAINING_MIP_LEVELS, 0, 1}};
  vk.CmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                        VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, nullptr, 0, nullptr, 1, &barrier);
}

void copy_levels(const Device& device, const MipChain& levels, VkImage image) {
  constexpr VkImageLayout kWritable = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
  Arena scratch(device);
  device.run(scratch.commands([&](VkCommandBuffer commands) {
    change_layout(device.vk, commands, image, VK_IMAGE_LAYOUT_UNDEFINED, kWritable);
    for (Word i = 0; i < levels.size(); ++i) {
      const Buffer texels =
          scratch.buffer(VK_BUFFER_USAGE_TRANSFER_SRC_BIT, std::as_bytes(levels[i].pixels()));
      const VkExtent2D extent = extent_of(levels[i]);
      const VkBufferImageCopy whole{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, i, 0, 1},
                                    .imageExtent = {extent.width, extent.height, 1}};
      device.vk.CmdCopyBufferToImage(commands, texels.handle, image, kWritable, 1, &whole);
    }
    change_layout(device.vk, commands, image, kWritable, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
  }));
}

VkSamplerAddressMode address_mode(Wrap wrap) {
  if (wrap == Wrap::Repeat) return VK_SAMPLER_ADDRESS_MODE_REPEAT;
  return wrap == Wrap::Clamp ? VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE
                             : VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT;
}

VkDescriptorType descriptor_type(Resource::Kind kind) {
  switch (kind) {
    case Resource::Kind::Texture: return VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
    case Resource::Kind::Sampler: return VK_DESCRIPTOR_TYPE_SAMPLER;
    case Resource::Kind::TextureAndSampler: return VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    default: return VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
  }
}

VkBuffer uniform_buffer(Arena& arena, const Binding& binding, const std::vector<float>& values) {
  constexpr Word kRowBytes = 16;
  Word size = kRowBytes;
  for (const Binding::Copy& copy : binding.copies) {
    size = std::max(size, (copy.offset / kRowBytes + 1) * kRowBytes);
  }
  const Word most = arena.device.adapter.properties.limits.maxUniformBufferRange;
  if (size > most) {
    throw Error(fmt::format("a port's uniform block takes {} bytes, but {} allows {}", size,
                            arena.device.adapter.info.name, most));
  }
  const Buffer buffer = arena.buffer(VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, size);
  for (const Binding::Copy& copy : binding.copies) {
    std::memcpy(buffer.data + copy.offset, &values[copy.slot], sizeof(float));
  }
  return buffer.handle;
}

}  // namespace

const DeviceMesh& Uploads::mesh(const Mesh& source) {
  const auto [place, is_new] = meshes_.try_emplace(&source);
  DeviceMesh& mesh = place->second;
  if (!is_new) return mesh;
  const auto attributes = attributes_of(source);
  for (std::size_t i = 0; i < attributes.size(); ++i) {
    const Attribute& attribute = attributes[i];
    mesh.present[i] = attribute.numbers != nullptr;
    const std::vector<float> absent(attribute.size, attribute.absent);
    const std::span<const float> numbers =
        mesh.present[i] ? std::span(attribute.numbers, attribute.size * source.positions.size())
                        : std::span(absent);
    const std::size_t padding = 2 * absent.size() * sizeof(float);
    mesh.attributes[i] =
        arena_.buffer(VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, std::as_bytes(numbers), padding).handle;
  }
  const auto indices = std::as_bytes(std::span(source.triangles));
  mesh.indices = arena_.buffer(VK_BUFFER_USAGE_INDEX_BUFFER_BIT, indices).handle;
  return mesh;
}

VkImageView Uploads::texture(const Draw& draw) {
  const MipChain& levels = mip_chain(scene_, draw);
  VkImageView& view = textures_[&levels];
  if (view != VK_NULL_HANDLE) return view;
  const VkExtent2D extent = extent_of(draw.texture.image());
  const Adapter& adapter = arena_.device.adapter;
  const Word most = adapter.properties.limits.maxImageDimension2D;
  if (std::max(extent.width, extent.height) > most) {
    throw Error(fmt::format("a texture is {}x{}, but {} takes at most {} texels a side",
                            extent.width, extent.height, adapter.info.name, most));
  }
  const DeviceImage image =
      arena_.image({color_format(scene_.image.color_space), extent,
                    VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                    static_cast<Word>(levels.size())});
  copy_levels(arena_.device, levels, image.handle);
  view = image.view;
  return view;
}

VkSampler Uploads::sampler(const DrawState& state) {
  VkSampler& sampler = samplers_[{state.filter, state.wrap}];
  if (sampler != VK_NULL_HANDLE) return sampler;
  const VkFilter filter = state.filter == Filter::Nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR;
  const bool mipmaps = state.filter == Filter::Trilinear;
  sampler = arena_.create(
      arena_.vk.CreateSampler, arena_.vk.DestroySampler,
      {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
       .magFilter = filter,
       .minFilter = filter,
       .mipmapMode = mipmaps ? VK_SAMPLER_MIPMAP_MODE_LINEAR : VK_SAMPLER_MIPMAP_MODE_NEAREST,
       .addressModeU = address_mode(state.wrap),
       .addressModeV = address_mode(state.wrap),
       .addressModeW = address_mode(state.wrap),
       .maxLod = mipmaps ? VK_LOD_CLAMP_NONE : 0},
      "create a sampler");
  return sampler;
}

VkDescriptorSet Uploads::descriptors(const Draw& draw, const LinkedPort& port,
                                     VkDescriptorSetLayout layout) {
  const std::vector<VkDescriptorType> types = descriptor_types(port);
  const std::vector<float> values = port_uniforms(scene_, draw);
  VkDescriptorSet set = arena_.descriptor_set(layout, types);
  for (Word i = 0; i < types.size(); ++i) {
    if (types[i] == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER) {
      write_descriptor(arena_.device, set, i, types[i],
                       uniform_buffer(arena_, port.bindings[i], values));
    } else {
      write_descriptor(
          arena_.device, set, i, types[i], VK_NULL_HANDLE,
          {sampler(draw.state), texture(draw), VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL});
    }
  }
  return set;
}

std::vector<VkDescriptorType> descriptor_types(const LinkedPort& port) {
  std::vector<VkDescriptorType> types;
  types.reserve(port.bindings.size());
  for (const Binding& binding : port.bindings) types.push_back(descriptor_type(binding.kind));
  return types;
}

void write_descriptor(const Device& device, VkDescriptorSet set, Word binding,
                      VkDescriptorType type, VkBuffer buffer, VkDescriptorImageInfo image) {
  const VkDescriptorBufferInfo whole{buffer, 0, VK_WHOLE_SIZE};
  const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                   .dstSet = set,
                                   .dstBinding = binding,
                                   .descriptorCount = 1,
                                   .descriptorType = type,
                                   .pImageInfo = &image,
                                   .pBufferInfo = &whole};
  device.vk.UpdateDescriptorSets(device.handle, 1, &write, 0, nullptr);
}

}  // namespace plumbline::detail::ports
