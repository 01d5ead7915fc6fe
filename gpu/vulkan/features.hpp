// What a device can do, and whether that is enough for a shader.
#pragma once

#include <string_view>
#include <vector>

#include "gpu/spirv/module.hpp"
#include "gpu/vulkan/driver.hpp"

namespace plumbline::detail::ports {

/// All that the device has of what a port may use, chained as `vkCreateDevice` takes it.
class Features {
 public:
  explicit Features(const Adapter& adapter);
  Features(const Features&) = delete;
  Features& operator=(const Features&) = delete;

  /// Throws `Error`, which starts with `name`, for a version or a capability that the device lacks.
  void require(const Module& module, std::string_view name) const;

  VkPhysicalDeviceFeatures2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
  VkPhysicalDeviceCustomBorderColorFeaturesEXT border{};
  std::vector<const char*> extensions;

 private:
  struct Need {
    std::string_view feature;  ///< Vulkan's name for it
    bool is_met;
  };

  /// Whether the device has it, from Vulkan 1.`core_minor` on as its own. Lists it if need be.
  bool use_extension(const char* name, std::uint32_t core_minor = ~0U);
  Need need_of(Word capability) const;

  const Adapter& adapter_;
  std::vector<VkExtensionProperties> offered_;
  Word newest_spirv_ = 0;
  bool has_float_controls_ = false;
  bool has_stencil_export_ = false;
  bool has_viewport_layer_ = false;
  VkPhysicalDeviceSubgroupProperties subgroups_{};
  VkPhysicalDevice16BitStorageFeatures storage16_{};
  VkPhysicalDevice8BitStorageFeatures storage8_{};
  VkPhysicalDeviceShaderFloat16Int8Features small_numbers_{};
  VkPhysicalDeviceShaderDrawParametersFeatures draw_parameters_{};
  VkPhysicalDeviceMultiviewFeatures multiview_{};
  VkPhysicalDeviceVariablePointersFeatures pointers_{};
  VkPhysicalDeviceVulkanMemoryModelFeatures memory_model_{};
  VkPhysicalDeviceDescriptorIndexingFeatures indexing_{};
  VkPhysicalDeviceShaderDemoteToHelperInvocationFeatures demote_{};
  VkPhysicalDeviceShaderTerminateInvocationFeatures terminate_{};
  VkPhysicalDeviceShaderIntegerDotProductFeatures dot_product_{};
  VkPhysicalDeviceFragmentShaderBarycentricFeaturesKHR barycentric_{};
  VkPhysicalDevicePortabilitySubsetFeaturesKHR portability_{};
};

}  // namespace plumbline::detail::ports
