// The runner behind a wall: a compiler or a driver that crashes or hangs gives an `Error`.
#pragma once

#include "gpu/gpu.hpp"

namespace plumbline::detail::ports {

/// For each step: opening the device, compiling, drawing, and one draw's vertices.
inline constexpr double kDefaultStepSeconds = 30;

struct DeviceRun {
  DeviceInfo device;
  std::vector<std::string> warnings;
  Image image;
  /// Of each draw, if the device's vertex shaders may write to memory.
  std::optional<std::vector<PortVertices>> vertices;
};

/// What `Gpu(device).prepare(scene, ports)` yields. With `step_seconds` of 0 there is no limit.
DeviceRun run_guarded(const Scene& scene, const std::vector<Port>& ports, std::string_view device,
                      double step_seconds);

std::vector<DeviceInfo> list_devices_guarded(double step_seconds);

}  // namespace plumbline::detail::ports
