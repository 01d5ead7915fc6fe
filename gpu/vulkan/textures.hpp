#pragma once

#include <map>
#include <tuple>

#include "gpu/vulkan/arena.hpp"
#include "rasterizer/pixels/texture.hpp"

namespace plumbline::detail::ports {

/// Puts a scene's textures and samplers on the device, each once. The scene must outlive it.
class DeviceTextures {
 public:
  DeviceTextures(Arena& arena, const Scene& scene) : arena_(arena), scene_(scene) {}

  /// `bound.texture` must be set, whatever its source. Throws `Error` for what the device lacks.
  VkDescriptorImageInfo descriptor(const BoundTexture& bound);

 private:
  struct Uploaded {
    Texture owner;  ///< of the levels, whose address is the key
    VkImageView view;
  };

  VkImageView upload(const TextureLevels& levels, VkFormat format);
  VkSampler sampler(const ResolvedSampler& state, VkFormat format);
  std::array<float, 4> border_color(const ResolvedSampler& state, VkFormat format) const;

  Arena& arena_;
  const Scene& scene_;
  std::map<const TextureLevels*, Uploaded> textures_;
  std::map<std::tuple<Filter, std::array<Wrap, 3>, std::array<float, 4>, VkFormat>, VkSampler>
      samplers_;
};

}  // namespace plumbline::detail::ports
