#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "gpu/vulkan/device.hpp"

namespace plumbline::detail::ports {

/// A buffer that the host can read and write at any time.
struct Buffer {
  VkBuffer handle = VK_NULL_HANDLE;
  std::byte* data = nullptr;
};

struct DeviceImage {
  VkImage handle = VK_NULL_HANDLE;
  VkImageView view = VK_NULL_HANDLE;
};

struct ImageShape {
  VkFormat format;
  VkExtent2D extent;
  VkImageUsageFlags usage;
  std::uint32_t levels = 1;
  VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
  TextureShape shape = TextureShape::Flat;
  std::uint32_t layers = 1;  ///< a cube's faces, or a volume's slices
};

/// Makes Vulkan objects, and destroys them all together, the last made first.
class Arena {
 public:
  explicit Arena(const Device& on_device);
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;

  /// For Vulkan's pairs of vkCreateThing and vkDestroyThing.
  template <class Settings, class Handle>
  Handle create(VkResult (*make)(VkDevice, const Settings*, const VkAllocationCallbacks*, Handle*),
                void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*),
                const Settings& settings, std::string_view doing) {
    Handle handle = VK_NULL_HANDLE;
    check(make(device.handle, &settings, nullptr, &handle), doing);
    return adopt(handle, destroy);
  }

  template <class Handle>
  Handle adopt(Handle handle, void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*)) {
    cleanups_.list.emplace_back([=, owner = device.handle] { destroy(owner, handle, nullptr); });
    return handle;
  }

  /// Filled with zeros.
  Buffer buffer(VkBufferUsageFlags usage, std::size_t size);
  /// Holds `content`, then `padding` zeros.
  Buffer buffer(VkBufferUsageFlags usage, std::span<const std::byte> content,
                std::size_t padding = 0);
  /// Its view shows all that the format holds.
  DeviceImage image(const ImageShape& shape);
  VkImageView view(VkImage image, const ImageShape& shape, VkImageAspectFlags aspects);

  /// A command buffer of what `record` puts in it, to run any number of times.
  VkCommandBuffer commands(const std::function<void(VkCommandBuffer)>& record);

  /// A set for a layout whose bindings have these types.
  VkDescriptorSet descriptor_set(VkDescriptorSetLayout layout,
                                 const std::vector<VkDescriptorType>& types);

  const Device& device;
  const Driver& vk;

 private:
  /// Drivers allow few allocations, so resources are cut from big ones.
  struct Block {
    VkDeviceMemory memory = VK_NULL_HANDLE;
    std::byte* data = nullptr;
    VkDeviceSize size = 0;
    VkDeviceSize used = 0;
  };

  /// A member of its own, so that it also runs if the constructor throws.
  struct Cleanups {
    ~Cleanups();
    std::vector<std::function<void()>> list;
  };

  /// The block, and the offset into it.
  std::pair<Block, VkDeviceSize> allocate(const VkMemoryRequirements& needs, bool for_host);

  Cleanups cleanups_;
  std::map<std::pair<std::uint32_t, bool>, Block> blocks_;  ///< by memory type and `for_host`
  VkCommandPool command_pool_;
};

/// Makes what `earlier` accesses wrote visible to `later` ones, in any stage.
void memory_barrier(const Driver& vk, VkCommandBuffer commands, VkAccessFlags earlier,
                    VkAccessFlags later);

}  // namespace plumbline::detail::ports
