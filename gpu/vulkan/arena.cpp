#include "gpu/vulkan/arena.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <plumbline/error.hpp>

namespace plumbline::detail::ports {
namespace {

constexpr VkDeviceSize kBlockBytes = VkDeviceSize{4} << 20;

std::uint32_t memory_type(const Device& device, std::uint32_t allowed, bool for_host) {
  const VkMemoryPropertyFlags needed =
      for_host ? VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT
               : VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
  for (std::uint32_t i = 0; i < device.memory.memoryTypeCount; ++i) {
    if ((allowed >> i & 1) != 0 &&
        (device.memory.memoryTypes[i].propertyFlags & needed) == needed) {
      return i;
    }
  }
  throw Error(device.adapter.info.name + " has no suitable kind of memory");
}

}  // namespace

Arena::Cleanups::~Cleanups() {
  std::for_each(list.rbegin(), list.rend(), [](const auto& cleanup) { cleanup(); });
}

Arena::Arena(const Device& on_device)
    : device(on_device),
      vk(on_device.vk),
      command_pool_(create(vk.CreateCommandPool, vk.DestroyCommandPool,
                           {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                            .queueFamilyIndex = device.queue_family},
                           "create a command pool")) {}

std::pair<Arena::Block, VkDeviceSize> Arena::allocate(const VkMemoryRequirements& needs,
                                                      bool for_host) {
  const std::uint32_t type = memory_type(device, needs.memoryTypeBits, for_host);
  Block& block = blocks_[{type, for_host}];
  VkDeviceSize offset = (block.used + needs.alignment - 1) / needs.alignment * needs.alignment;
  if (offset + needs.size > block.size) {
    const VkDeviceSize size = std::max(needs.size, kBlockBytes);
    VkDeviceMemory memory = create(vk.AllocateMemory, vk.FreeMemory,
                                   {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                    .allocationSize = size,
                                    .memoryTypeIndex = type},
                                   "allocate memory");
    void* data = nullptr;
    if (for_host) check(vk.MapMemory(device.handle, memory, 0, size, 0, &data), "map memory");
    block = {memory, static_cast<std::byte*>(data), size};
    offset = 0;
  }
  block.used = offset + needs.size;
  return {block, offset};
}

Buffer Arena::buffer(VkBufferUsageFlags usage, std::size_t size) {
  return buffer(usage, std::span<const std::byte>(), size);
}

Buffer Arena::buffer(VkBufferUsageFlags usage, std::span<const std::byte> content,
                     std::size_t padding) {
  VkBuffer handle = create(vk.CreateBuffer, vk.DestroyBuffer,
                           {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                            .size = std::max<std::size_t>(content.size() + padding, 1),
                            .usage = usage},
                           "create a buffer");
  VkMemoryRequirements needs;
  vk.GetBufferMemoryRequirements(device.handle, handle, &needs);
  const auto [block, offset] = allocate(needs, true);
  check(vk.BindBufferMemory(device.handle, handle, block.memory, offset), "bind a buffer");
  std::byte* const data = block.data + offset;
  std::memset(std::ranges::copy(content, data).out, 0, padding);
  return {handle, data};
}

DeviceImage Arena::image(const ImageShape& shape) {
  const bool is_cube = shape.shape == TextureShape::Cube;
  const bool is_volume = shape.shape == TextureShape::Volume;
  const std::uint32_t faces = is_cube ? shape.layers : 1;
  VkImage handle =
      create(vk.CreateImage, vk.DestroyImage,
             {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
              .flags = is_cube ? VkImageCreateFlags{VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT} : 0,
              .imageType = is_volume ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
              .format = shape.format,
              .extent = {shape.extent.width, shape.extent.height, is_volume ? shape.layers : 1},
              .mipLevels = shape.levels,
              .arrayLayers = faces,
              .samples = shape.samples,
              .usage = shape.usage},
             "create an image");
  VkMemoryRequirements needs;
  vk.GetImageMemoryRequirements(device.handle, handle, &needs);
  const auto [block, offset] = allocate(needs, false);
  check(vk.BindImageMemory(device.handle, handle, block.memory, offset), "bind an image");
  const bool depth = (shape.usage & VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT) != 0;
  VkImageAspectFlags aspects = depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
  if (shape.format == VK_FORMAT_D32_SFLOAT_S8_UINT || shape.format == VK_FORMAT_D24_UNORM_S8_UINT) {
    aspects |= VK_IMAGE_ASPECT_STENCIL_BIT;
  }
  return {handle, view(handle, shape, aspects)};
}

VkImageView Arena::view(VkImage image, const ImageShape& shape, VkImageAspectFlags aspects) {
  constexpr std::array kTypes{VK_IMAGE_VIEW_TYPE_2D, VK_IMAGE_VIEW_TYPE_CUBE,
                              VK_IMAGE_VIEW_TYPE_3D};
  return create(vk.CreateImageView, vk.DestroyImageView,
                {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                 .image = image,
                 .viewType = kTypes[static_cast<std::size_t>(shape.shape)],
                 .format = shape.format,
                 .subresourceRange = {aspects, 0, shape.levels, 0, VK_REMAINING_ARRAY_LAYERS}},
                "create an image view");
}

VkCommandBuffer Arena::commands(const std::function<void(VkCommandBuffer)>& record) {
  const VkCommandBufferAllocateInfo one{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandPool = command_pool_,
                                        .commandBufferCount = 1};
  VkCommandBuffer result = VK_NULL_HANDLE;
  check(vk.AllocateCommandBuffers(device.handle, &one, &result), "allocate commands");
  const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
  check(vk.BeginCommandBuffer(result, &begin), "record commands");
  record(result);
  check(vk.EndCommandBuffer(result), "record commands");
  return result;
}

VkDescriptorSet Arena::descriptor_set(VkDescriptorSetLayout layout,
                                      const std::vector<VkDescriptorType>& types) {
  std::vector<VkDescriptorPoolSize> sizes{{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1}};  // never empty
  for (const VkDescriptorType type : types) sizes.push_back({type, 1});
  VkDescriptorPool pool = create(vk.CreateDescriptorPool, vk.DestroyDescriptorPool,
                                 {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                  .maxSets = 1,
                                  .poolSizeCount = static_cast<std::uint32_t>(sizes.size()),
                                  .pPoolSizes = sizes.data()},
                                 "create a descriptor pool");
  const VkDescriptorSetAllocateInfo one{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                        .descriptorPool = pool,
                                        .descriptorSetCount = 1,
                                        .pSetLayouts = &layout};
  VkDescriptorSet set = VK_NULL_HANDLE;
  check(vk.AllocateDescriptorSets(device.handle, &one, &set), "allocate a descriptor set");
  return set;
}

void memory_barrier(const Driver& vk, VkCommandBuffer commands, VkAccessFlags earlier,
                    VkAccessFlags later) {
  const VkMemoryBarrier barrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, earlier, later};
  vk.CmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                        VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                        &barrier, 0, nullptr, 0, nullptr);
}

}  // namespace plumbline::detail::ports
