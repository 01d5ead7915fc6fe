#include "gpu/vulkan/state.hpp"

namespace plumbline::detail::ports {
namespace {

VkBlendFactor to_vulkan(BlendFactor factor) {
  switch (factor) {
    case BlendFactor::Zero: return VK_BLEND_FACTOR_ZERO;
    case BlendFactor::One: return VK_BLEND_FACTOR_ONE;
    case BlendFactor::SrcColor: return VK_BLEND_FACTOR_SRC_COLOR;
    case BlendFactor::OneMinusSrcColor: return VK_BLEND_FACTOR_ONE_MINUS_SRC_COLOR;
    case BlendFactor::SrcAlpha: return VK_BLEND_FACTOR_SRC_ALPHA;
    case BlendFactor::OneMinusSrcAlpha: return VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA;
    case BlendFactor::DstColor: return VK_BLEND_FACTOR_DST_COLOR;
    case BlendFactor::OneMinusDstColor: return VK_BLEND_FACTOR_ONE_MINUS_DST_COLOR;
    case BlendFactor::DstAlpha: return VK_BLEND_FACTOR_DST_ALPHA;
    case BlendFactor::OneMinusDstAlpha: return VK_BLEND_FACTOR_ONE_MINUS_DST_ALPHA;
    case BlendFactor::ConstantColor: return VK_BLEND_FACTOR_CONSTANT_COLOR;
    case BlendFactor::OneMinusConstantColor: return VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_COLOR;
    case BlendFactor::ConstantAlpha: return VK_BLEND_FACTOR_CONSTANT_ALPHA;
    case BlendFactor::OneMinusConstantAlpha: return VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_ALPHA;
    case BlendFactor::SrcAlphaSaturate: break;
  }
  return VK_BLEND_FACTOR_SRC_ALPHA_SATURATE;
}

VkCompareOp to_vulkan(DepthTest test) {
  static_assert(static_cast<int>(DepthTest::LEqual) == VK_COMPARE_OP_LESS_OR_EQUAL &&
                    static_cast<int>(DepthTest::Always) == VK_COMPARE_OP_ALWAYS,
                "the two enums are in the same order");
  return static_cast<VkCompareOp>(test);
}

VkCullModeFlags to_vulkan(Cull cull) {
  if (cull == Cull::Off) return VK_CULL_MODE_NONE;
  return cull == Cull::Back ? VK_CULL_MODE_BACK_BIT : VK_CULL_MODE_FRONT_BIT;
}

VkStencilOpState to_vulkan(const Stencil& stencil, const StencilFace& face) {
  static_assert(static_cast<int>(StencilOp::Invert) == VK_STENCIL_OP_INVERT &&
                    static_cast<int>(StencilOp::DecrWrap) == VK_STENCIL_OP_DECREMENT_AND_WRAP,
                "the two enums are in the same order");
  return {.failOp = static_cast<VkStencilOp>(face.fail),
          .passOp = static_cast<VkStencilOp>(face.pass),
          .depthFailOp = static_cast<VkStencilOp>(face.zfail),
          .compareOp = to_vulkan(face.test),
          .compareMask = stencil.read_mask,
          .writeMask = stencil.write_mask,
          .reference = stencil.ref};
}

}  // namespace

VkPipelineRasterizationStateCreateInfo rasterization_state(const Assembly& assembly,
                                                           bool is_upside_down) {
  return {.sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
          .cullMode = to_vulkan(assembly.cull),
          .frontFace = assembly.front_is_clockwise != is_upside_down
                           ? VK_FRONT_FACE_CLOCKWISE
                           : VK_FRONT_FACE_COUNTER_CLOCKWISE,
          .depthBiasEnable = assembly.depth_offset == DepthOffset{} ? VK_FALSE : VK_TRUE,
          .depthBiasConstantFactor = assembly.depth_offset.units,
          .depthBiasSlopeFactor = assembly.depth_offset.factor,
          .lineWidth = 1};
}

VkPipelineDepthStencilStateCreateInfo depth_stencil_state(const DrawState& state) {
  return {.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
          .depthTestEnable = VK_TRUE,
          .depthWriteEnable = state.zwrite ? VK_TRUE : VK_FALSE,
          .depthCompareOp = to_vulkan(state.ztest),
          .stencilTestEnable = state.stencil == Stencil{} ? VK_FALSE : VK_TRUE,
          .front = to_vulkan(state.stencil, state.stencil.front),
          .back = to_vulkan(state.stencil, state.stencil.back)};
}

VkPipelineColorBlendAttachmentState blend_state(const DrawState& state) {
  static_assert(static_cast<int>(BlendOp::ReverseSubtract) == VK_BLEND_OP_REVERSE_SUBTRACT &&
                    static_cast<int>(BlendOp::Max) == VK_BLEND_OP_MAX,
                "the two enums are in the same order");
  const Blend& blend = state.blend;
  VkColorComponentFlags mask = 0;
  for (int i = 0; i < 4; ++i) mask |= state.color_mask[i] ? VK_COLOR_COMPONENT_R_BIT << i : 0;
  return {.blendEnable = blend == Blend{} ? VK_FALSE : VK_TRUE,
          .srcColorBlendFactor = to_vulkan(blend.color.source),
          .dstColorBlendFactor = to_vulkan(blend.color.destination),
          .colorBlendOp = static_cast<VkBlendOp>(blend.color_op),
          .srcAlphaBlendFactor = to_vulkan(blend.alpha.source),
          .dstAlphaBlendFactor = to_vulkan(blend.alpha.destination),
          .alphaBlendOp = static_cast<VkBlendOp>(blend.alpha_op),
          .colorWriteMask = mask};
}

}  // namespace plumbline::detail::ports
