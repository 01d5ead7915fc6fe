#pragma once

#include "gpu/vulkan/features.hpp"

namespace plumbline::detail::ports {

/// A logical device with one graphics queue.
class Device {
 public:
  explicit Device(Adapter chosen);
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device();

  /// Submits the commands and waits for them.
  void run(VkCommandBuffer commands) const;

  /// Whether images of the format have all these features.
  bool supports(VkFormat format, VkFormatFeatureFlags wanted) const;

  Adapter adapter;
  const Driver& vk;
  const Features features{adapter};
  VkPhysicalDeviceMemoryProperties memory{};
  std::uint32_t queue_family = 0;
  VkDevice handle = VK_NULL_HANDLE;

 private:
  VkQueue queue_ = VK_NULL_HANDLE;
};

}  // namespace plumbline::detail::ports
