#include "gpu/vulkan/render_target.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <plumbline/error.hpp>

namespace plumbline::detail::ports {
namespace {

/// A device has at least one of the two.
VkFormat depth_format(const Device& device) {
  VkFormatProperties properties;
  device.vk.GetPhysicalDeviceFormatProperties(device.adapter.handle, VK_FORMAT_D32_SFLOAT,
                                              &properties);
  return (properties.optimalTilingFeatures & VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT) != 0
             ? VK_FORMAT_D32_SFLOAT
             : VK_FORMAT_X8_D24_UNORM_PACK32;
}

/// Only the picture, which is the one image that can be copied from, outlives the pass.
VkAttachmentDescription attachment(const ImageShape& shape, VkAttachmentLoadOp load) {
  const bool kept = (shape.usage & VK_IMAGE_USAGE_TRANSFER_SRC_BIT) != 0;
  const bool depth = (shape.usage & VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT) != 0;
  return {.format = shape.format,
          .samples = shape.samples,
          .loadOp = load,
          .storeOp = kept ? VK_ATTACHMENT_STORE_OP_STORE : VK_ATTACHMENT_STORE_OP_DONT_CARE,
          .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
          .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
          .finalLayout = kept    ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL
                         : depth ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL
                                 : VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
}

/// The attachments are none; or colour and depth; or those and the one to resolve into.
VkRenderPass create_pass(Arena& arena, const std::vector<VkAttachmentDescription>& attachments) {
  const VkAttachmentReference color{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
  const VkAttachmentReference depth{1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
  const VkAttachmentReference resolved{2, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
  const auto count = static_cast<std::uint32_t>(attachments.size());
  const VkSubpassDescription subpass{.colorAttachmentCount = count > 0 ? 1U : 0U,
                                     .pColorAttachments = &color,
                                     .pResolveAttachments = count > 2 ? &resolved : nullptr,
                                     .pDepthStencilAttachment = count > 1 ? &depth : nullptr};
  return arena.create(arena.vk.CreateRenderPass, arena.vk.DestroyRenderPass,
                      {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                       .attachmentCount = count,
                       .pAttachments = attachments.data(),
                       .subpassCount = 1,
                       .pSubpasses = &subpass},
                      "create a render pass");
}

VkFramebuffer create_framebuffer(Arena& arena, VkRenderPass pass, VkExtent2D extent,
                                 const std::vector<VkImageView>& views) {
  return arena.create(arena.vk.CreateFramebuffer, arena.vk.DestroyFramebuffer,
                      {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                       .renderPass = pass,
                       .attachmentCount = static_cast<std::uint32_t>(views.size()),
                       .pAttachments = views.data(),
                       .width = extent.width,
                       .height = extent.height,
                       .layers = 1},
                      "create a framebuffer");
}

}  // namespace

RenderTarget::RenderTarget(Arena& arena, const Target& target)
    : settings(target),
      extent{static_cast<std::uint32_t>(target.width), static_cast<std::uint32_t>(target.height)},
      samples(target.samples == 4 ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT),
      device_(arena.device) {
  const VkPhysicalDeviceLimits& limits = device_.adapter.properties.limits;
  if (extent.width > limits.maxFramebufferWidth || extent.height > limits.maxFramebufferHeight) {
    throw Error(fmt::format("the picture is {}x{}, but {} draws at most {}x{}", extent.width,
                            extent.height, device_.adapter.info.name, limits.maxFramebufferWidth,
                            limits.maxFramebufferHeight));
  }

  std::vector<VkAttachmentDescription> attachments;
  std::vector<VkImageView> views;
  const auto attach = [&](const ImageShape& shape, VkAttachmentLoadOp load) {
    const DeviceImage image = arena.image(shape);
    attachments.push_back(attachment(shape, load));
    views.push_back(image.view);
    return image.handle;
  };
  const VkFormat format = color_format(target.color_space);
  const ImageShape picture{format, extent,
                           VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
  const ImageShape sampled{format, extent, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, 1, samples};
  picture_ = attach(target.samples > 1 ? sampled : picture, VK_ATTACHMENT_LOAD_OP_CLEAR);
  attach({depth_format(device_), extent, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, 1, samples},
         VK_ATTACHMENT_LOAD_OP_CLEAR);
  if (target.samples > 1) picture_ = attach(picture, VK_ATTACHMENT_LOAD_OP_DONT_CARE);
  pass = create_pass(arena, attachments);
  framebuffer_ = create_framebuffer(arena, pass, extent, views);
}

void RenderTarget::begin(VkCommandBuffer commands) const {
  std::array<VkClearValue, 2> clear{};
  for (int i = 0; i < 4; ++i) clear[0].color.float32[i] = std::clamp(settings.clear[i], 0.0F, 1.0F);
  clear[1].depthStencil = {1, 0};
  const VkRenderPassBeginInfo begin{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                    .renderPass = pass,
                                    .framebuffer = framebuffer_,
                                    .renderArea = {{0, 0}, extent},
                                    .clearValueCount = clear.size(),
                                    .pClearValues = clear.data()};
  device_.vk.CmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
}

Image RenderTarget::read() const {
  Image image(settings.width, settings.height);
  Arena scratch(device_);
  const Buffer buffer =
      scratch.buffer(VK_BUFFER_USAGE_TRANSFER_DST_BIT, image.pixels().size_bytes());
  const Driver& vk = device_.vk;
  device_.run(scratch.commands([&](VkCommandBuffer commands) {
    const VkBufferImageCopy whole{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                  .imageExtent = {extent.width, extent.height, 1}};
    memory_barrier(vk, commands, VK_ACCESS_MEMORY_WRITE_BIT, VK_ACCESS_TRANSFER_READ_BIT);
    vk.CmdCopyImageToBuffer(commands, picture_, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, buffer.handle,
                            1, &whole);
    memory_barrier(vk, commands, VK_ACCESS_TRANSFER_WRITE_BIT, VK_ACCESS_HOST_READ_BIT);
  }));
  std::memcpy(image.pixels().data(), buffer.data, image.pixels().size_bytes());
  return image;
}

EmptyPass::EmptyPass(Arena& arena) {
  begin.renderArea.extent = {1, 1};
  begin.renderPass = create_pass(arena, {});
  begin.framebuffer = create_framebuffer(arena, begin.renderPass, begin.renderArea.extent, {});
}

}  // namespace plumbline::detail::ports
