#pragma once

#include <plumbline/scene.hpp>

#include "gpu/vulkan/arena.hpp"

namespace plumbline::detail::ports {

/// Of the target, and of textures.
inline VkFormat color_format(ColorSpace space) {
  return space == ColorSpace::Linear ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM;
}

/// Colour and depth, and the pass that clears them, draws and resolves.
class RenderTarget {
 public:
  /// Throws `Error` if the device cannot draw a picture so big.
  RenderTarget(Arena& arena, const Target& target);

  /// Records the start of the pass. The caller ends it.
  void begin(VkCommandBuffer commands) const;
  /// What the pass last drew.
  Image read() const;

  const Target settings;
  const VkExtent2D extent;
  const VkSampleCountFlagBits samples;
  VkRenderPass pass = VK_NULL_HANDLE;

 private:
  const Device& device_;
  VkImage picture_ = VK_NULL_HANDLE;
  VkFramebuffer framebuffer_ = VK_NULL_HANDLE;
};

/// A pass with no attachments, for running vertex shaders alone.
struct EmptyPass {
  explicit EmptyPass(Arena& arena);

  VkRenderPassBeginInfo begin{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO};
};

}  // namespace plumbline::detail::ports
