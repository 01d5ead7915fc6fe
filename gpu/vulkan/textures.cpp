#include "gpu/vulkan/textures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "gpu/vulkan/render_target.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/pixels/color.hpp"

namespace plumbline::detail::ports {
namespace {

constexpr VkFormat kDepthTextureFormat = VK_FORMAT_R32_SFLOAT;

void change_layout(const Driver& vk, VkCommandBuffer commands, VkImage image, VkImageLayout from,
                   VkImageLayout to) {
  const VkImageMemoryBarrier barrier{
      .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
      .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
      .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
      .oldLayout = from,
      .newLayout = to,
      .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
      .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
      .image = image,
      .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, VK_REMAINING_MIP_LEVELS, 0,
                           VK_REMAINING_ARRAY_LAYERS}};
  vk.CmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                        VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, nullptr, 0, nullptr, 1, &barrier);
}

void copy_levels(const Device& device, const TextureLevels& levels, VkImage image) {
  constexpr VkImageLayout kWritable = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
  const bool is_volume = levels.shape == TextureShape::Volume;
  Arena scratch(device);
  device.run(scratch.commands([&](VkCommandBuffer commands) {
    change_layout(device.vk, commands, image, VK_IMAGE_LAYOUT_UNDEFINED, kWritable);
    for (int level = 0; level < levels.level_count; ++level) {
      for (int layer = 0; layer < levels.layers_at(level); ++layer) {
        const Buffer texels = scratch.buffer(
            VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
            levels.depths.empty() ? std::as_bytes(levels.layers[layer][level].pixels())
                                  : std::as_bytes(std::span(levels.depths)));
        const VkBufferImageCopy whole{
            .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, static_cast<Word>(level),
                                 static_cast<Word>(is_volume ? 0 : layer), 1},
            .imageOffset = {0, 0, is_volume ? layer : 0},
            .imageExtent = {static_cast<Word>(levels.width_at(level)),
                            static_cast<Word>(levels.height_at(level)), 1}};
        device.vk.CmdCopyBufferToImage(commands, texels.handle, image, kWritable, 1, &whole);
      }
    }
    change_layout(device.vk, commands, image, kWritable, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
  }));
}

VkSamplerAddressMode address_mode(Wrap wrap) {
  constexpr std::array kModes{VK_SAMPLER_ADDRESS_MODE_REPEAT, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                              VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT,
                              VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER};
  return kModes[static_cast<std::size_t>(wrap)];
}

VkBorderColor border_kind(const std::array<float, 4>& color) {
  using Four = std::array<float, 4>;
  if (color == Four{}) return VK_BORDER_COLOR_FLOAT_TRANSPARENT_BLACK;
  if (color == Four{0, 0, 0, 1}) return VK_BORDER_COLOR_FLOAT_OPAQUE_BLACK;
  return color == Four{1, 1, 1, 1} ? VK_BORDER_COLOR_FLOAT_OPAQUE_WHITE
                                   : VK_BORDER_COLOR_FLOAT_CUSTOM_EXT;
}

}  // namespace

VkImageView DeviceTextures::upload(const TextureLevels& levels, VkFormat format) {
  const Adapter& adapter = arena_.device.adapter;
  const VkPhysicalDeviceLimits& limits = adapter.properties.limits;
  const Word most = std::array{limits.maxImageDimension2D, limits.maxImageDimensionCube,
                               limits.maxImageDimension3D}[static_cast<std::size_t>(levels.shape)];
  const VkExtent2D extent{static_cast<Word>(levels.width), static_cast<Word>(levels.height)};
  const auto layers = static_cast<Word>(levels.layers_at(0));
  if (const Word side = std::max({extent.width, extent.height, layers}); side > most) {
    throw Error(fmt::format("a {} texture has {} texels a side, but {} takes at most {}",
                            name_of(levels.shape), side, adapter.info.name, most));
  }
  const DeviceImage image = arena_.image(
      {format, extent, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
       static_cast<Word>(levels.level_count), VK_SAMPLE_COUNT_1_BIT, levels.shape, layers});
  copy_levels(arena_.device, levels, image.handle);
  return image.view;
}

std::array<float, 4> DeviceTextures::border_color(const ResolvedSampler& state,
                                                  VkFormat format) const {
  std::array<float, 4> color{};
  if (std::ranges::count(state.wrap, Wrap::Border) == 0) return color;
  if (format == kDepthTextureFormat) {
    const float depth = clamp01(state.border[0]);
    return {depth, depth, depth, 1};  // the format has red alone
  }
  const ColorSpace space = scene_.image.color_space;
  std::ranges::transform(decode(border_texel(state), space), color.begin(),
                         [&](int code) { return static_cast<float>(code) * code_unit(space); });
  return color;
}

VkSampler DeviceTextures::sampler(const ResolvedSampler& state, VkFormat format) {
  const std::array<float, 4> border = border_color(state, format);
  VkSampler& sampler = samplers_[{state.filter, state.wrap, border, format}];
  if (sampler != VK_NULL_HANDLE) return sampler;

  const Device& device = arena_.device;
  const bool is_custom = border_kind(border) == VK_BORDER_COLOR_FLOAT_CUSTOM_EXT;
  if (is_custom && device.features.border.customBorderColors == VK_FALSE) {
    throw Error(fmt::format("a texture's border is ({}), but {} lacks customBorderColors",
                            fmt::join(state.border, ", "), device.adapter.info.name));
  }
  const bool filters = !reads_one_texel(state.filter) || blends_levels(state.filter);
  if (filters && !device.supports(format, VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT)) {
    throw Error(fmt::format("the depth texture's filter is {}, but {} does not filter floats",
                            name_of(state.filter), device.adapter.info.name));
  }
  VkSamplerCustomBorderColorCreateInfoEXT custom{
      .sType = VK_STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT, .format = format};
  std::ranges::copy(border, custom.customBorderColor.float32);
  const VkFilter filter = reads_one_texel(state.filter) ? VK_FILTER_NEAREST : VK_FILTER_LINEAR;
  sampler =
      arena_.create(arena_.vk.CreateSampler, arena_.vk.DestroySampler,
                    {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                     .pNext = is_custom ? &custom : nullptr,
                     .magFilter = filter,
                     .minFilter = filter,
                     .mipmapMode = blends_levels(state.filter) ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                               : VK_SAMPLER_MIPMAP_MODE_NEAREST,
                     .addressModeU = address_mode(state.wrap[0]),
                     .addressModeV = address_mode(state.wrap[1]),
                     .addressModeW = address_mode(state.wrap[2]),
                     .maxLod = reads_mipmaps(state.filter) ? VK_LOD_CLAMP_NONE : 0,
                     .borderColor = border_kind(border)},
                    "create a sampler");
  return sampler;
}

VkDescriptorImageInfo DeviceTextures::descriptor(const BoundTexture& bound) {
  const TextureLevels& levels = texture_levels(scene_, bound);
  const VkFormat format =
      levels.depths.empty() ? color_format(scene_.image.color_space) : kDepthTextureFormat;
  if (!textures_.contains(&levels)) textures_[&levels] = {bound.texture, upload(levels, format)};
  ResolvedSampler state = bound.sampler;
  // Drivers differ in what they make of a wrap mode that has no axis, or of a cube's.
  if (levels.shape != TextureShape::Volume) state.wrap[2] = Wrap::Clamp;
  if (levels.shape == TextureShape::Cube) state.wrap.fill(Wrap::Clamp);
  return {sampler(state, format), textures_[&levels].view,
          VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
}

}  // namespace plumbline::detail::ports
