#pragma once

#include <map>

#include "gpu/vulkan/pipeline.hpp"
#include "gpu/vulkan/textures.hpp"

namespace plumbline::detail::ports {

/// For each of a port's attributes. The buffers have room for two vertices more, so that a draw of
/// them all can end on a whole triangle.
struct VertexBuffers {
  std::vector<VertexFeed> feeds;
  std::vector<VkBuffer> buffers;
};

/// Puts a scene's data on the device, once for what draws share. The scene must outlive it.
class Uploads {
 public:
  Uploads(Arena& arena, const Scene& scene) : arena_(arena), scene_(scene) {}

  VertexBuffers vertices(const Draw& draw, const LinkedPort& port);
  /// Each triangle starts with the corner whose flat varyings it takes.
  VkBuffer indices(const Draw& draw);
  /// A draw's uniforms and `textures`, which are its shader's, as `port` wants them.
  VkDescriptorSet descriptors(const Draw& draw, const std::vector<BoundTexture>& textures,
                              const LinkedPort& port, VkDescriptorSetLayout layout);

 private:
  VkBuffer vertex_buffer(std::span<const float> numbers, NumberKind kind);

  Arena& arena_;
  const Scene& scene_;
  DeviceTextures textures_{arena_, scene_};
  std::map<std::pair<const float*, NumberKind>, VkBuffer> arrays_;
  std::map<std::pair<std::vector<float>, NumberKind>, VkBuffer> constants_;
  std::map<std::pair<const Mesh*, int>, VkBuffer> indices_;
};

/// Points a binding at the whole of a buffer or at an image, whichever its type takes.
void write_descriptor(const Device& device, VkDescriptorSet set, Word binding,
                      VkDescriptorType type, VkBuffer buffer, VkDescriptorImageInfo image = {});

}  // namespace plumbline::detail::ports
