// Draws a scene's ports on a Vulkan device, with no window:
//
//     Gpu gpu("lavapipe");
//     const auto prepared = gpu.prepare(scene, choose_ports(scene));
//     prepared->draw();
//     const Image picture = prepared->image();
#pragma once

#include <memory>
#include <plumbline/image.hpp>
#include <plumbline/scene.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gpu/port.hpp"

namespace plumbline::detail::ports {

struct DeviceInfo {
  std::string name;
  std::string kind;  ///< "discrete", "integrated", "virtual", "software" or "other"
  std::string vulkan_version;
  int subpixel_bits = 0;
};

/// Those that the Vulkan loader offers, in its order. Then, unless the loader's variables choose
/// the drivers, the SwiftShader that comes with Chromium. Throws `Error`, saying what to install,
/// if there is none.
std::vector<DeviceInfo> list_devices();

/// What a port's vertex shader output.
struct PortVertices {
  /// Which numbers the port has an output for: the clip position's four, then the varyings',
  /// and for points their size.
  std::vector<bool> provided;
  std::vector<float> numbers;  ///< vertex after vertex of each instance; zero where not provided

  std::size_t count() const { return numbers.size() / provided.size(); }
  std::span<const float> of(std::size_t vertex) const {
    return std::span(numbers).subspan(vertex * provided.size(), provided.size());
  }
};

/// A scene that is compiled and uploaded. The textures that are themselves drawn, from other scenes
/// and from the frame, have been drawn on the device once, and are kept.
class GpuScene {
 public:
  virtual ~GpuScene() = default;

  /// One frame, from the clear to the last pixel. It returns when the device has finished.
  virtual void draw() = 0;
  /// Reads back the frame last drawn.
  virtual Image image() = 0;
  /// Runs one draw's vertex shader alone. The device must be one that `reads_vertices`.
  virtual PortVertices vertices(std::size_t draw) = 0;
  /// From compiling and binding the ports.
  virtual const std::vector<std::string>& warnings() const = 0;
};

/// An open device. It must outlive its scenes, and serves one thread at a time. It compiles each
/// source once, and so does not see a later change to a file that the source includes.
class Gpu {
 public:
  /// `device` is an index into `list_devices()` or a part of a name in any letter case; empty means
  /// the first. Throws `Error` if there is no such device.
  explicit Gpu(std::string_view device = {});
  ~Gpu();

  const DeviceInfo& info() const;
  /// Whether its vertex shaders may write to memory, which `GpuScene::vertices` needs.
  bool reads_vertices() const;

  /// Takes one port for each draw. Throws `Error` if a port does not compile or asks for an input
  /// that there is not, or if the scene is not valid or is beyond the device's limits.
  std::unique_ptr<GpuScene> prepare(const Scene& scene, const std::vector<Port>& ports);

 private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace plumbline::detail::ports
