#pragma once

#include <vector>

#include "gpu/vulkan/arena.hpp"

namespace plumbline::detail::ports {

/// Reads sample 0 of a depth buffer with a shader, since no command copies one with four samples.
class DepthReader {
 public:
  /// The image is to be in the layout for shaders whenever it is read.
  DepthReader(Arena& arena, VkImageView depth, VkExtent2D extent, VkSampleCountFlagBits samples);

  /// With the image's first row first.
  std::vector<float> read() const;

 private:
  const Device& device_;
  std::size_t count_;
  Buffer depths_;
  VkCommandBuffer commands_ = VK_NULL_HANDLE;
};

}  // namespace plumbline::detail::ports
