#pragma once

#include <vector>

#include "gpu/vulkan/uploads.hpp"

namespace plumbline::detail::ports {

/// A port that is linked for one shader, and the pipelines made from it so far.
class PortOnDevice {
 public:
  /// Throws `Error` if it does not compile, cannot be bound or is too much for the device.
  PortOnDevice(Arena& arena, StageCache& stages, const Port& port, const Shader& shader);

  VkPipeline drawing_pipeline(const std::vector<VertexFeed>& feeds, const DrawState& state,
                              const Assembly& assembly, const RenderTarget& target);

  /// Binds what a draw with `pipeline_layout` reads, whose first set is this port's.
  void bind(VkCommandBuffer commands, VkPipelineLayout pipeline_layout, VkDescriptorSet descriptors,
            const VertexBuffers& vertices) const;

  const LinkedPort linked;
  VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;
  VkPipelineLayout layout = VK_NULL_HANDLE;

 private:
  struct Variant {
    std::vector<VertexFeed> feeds;
    DrawState state;
    bool points;
    bool front_is_clockwise;
    VkPipeline pipeline;
  };

  Arena& arena_;
  std::vector<Variant> variants_;
};

struct DrawOnDevice {
  PortOnDevice* port;
  VertexBuffers vertices;
  VkBuffer indices;
  VkDescriptorSet descriptors;
  VkPipeline pipeline;
};

}  // namespace plumbline::detail::ports
