#pragma once

#include <optional>
#include <plumbline/scene.hpp>

#include "gpu/vulkan/depth_reader.hpp"

namespace plumbline::detail::ports {

/// Of the target, and of textures.
inline VkFormat color_format(ColorSpace space) {
  return space == ColorSpace::Linear ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM;
}

/// Colour, depth and stencil, and the passes that draw and resolve them.
class RenderTarget {
 public:
  /// Throws `Error` if the device cannot draw such a picture.
  RenderTarget(Arena& arena, const Scene& scene);

  /// Records the start of a pass, which the caller ends. Only in a scene whose draws read the frame
  /// can one go on from where the last left off.
  void begin(VkCommandBuffer commands, bool clears) const;
  /// What the last pass drew, with the top row first.
  Image read() const;
  std::vector<float> read_depth();

  const Target settings;
  const VkExtent2D extent;
  const VkSampleCountFlagBits samples;
  /// The first row is the picture's last, which mirrors the samples as OpenGL has them.
  const bool is_upside_down;
  const bool rows_run_as_v;
  VkRenderPass pass = VK_NULL_HANDLE;

 private:
  Arena& arena_;
  VkImage picture_ = VK_NULL_HANDLE;
  VkImageView depth_ = VK_NULL_HANDLE;
  VkRenderPass later_pass_ = VK_NULL_HANDLE;
  VkFramebuffer framebuffer_ = VK_NULL_HANDLE;
  std::optional<DepthReader> depth_reader_;
};

/// A pass with no attachments, for running vertex shaders alone.
struct EmptyPass {
  explicit EmptyPass(Arena& arena);

  VkRenderPassBeginInfo begin{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO};
};

}  // namespace plumbline::detail::ports
