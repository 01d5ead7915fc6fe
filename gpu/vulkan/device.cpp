#include "gpu/vulkan/device.hpp"

#include <algorithm>
#include <plumbline/error.hpp>

namespace plumbline::detail::ports {
namespace {

std::uint32_t graphics_family(const Adapter& adapter) {
  const auto families = enumerate<VkQueueFamilyProperties>([&](auto... list) {
    adapter.driver->GetPhysicalDeviceQueueFamilyProperties(adapter.handle, list...);
  });
  const auto found = std::ranges::find_if(families, [](const auto& family) {
    constexpr VkQueueFlags kBoth = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    return (family.queueFlags & kBoth) == kBoth;
  });
  if (found == families.end()) throw Error(adapter.info.name + " cannot draw, only compute");
  return static_cast<std::uint32_t>(found - families.begin());
}

}  // namespace

Device::Device(Adapter chosen)
    : adapter(std::move(chosen)), vk(*adapter.driver), queue_family(graphics_family(adapter)) {
  vk.GetPhysicalDeviceMemoryProperties(adapter.handle, &memory);

  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                      .queueFamilyIndex = queue_family,
                                      .queueCount = 1,
                                      .pQueuePriorities = &priority};
  const VkDeviceCreateInfo settings{
      .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
      .pNext = &features.all,
      .queueCreateInfoCount = 1,
      .pQueueCreateInfos = &queue,
      .enabledExtensionCount = static_cast<std::uint32_t>(features.extensions.size()),
      .ppEnabledExtensionNames = features.extensions.data()};
  check(vk.CreateDevice(adapter.handle, &settings, nullptr, &handle), "open " + adapter.info.name);
  vk.GetDeviceQueue(handle, queue_family, 0, &queue_);
}

Device::~Device() { vk.DestroyDevice(handle, nullptr); }

bool Device::supports(VkFormat format, VkFormatFeatureFlags wanted) const {
  VkFormatProperties properties;
  vk.GetPhysicalDeviceFormatProperties(adapter.handle, format, &properties);
  return (properties.optimalTilingFeatures & wanted) == wanted;
}

void Device::run(VkCommandBuffer commands) const {
  const VkSubmitInfo submission{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                .commandBufferCount = 1,
                                .pCommandBuffers = &commands};
  check(vk.QueueSubmit(queue_, 1, &submission, VK_NULL_HANDLE), "submit commands");
  check(vk.QueueWaitIdle(queue_), "finish drawing");
}

}  // namespace plumbline::detail::ports
