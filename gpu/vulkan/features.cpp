#include "gpu/vulkan/features.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "gpu/spirv/validate.hpp"

namespace plumbline::detail::ports {

bool Features::use_extension(const char* name, std::uint32_t core_minor) {
  // The instance is of Vulkan 1.3, and hides what came later.
  if (std::min(VK_API_VERSION_MINOR(adapter_.properties.apiVersion), 3U) >= core_minor) return true;
  const bool offered = offers_extension(offered_, name);
  if (offered) extensions.push_back(name);
  return offered;
}

Features::Features(const Adapter& adapter)
    : adapter_(adapter), offered_(enumerate<VkExtensionProperties>([&](auto... list) {
        adapter.driver->EnumerateDeviceExtensionProperties(adapter.handle, nullptr, list...);
      })) {
  const auto chain = [&](auto& features, VkStructureType type, bool is_there = true) {
    features.sType = type;
    if (is_there) features.pNext = std::exchange(all.pNext, &features);
  };
  chain(storage16_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_16BIT_STORAGE_FEATURES);
  chain(draw_parameters_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_DRAW_PARAMETERS_FEATURES);
  chain(multiview_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_FEATURES);
  chain(pointers_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VARIABLE_POINTERS_FEATURES);
  chain(storage8_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_8BIT_STORAGE_FEATURES,
        use_extension("VK_KHR_8bit_storage", 2));
  chain(small_numbers_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_FLOAT16_INT8_FEATURES,
        use_extension("VK_KHR_shader_float16_int8", 2));
  chain(memory_model_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_MEMORY_MODEL_FEATURES,
        use_extension("VK_KHR_vulkan_memory_model", 2));
  chain(indexing_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_INDEXING_FEATURES,
        use_extension("VK_EXT_descriptor_indexing", 2));
  chain(demote_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_DEMOTE_TO_HELPER_INVOCATION_FEATURES,
        use_extension("VK_EXT_shader_demote_to_helper_invocation", 3));
  chain(terminate_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_TERMINATE_INVOCATION_FEATURES,
        use_extension("VK_KHR_shader_terminate_invocation", 3));
  chain(dot_product_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_INTEGER_DOT_PRODUCT_FEATURES,
        use_extension("VK_KHR_shader_integer_dot_product", 3));
  chain(barycentric_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAGMENT_SHADER_BARYCENTRIC_FEATURES_KHR,
        use_extension("VK_KHR_fragment_shader_barycentric"));
  chain(border, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CUSTOM_BORDER_COLOR_FEATURES_EXT,
        use_extension("VK_EXT_custom_border_color"));
  // A device that is not wholly conformant, such as MoltenVK's, must be told that we know.
  chain(portability_, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR,
        use_extension("VK_KHR_portability_subset"));
  adapter.driver->GetPhysicalDeviceFeatures2(adapter.handle, &all);
  all.features.robustBufferAccess = VK_FALSE;  // it would only slow the device

  use_extension("VK_KHR_shader_non_semantic_info", 3);
  has_stencil_export_ = use_extension("VK_EXT_shader_stencil_export");
  has_viewport_layer_ = use_extension("VK_EXT_shader_viewport_index_layer");
  has_float_controls_ = use_extension("VK_KHR_shader_float_controls", 2);
  const std::uint32_t minor = VK_API_VERSION_MINOR(adapter.properties.apiVersion);
  newest_spirv_ = minor >= 3                                                 ? 0x10600
                  : minor == 2                                               ? 0x10500
                  : has_float_controls_ && use_extension("VK_KHR_spirv_1_4") ? 0x10400
                                                                             : 0x10300;

  subgroups_.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SUBGROUP_PROPERTIES;
  VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                         &subgroups_};
  adapter.driver->GetPhysicalDeviceProperties2(adapter.handle, &properties);
}

// The table of "Vulkan Environment for SPIR-V", in Vulkan's specification.
Features::Need Features::need_of(Word capability) const {
#define PLUMBLINE_NEED(capability, features, member)                               \
  case spv::Capability##capability: return { #member, (features).member == VK_TRUE \
    }
  switch (capability) {
    case spv::CapabilityMatrix:
    case spv::CapabilityShader:
    case spv::CapabilityInputAttachment:
    case spv::CapabilitySampled1D:
    case spv::CapabilityImage1D:
    case spv::CapabilitySampledBuffer:
    case spv::CapabilityImageBuffer:
    case spv::CapabilityImageQuery:
    case spv::CapabilityDerivativeControl:
    case spv::CapabilityStorageImageExtendedFormats:
    case spv::CapabilityDeviceGroup:
      return {"", true};
      PLUMBLINE_NEED(Geometry, all.features, geometryShader);
      PLUMBLINE_NEED(Tessellation, all.features, tessellationShader);
      PLUMBLINE_NEED(Float64, all.features, shaderFloat64);
      PLUMBLINE_NEED(Int64, all.features, shaderInt64);
      PLUMBLINE_NEED(Int16, all.features, shaderInt16);
      PLUMBLINE_NEED(ImageGatherExtended, all.features, shaderImageGatherExtended);
      PLUMBLINE_NEED(ClipDistance, all.features, shaderClipDistance);
      PLUMBLINE_NEED(CullDistance, all.features, shaderCullDistance);
      PLUMBLINE_NEED(SampledCubeArray, all.features, imageCubeArray);
    case spv::CapabilitySampleRateShading:
      PLUMBLINE_NEED(InterpolationFunction, all.features, sampleRateShading);
      PLUMBLINE_NEED(SparseResidency, all.features, shaderResourceResidency);
      PLUMBLINE_NEED(MinLod, all.features, shaderResourceMinLod);
      PLUMBLINE_NEED(MultiViewport, all.features, multiViewport);
      PLUMBLINE_NEED(Float16, small_numbers_, shaderFloat16);
      PLUMBLINE_NEED(Int8, small_numbers_, shaderInt8);
      PLUMBLINE_NEED(StorageBuffer16BitAccess, storage16_, storageBuffer16BitAccess);
      PLUMBLINE_NEED(StorageUniform16, storage16_, uniformAndStorageBuffer16BitAccess);
      PLUMBLINE_NEED(StoragePushConstant16, storage16_, storagePushConstant16);
      PLUMBLINE_NEED(StorageInputOutput16, storage16_, storageInputOutput16);
      PLUMBLINE_NEED(StorageBuffer8BitAccess, storage8_, storageBuffer8BitAccess);
      PLUMBLINE_NEED(UniformAndStorageBuffer8BitAccess, storage8_,
                     uniformAndStorageBuffer8BitAccess);
      PLUMBLINE_NEED(StoragePushConstant8, storage8_, storagePushConstant8);
      PLUMBLINE_NEED(DrawParameters, draw_parameters_, shaderDrawParameters);
      PLUMBLINE_NEED(MultiView, multiview_, multiview);
      PLUMBLINE_NEED(VariablePointers, pointers_, variablePointers);
      PLUMBLINE_NEED(VariablePointersStorageBuffer, pointers_, variablePointersStorageBuffer);
      PLUMBLINE_NEED(VulkanMemoryModel, memory_model_, vulkanMemoryModel);
      PLUMBLINE_NEED(VulkanMemoryModelDeviceScope, memory_model_, vulkanMemoryModelDeviceScope);
      PLUMBLINE_NEED(ShaderNonUniform, indexing_, shaderSampledImageArrayNonUniformIndexing);
      PLUMBLINE_NEED(RuntimeDescriptorArray, indexing_, runtimeDescriptorArray);
      PLUMBLINE_NEED(DemoteToHelperInvocationEXT, demote_, shaderDemoteToHelperInvocation);
    case spv::CapabilityDotProductKHR:
    case spv::CapabilityDotProductInputAllKHR:
    case spv::CapabilityDotProductInput4x8BitKHR:
      PLUMBLINE_NEED(DotProductInput4x8BitPackedKHR, dot_product_, shaderIntegerDotProduct);
      PLUMBLINE_NEED(FragmentBarycentricKHR, barycentric_, fragmentShaderBarycentric);
    case spv::CapabilityStencilExportEXT:
      return {"VK_EXT_shader_stencil_export", has_stencil_export_};
    case spv::CapabilityShaderViewportIndexLayerEXT:
      return {"VK_EXT_shader_viewport_index_layer", has_viewport_layer_};
    default: break;
  }
#undef PLUMBLINE_NEED
  if (capability >= spv::CapabilityDenormPreserve && capability <= spv::CapabilityRoundingModeRTZ) {
    return {"VK_KHR_shader_float_controls", has_float_controls_};
  }
  // These capabilities are in the order of Vulkan's bits.
  if (capability >= spv::CapabilityGroupNonUniform &&
      capability <= spv::CapabilityGroupNonUniformQuad) {
    const Word bit = 1U << (capability - spv::CapabilityGroupNonUniform);
    return {"these subgroup operations", (subgroups_.supportedOperations & bit) != 0};
  }
  return {"", false};
}

void Features::require(const Module& module, std::string_view name) const {
  const std::string& device = adapter_.info.name;
  if (module.version() > newest_spirv_) {
    throw Error(fmt::format("{}: is SPIR-V 1.{}, but {} takes at most 1.{}", name,
                            module.version() >> 8 & 255, device, newest_spirv_ >> 8 & 255));
  }
  const bool is_vertex = module.entry_point().operands[0] == spv::ExecutionModelVertex;
  const VkShaderStageFlags stage =
      is_vertex ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_FRAGMENT_BIT;
  for (const Instruction& instruction : module.code) {
    if (instruction.op != spv::OpCapability) continue;
    const Word capability = instruction.operands[0];
    Need need = need_of(capability);
    if (capability == spv::CapabilityGroupNonUniform && (subgroups_.supportedStages & stage) == 0) {
      need = {"subgroup operations in this stage", false};
    }
    if (need.is_met) continue;
    const bool wide = capability == spv::CapabilityFloat64 || capability == spv::CapabilityInt64;
    throw Error(fmt::format("{}: uses {}SPIR-V's capability {}, {}", name,
                            wide ? "64-bit numbers, " : "", capability_name(capability),
                            need.feature.empty()
                                ? "which the runner does not enable"
                                : fmt::format("but {} lacks {}", device, need.feature)));
  }
}

}  // namespace plumbline::detail::ports
