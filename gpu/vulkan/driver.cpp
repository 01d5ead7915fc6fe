#include "gpu/vulkan/driver.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <plumbline/error.hpp>

#if __has_include(<link.h>)
#include <link.h>
#endif

#include "files/text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::ports {
namespace {

#ifdef __APPLE__
constexpr const char* kLoader = "libvulkan.1.dylib";
#else
constexpr const char* kLoader = "libvulkan.so.1";
#endif
constexpr const char* kChromiumSwiftShader = "/usr/lib/chromium/libvk_swiftshader.so";

DeviceInfo describe(const VkPhysicalDeviceProperties& properties) {
  constexpr auto kKinds = word_list("other", "integrated", "discrete", "virtual", "software");
  const auto kind = static_cast<std::size_t>(properties.deviceType);
  const std::uint32_t version = properties.apiVersion;
  return {properties.deviceName, std::string(kKinds[kind < kKinds.size() ? kind : 0]),
          fmt::format("{}.{}.{}", VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version),
                      VK_API_VERSION_PATCH(version)),
          static_cast<int>(properties.limits.subPixelPrecisionBits)};
}

/// Mesa's drivers keep a few allocations in static variables. Once the loader has unloaded them,
/// leak checkers report those, and no suppression can name them.
void keep_mesa_loaded() {
#if __has_include(<link.h>)
  std::vector<std::string> loaded;
  dl_iterate_phdr(
      [](dl_phdr_info* library, std::size_t /*size*/, void* names) {
        static_cast<std::vector<std::string>*>(names)->emplace_back(library->dlpi_name);
        return 0;
      },
      &loaded);
  for (const std::string& name : loaded) {
    if (name.find("libvulkan_") != std::string::npos) dlopen(name.c_str(), RTLD_NOW | RTLD_NOLOAD);
  }
#endif
}

void add_adapters(const char* library, std::vector<Adapter>& adapters) {
  const std::shared_ptr<const Driver> driver = Driver::open(library);
  if (!driver) return;
  keep_mesa_loaded();
  const auto handles = enumerate<VkPhysicalDevice>([&](auto* count, VkPhysicalDevice* items) {
    if (driver->EnumeratePhysicalDevices(driver->instance, count, items) < 0) *count = 0;
  });
  for (VkPhysicalDevice handle : handles) {
    VkPhysicalDeviceProperties properties;
    driver->GetPhysicalDeviceProperties(handle, &properties);
    if (properties.apiVersion < VK_API_VERSION_1_1) continue;
    adapters.push_back({driver, handle, properties, describe(properties)});
  }
}

/// The variable with which the user has told the loader which drivers to use, if any.
const char* variable_that_chooses_drivers() {
  for (const char* name : {"VK_DRIVER_FILES", "VK_ICD_FILENAMES", "VK_LOADER_DRIVERS_SELECT",
                           "VK_LOADER_DRIVERS_DISABLE"}) {
    const char* value = std::getenv(name);
    if (value != nullptr && *value != 0) return name;
  }
  return nullptr;
}

bool has_in_name(const Adapter& adapter, std::string_view part) {
  // Lavapipe's device goes by the name of the rasterizer under it.
  if (equal_ignoring_case(part, "lavapipe")) part = "llvmpipe";
  return lower_case(adapter.info.name).find(lower_case(std::string(part))) != std::string::npos;
}

const Adapter* pick(const std::vector<Adapter>& adapters, std::string_view wanted) {
  std::size_t index = 0;
  const auto [end, status] = std::from_chars(wanted.data(), wanted.data() + wanted.size(), index);
  // A longer number is a part of a name, such as 4090.
  if (status == std::errc() && end == wanted.data() + wanted.size() && wanted.size() <= 2) {
    return index < adapters.size() ? &adapters[index] : nullptr;
  }
  const auto found = std::ranges::find_if(
      adapters, [&](const Adapter& each) { return has_in_name(each, wanted); });
  return found == adapters.end() ? nullptr : &*found;
}

/// Chromium does not register its SwiftShader with the loader.
void add_unregistered_adapters(std::vector<Adapter>& adapters) {
  const char* const variable = variable_that_chooses_drivers();
  if (variable == nullptr && pick(adapters, "swiftshader") == nullptr) {
    add_adapters(kChromiumSwiftShader, adapters);
  }
  if (!adapters.empty()) return;
  throw Error(fmt::format(
      "found no Vulkan 1.1 device{}. Install the loader and a driver; lavapipe needs no GPU "
      "(Debian: apt install libvulkan1 mesa-vulkan-drivers)",
      variable == nullptr ? "" : fmt::format(" with {}={}", variable, std::getenv(variable))));
}

}  // namespace

void check(VkResult result, std::string_view doing) {
  switch (result) {
    case VK_SUCCESS: return;
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
      throw Error(fmt::format("Vulkan could not {}: out of memory", doing));
    case VK_ERROR_DEVICE_LOST:
      throw Error(
          fmt::format("Vulkan could not {}: the device was lost, as when a shader "
                      "runs too long or reads out of bounds",
                      doing));
    default:
      throw Error(fmt::format("Vulkan could not {}: VkResult {}", doing, static_cast<int>(result)));
  }
}

bool offers_extension(const std::vector<VkExtensionProperties>& offered, std::string_view name) {
  return std::ranges::any_of(offered, [&](const auto& each) { return name == each.extensionName; });
}

std::shared_ptr<const Driver> Driver::open(const char* library) {
  // Never closed: drivers leave threads and exit handlers behind.
  void* const handle = dlopen(library, RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) return nullptr;
  const auto find =
      reinterpret_cast<PFN_vkGetInstanceProcAddr>(dlsym(handle, "vkGetInstanceProcAddr"));
  if (find == nullptr) return nullptr;

  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .pApplicationName = "Plumbline",
                                      .apiVersion = VK_API_VERSION_1_3};
  VkInstanceCreateInfo settings{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                .pApplicationInfo = &application};
  // Without this the loader hides drivers that are not wholly conformant, such as MoltenVK.
  const char* const portability = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
  const auto list_extensions = reinterpret_cast<PFN_vkEnumerateInstanceExtensionProperties>(
      find(nullptr, "vkEnumerateInstanceExtensionProperties"));
  const auto offered =
      enumerate<VkExtensionProperties>([&](auto... list) { list_extensions(nullptr, list...); });
  if (offers_extension(offered, portability)) {
    settings.flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    settings.enabledExtensionCount = 1;
    settings.ppEnabledExtensionNames = &portability;
  }
  const auto create = reinterpret_cast<PFN_vkCreateInstance>(find(nullptr, "vkCreateInstance"));
  VkInstance instance = VK_NULL_HANDLE;
  const VkResult result = create(&settings, nullptr, &instance);
  if (result == VK_ERROR_LAYER_NOT_PRESENT) {
    throw Error("a Vulkan layer that the environment asks for is not installed");
  }
  if (result != VK_SUCCESS) return nullptr;

  auto driver = std::make_shared<Driver>();
  driver->instance = instance;
#define PLUMBLINE_LOAD(name) \
  driver->name = reinterpret_cast<PFN_vk##name>(find(instance, "vk" #name));
  PLUMBLINE_VULKAN_FUNCTIONS(PLUMBLINE_LOAD)
#undef PLUMBLINE_LOAD
  return driver;
}

Driver::~Driver() {
  if (instance != VK_NULL_HANDLE) DestroyInstance(instance, nullptr);
}

Adapter find_adapter(std::string_view wanted) {
  std::vector<Adapter> adapters;
  add_adapters(kLoader, adapters);
  if (pick(adapters, wanted) == nullptr) add_unregistered_adapters(adapters);
  if (const Adapter* adapter = pick(adapters, wanted)) return *adapter;
  std::string known;
  for (std::size_t i = 0; i < adapters.size(); ++i) {
    known += fmt::format("{}{}: {}", i == 0 ? "" : "; ", i, adapters[i].info.name);
  }
  throw Error(fmt::format("there is no Vulkan device '{}'. The devices are {}", wanted, known));
}

std::vector<DeviceInfo> list_devices() {
  std::vector<Adapter> adapters;
  add_adapters(kLoader, adapters);
  add_unregistered_adapters(adapters);
  std::vector<DeviceInfo> devices;
  devices.reserve(adapters.size());
  for (const Adapter& adapter : adapters) devices.push_back(adapter.info);
  return devices;
}

}  // namespace plumbline::detail::ports
