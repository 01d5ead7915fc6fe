#include "gpu/vulkan/render_target.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <plumbline/error.hpp>

#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/geometry/assembly.hpp"

namespace plumbline::detail::ports {
namespace {

/// A device has at least one of each pair.
VkFormat depth_format(const Device& device, bool has_stencil, VkFormatFeatureFlags wanted) {
  const VkFormat floats = has_stencil ? VK_FORMAT_D32_SFLOAT_S8_UINT : VK_FORMAT_D32_SFLOAT;
  const VkFormat fixed = has_stencil ? VK_FORMAT_D24_UNORM_S8_UINT : VK_FORMAT_X8_D24_UNORM_PACK32;
  wanted |= VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;
  if (device.supports(floats, wanted)) return floats;
  if (device.supports(fixed, wanted)) return fixed;
  throw Error(device.adapter.info.name + " has no depth buffer of 24 bits that a shader can read");
}

/// The picture, which is the one image that can be copied from, always outlives the pass.
VkAttachmentDescription attachment(const ImageShape& shape, VkAttachmentLoadOp load, bool is_kept) {
  const bool is_picture = (shape.usage & VK_IMAGE_USAGE_TRANSFER_SRC_BIT) != 0;
  const bool is_depth = (shape.usage & VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT) != 0;
  const VkAttachmentStoreOp store =
      is_picture || is_kept ? VK_ATTACHMENT_STORE_OP_STORE : VK_ATTACHMENT_STORE_OP_DONT_CARE;
  return {.format = shape.format,
          .samples = shape.samples,
          .loadOp = load,
          .storeOp = store,
          .stencilLoadOp = load,
          .stencilStoreOp = store,
          .finalLayout = is_picture  ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL
                         : !is_depth ? VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL
                         : is_kept   ? VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL
                                     : VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
}

template <class Item>
void reverse_rows(std::span<Item> items, std::size_t width) {
  for (std::size_t top = 0, bottom = items.size() - width; top < bottom;
       top += width, bottom -= width) {
    std::ranges::swap_ranges(items.subspan(top, width), items.subspan(bottom, width));
  }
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
  // A pass that goes on from another loads what that one stored.
  const VkSubpassDependency earlier{VK_SUBPASS_EXTERNAL,
                                    0,
                                    VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                    VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
                                    VK_ACCESS_MEMORY_WRITE_BIT,
                                    VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
  return arena.create(arena.vk.CreateRenderPass, arena.vk.DestroyRenderPass,
                      {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                       .attachmentCount = count,
                       .pAttachments = attachments.data(),
                       .subpassCount = 1,
                       .pSubpasses = &subpass,
                       .dependencyCount = 1,
                       .pDependencies = &earlier},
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

RenderTarget::RenderTarget(Arena& arena, const Scene& scene)
    : settings(scene.image),
      extent{static_cast<std::uint32_t>(settings.width),
             static_cast<std::uint32_t>(settings.height)},
      samples(settings.samples == 4 ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT),
      is_upside_down(scene.convention == Convention::OpenGl && settings.samples > 1),
      rows_run_as_v(is_upside_down == v_runs_up(scene.convention)),
      arena_(arena) {
  const Device& device = arena.device;
  const VkPhysicalDeviceLimits& limits = device.adapter.properties.limits;
  if (extent.width > limits.maxFramebufferWidth || extent.height > limits.maxFramebufferHeight) {
    throw Error(fmt::format("the picture is {}x{}, but {} draws at most {}x{}", extent.width,
                            extent.height, device.adapter.info.name, limits.maxFramebufferWidth,
                            limits.maxFramebufferHeight));
  }

  const bool reads_frame = std::ranges::any_of(scene.draws, reads_drawn_textures);
  const bool has_stencil = std::ranges::any_of(
      scene.draws, [](const Draw& draw) { return draw.state.stencil != Stencil{}; });
  std::vector<VkAttachmentDescription> attachments;
  std::vector<VkImageView> views;
  const auto attach = [&](const ImageShape& shape, VkAttachmentLoadOp load) {
    const DeviceImage image = arena.image(shape);
    attachments.push_back(attachment(shape, load, reads_frame));
    views.push_back(image.view);
    return image.handle;
  };
  const VkFormat format = color_format(settings.color_space);
  const ImageShape picture{format, extent,
                           VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
  const ImageShape sampled{format, extent, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, 1, samples};
  picture_ = attach(settings.samples > 1 ? sampled : picture, VK_ATTACHMENT_LOAD_OP_CLEAR);
  ImageShape depth{
      depth_format(device, has_stencil, reads_frame ? VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT : 0),
      extent, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, 1, samples};
  if (reads_frame) depth.usage |= VK_IMAGE_USAGE_SAMPLED_BIT;
  depth_ = arena.view(attach(depth, VK_ATTACHMENT_LOAD_OP_CLEAR), depth, VK_IMAGE_ASPECT_DEPTH_BIT);
  if (settings.samples > 1) picture_ = attach(picture, VK_ATTACHMENT_LOAD_OP_DONT_CARE);
  pass = create_pass(arena, attachments);
  framebuffer_ = create_framebuffer(arena, pass, extent, views);
  if (!reads_frame) return;
  for (VkAttachmentDescription& each : std::span(attachments).first(2)) {
    each.loadOp = each.stencilLoadOp = VK_ATTACHMENT_LOAD_OP_LOAD;
    each.initialLayout = each.finalLayout;
  }
  later_pass_ = create_pass(arena, attachments);
}

void RenderTarget::begin(VkCommandBuffer commands, bool clears) const {
  std::array<VkClearValue, 2> clear{};
  for (int i = 0; i < 4; ++i) clear[0].color.float32[i] = std::clamp(settings.clear[i], 0.0F, 1.0F);
  clear[1].depthStencil = {1, 0};
  const VkRenderPassBeginInfo begin{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                    .renderPass = clears ? pass : later_pass_,
                                    .framebuffer = framebuffer_,
                                    .renderArea = {{0, 0}, extent},
                                    .clearValueCount = clear.size(),
                                    .pClearValues = clear.data()};
  arena_.vk.CmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
}

Image RenderTarget::read() const {
  Image image(settings.width, settings.height);
  Arena scratch(arena_.device);
  const Buffer buffer =
      scratch.buffer(VK_BUFFER_USAGE_TRANSFER_DST_BIT, image.pixels().size_bytes());
  const Driver& vk = arena_.vk;
  arena_.device.run(scratch.commands([&](VkCommandBuffer commands) {
    const VkBufferImageCopy whole{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                  .imageExtent = {extent.width, extent.height, 1}};
    memory_barrier(vk, commands, VK_ACCESS_MEMORY_WRITE_BIT, VK_ACCESS_TRANSFER_READ_BIT);
    vk.CmdCopyImageToBuffer(commands, picture_, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, buffer.handle,
                            1, &whole);
    memory_barrier(vk, commands, VK_ACCESS_TRANSFER_WRITE_BIT, VK_ACCESS_HOST_READ_BIT);
  }));
  std::memcpy(image.pixels().data(), buffer.data, image.pixels().size_bytes());
  if (is_upside_down) reverse_rows(image.pixels(), extent.width);
  return image;
}

std::vector<float> RenderTarget::read_depth() {
  if (!depth_reader_) depth_reader_.emplace(arena_, depth_, extent, samples);
  std::vector<float> depths = depth_reader_->read();
  if (is_upside_down) reverse_rows(std::span(depths), extent.width);
  return depths;
}

EmptyPass::EmptyPass(Arena& arena) {
  begin.renderArea.extent = {1, 1};
  begin.renderPass = create_pass(arena, {});
  begin.framebuffer = create_framebuffer(arena, begin.renderPass, begin.renderArea.extent, {});
}

}  // namespace plumbline::detail::ports
