// A Vulkan instance, from a library that is opened at run time.
#pragma once

#define VK_NO_PROTOTYPES
#define VK_ENABLE_BETA_EXTENSIONS  // for the portability subset
#include <vulkan/vulkan.h>

#include <memory>
#include <string_view>
#include <vector>

#include "gpu/gpu.hpp"

// clang-format off
#define PLUMBLINE_VULKAN_FUNCTIONS(X) \
  X(AllocateCommandBuffers) X(AllocateDescriptorSets) X(AllocateMemory) X(BeginCommandBuffer) \
  X(BindBufferMemory) X(BindImageMemory) X(CmdBeginRenderPass) X(CmdBindDescriptorSets) \
  X(CmdBindIndexBuffer) X(CmdBindPipeline) X(CmdBindVertexBuffers) X(CmdCopyBufferToImage) \
  X(CmdCopyImageToBuffer) X(CmdDraw) X(CmdDrawIndexed) X(CmdEndRenderPass) X(CmdPipelineBarrier) \
  X(CreateBuffer) X(CreateCommandPool) X(CreateDescriptorPool) X(CreateDescriptorSetLayout) \
  X(CreateDevice) X(CreateFramebuffer) X(CreateGraphicsPipelines) X(CreateImage) \
  X(CreateImageView) X(CreatePipelineLayout) X(CreateRenderPass) X(CreateSampler) \
  X(CreateShaderModule) X(DestroyBuffer) X(DestroyCommandPool) X(DestroyDescriptorPool) \
  X(DestroyDescriptorSetLayout) X(DestroyDevice) X(DestroyFramebuffer) X(DestroyImage) \
  X(DestroyImageView) X(DestroyInstance) X(DestroyPipeline) X(DestroyPipelineLayout) \
  X(DestroyRenderPass) X(DestroySampler) X(DestroyShaderModule) X(EndCommandBuffer) \
  X(EnumerateDeviceExtensionProperties) X(EnumeratePhysicalDevices) X(FreeMemory) \
  X(GetBufferMemoryRequirements) X(GetDeviceQueue) X(GetImageMemoryRequirements) \
  X(GetPhysicalDeviceFeatures2) X(GetPhysicalDeviceFormatProperties) \
  X(GetPhysicalDeviceMemoryProperties) X(GetPhysicalDeviceProperties) \
  X(GetPhysicalDeviceQueueFamilyProperties) X(MapMemory) X(QueueSubmit) X(QueueWaitIdle) \
  X(CmdDispatch) X(CreateComputePipelines) X(GetPhysicalDeviceProperties2) X(UpdateDescriptorSets)
// clang-format on

namespace plumbline::detail::ports {

/// Throws `Error` unless the call succeeded. `doing` is, say, "create an image".
void check(VkResult result, std::string_view doing);

/// The whole list from one of Vulkan's functions that are called once to count and once to fill.
template <class Item>
std::vector<Item> enumerate(auto&& call) {
  std::uint32_t count = 0;
  call(&count, nullptr);
  std::vector<Item> items(count);
  if (count > 0) call(&count, items.data());
  items.resize(count);
  return items;
}

bool offers_extension(const std::vector<VkExtensionProperties>& offered, std::string_view name);

/// An instance and its functions, without their "vk".
class Driver {
 public:
  /// `library` is the loader, or a driver that can do without one. Null if it offers nothing.
  static std::shared_ptr<const Driver> open(const char* library);

  Driver() = default;
  Driver(const Driver&) = delete;
  Driver& operator=(const Driver&) = delete;
  ~Driver();

  VkInstance instance = VK_NULL_HANDLE;
#define PLUMBLINE_DECLARE(name) PFN_vk##name name = nullptr;
  PLUMBLINE_VULKAN_FUNCTIONS(PLUMBLINE_DECLARE)
#undef PLUMBLINE_DECLARE
};

struct Adapter {
  std::shared_ptr<const Driver> driver;
  VkPhysicalDevice handle;
  VkPhysicalDeviceProperties properties;
  DeviceInfo info;
};

/// As `Gpu`'s constructor chooses.
Adapter find_adapter(std::string_view wanted);

}  // namespace plumbline::detail::ports
