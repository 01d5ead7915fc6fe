#pragma once

#include "gpu/vulkan/port_on_device.hpp"

namespace plumbline::detail::ports {

/// Runs vertex shaders alone, and reads back what they output.
class VertexCapture {
 public:
  /// For any draw of the scene.
  VertexCapture(Arena& arena, const Scene& scene);

  PortVertices read(const Draw& draw, const DrawOnDevice& on_device);

 private:
  struct Variant {
    const PortOnDevice* port;
    std::vector<VertexFeed> feeds;
    bool points;
    VkPipelineLayout layout;
    VkPipeline pipeline;
  };

  const Variant& variant_for(const Draw& draw, const DrawOnDevice& on_device);

  Arena& arena_;
  EmptyPass pass_;
  Buffer buffer_;
  VkDescriptorSetLayout set_layout_;
  VkDescriptorSet descriptors_;
  std::vector<Variant> variants_;
};

}  // namespace plumbline::detail::ports
