#include "gpu/vulkan/uploads.hpp"

#include <algorithm>

#include "gpu/inputs.hpp"
#include "gpu/spirv/block_data.hpp"

namespace plumbline::detail::ports {

VkBuffer Uploads::vertex_buffer(std::span<const float> numbers, NumberKind kind) {
  constexpr std::size_t kTwoVertices = 2 * sizeof(glm::vec4);
  std::vector<float> wholes;
  if (kind != NumberKind::Float) {
    const Op conversion = kind == NumberKind::Int ? Op::ToInt : Op::ToUint;
    for (const float number : numbers) wholes.push_back(compute(conversion, number));
    numbers = wholes;
  }
  return arena_.buffer(VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, std::as_bytes(numbers), kTwoVertices)
      .handle;
}

// Vulkan fills the numbers that a buffer lacks as `bind_attribute` does.
VertexBuffers Uploads::vertices(const Draw& draw, const LinkedPort& port) {
  VertexBuffers result;
  for (const auto& [attribute, kind] : port.attributes) {
    const std::vector<InputSource> sources = bind_attribute(draw, attribute);
    const InputSource& first = sources[0];
    if (first.kind == InputSource::Kind::Constant) {
      std::vector<float> value(sources.size());
      std::ranges::transform(sources, value.begin(), &InputSource::constant);
      VkBuffer& buffer = constants_[{value, kind}];
      if (buffer == VK_NULL_HANDLE) buffer = vertex_buffer(value, kind);
      result.feeds.push_back({attribute.size, 0, VK_VERTEX_INPUT_RATE_VERTEX});
      result.buffers.push_back(buffer);
      continue;
    }
    const bool of_instance = first.kind == InputSource::Kind::OfInstance;
    const std::size_t count = of_instance ? draw.instances : draw.mesh->positions.size();
    VkBuffer& buffer = arrays_[{first.numbers, kind}];
    if (buffer == VK_NULL_HANDLE)
      buffer = vertex_buffer({first.numbers, count * first.stride}, kind);
    const auto size = std::ranges::count(sources, first.kind, &InputSource::kind);
    result.feeds.push_back(
        {static_cast<int>(size), static_cast<Word>(first.stride * sizeof(float)),
         of_instance ? VK_VERTEX_INPUT_RATE_INSTANCE : VK_VERTEX_INPUT_RATE_VERTEX});
    result.buffers.push_back(buffer);
  }
  return result;
}

VkBuffer Uploads::indices(const Draw& draw) {
  const int first = Assembly(scene_, draw).provoking_corner;
  VkBuffer& buffer = indices_[{draw.mesh.get(), first}];
  if (buffer != VK_NULL_HANDLE) return buffer;
  std::vector<glm::uvec3> triangles = draw.mesh->triangles;
  for (glm::uvec3& each : triangles)
    each = {each[first], each[(first + 1) % 3], each[(first + 2) % 3]};
  buffer =
      arena_.buffer(VK_BUFFER_USAGE_INDEX_BUFFER_BIT, std::as_bytes(std::span(triangles))).handle;
  return buffer;
}

VkDescriptorSet Uploads::descriptors(const Draw& draw, const std::vector<BoundTexture>& textures,
                                     const LinkedPort& port, VkDescriptorSetLayout layout) {
  const Device& device = arena_.device;
  const VkPhysicalDeviceLimits& limits = device.adapter.properties.limits;
  const std::vector<VkDescriptorType> types = descriptor_types(port);
  VkDescriptorSet set = arena_.descriptor_set(layout, types);
  for (Word i = 0; i < types.size(); ++i) {
    const Binding& binding = port.bindings[i];
    const bool is_block = binding.kind == Resource::Kind::Block;
    if (!is_block && binding.kind != Resource::Kind::Buffer) {
      write_descriptor(
          device, set, i, types[i], VK_NULL_HANDLE,
          textures_.descriptor(binding.texture ? textures[*binding.texture] : plain_texture(draw)));
      continue;
    }
    const Words words =
        block_data(scene_, draw, binding,
                   is_block ? limits.maxUniformBufferRange : limits.maxStorageBufferRange,
                   device.adapter.info.name);
    const Buffer buffer = arena_.buffer(
        is_block ? VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT : VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
        std::as_bytes(std::span(words)));
    write_descriptor(device, set, i, types[i], buffer.handle);
  }
  return set;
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
