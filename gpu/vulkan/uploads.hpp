#pragma once

#include <map>

#include "gpu/vulkan/pipeline.hpp"
#include "rasterizer/pixels/texture.hpp"

namespace plumbline::detail::ports {

struct DeviceMesh {
  /// Each has room for two vertices more, so that a draw of them all can end on a whole triangle.
  std::array<VkBuffer, kAttributes.size()> attributes{};
  AttributeMask present;
  VkBuffer indices = VK_NULL_HANDLE;
};

/// Puts a scene's data on the device, once for what draws share. The scene must outlive it.
class Uploads {
 public:
  Uploads(Arena& arena, const Scene& scene) : arena_(arena), scene_(scene) {}

  const DeviceMesh& mesh(const Mesh& source);
  /// The uniforms and the texture of a draw, as `port` wants them.
  VkDescriptorSet descriptors(const Draw& draw, const LinkedPort& port,
                              VkDescriptorSetLayout layout);

 private:
  VkImageView texture(const Draw& draw);
  VkSampler sampler(const DrawState& state);

  Arena& arena_;
  const Scene& scene_;
  std::map<const Mesh*, DeviceMesh> meshes_;
  std::map<const MipChain*, VkImageView> textures_;
  std::map<std::pair<Filter, Wrap>, VkSampler> samplers_;
};

std::vector<VkDescriptorType> descriptor_types(const LinkedPort& port);

/// Points a binding at the whole of a buffer or at an image, whichever its type takes.
void write_descriptor(const Device& device, VkDescriptorSet set, Word binding,
                      VkDescriptorType type, VkBuffer buffer, VkDescriptorImageInfo image = {});

}  // namespace plumbline::detail::ports
