// Built in place of spirv/ and vulkan/ where their libraries are missing.
#include <plumbline/error.hpp>

#include "gpu/gpu.hpp"

namespace plumbline::detail::ports {
namespace {

[[noreturn]] void say_what_to_install() {
  throw Error(
      "this Plumbline was built without Vulkan. Install the headers, glslang and a driver (Debian: "
      "apt install libvulkan-dev glslang-dev mesa-vulkan-drivers), then configure and build again "
      "with PLUMBLINE_VULKAN on");
}

}  // namespace

struct Gpu::Implementation {};

std::vector<DeviceInfo> list_devices() { say_what_to_install(); }

Gpu::Gpu(std::string_view /*device*/) { say_what_to_install(); }
Gpu::~Gpu() = default;

const DeviceInfo& Gpu::info() const { say_what_to_install(); }
bool Gpu::reads_vertices() const { say_what_to_install(); }

std::unique_ptr<GpuScene> Gpu::prepare(const Scene& /*scene*/, const std::vector<Port>& /*ports*/) {
  say_what_to_install();
}

}  // namespace plumbline::detail::ports
