#include "rasterizer/plain/output_merger.hpp"

#include <algorithm>
#include <cmath>

namespace plumbline::detail {
namespace {

float factor_value(BlendFactor factor, int channel, const Color& source, const Color& target,
                   const Color& constant) {
  switch (factor) {
    case BlendFactor::Zero: return 0;
    case BlendFactor::One: return 1;
    case BlendFactor::SrcColor: return source[channel];
    case BlendFactor::OneMinusSrcColor: return 1 - source[channel];
    case BlendFactor::SrcAlpha: return source[kAlpha];
    case BlendFactor::OneMinusSrcAlpha: return 1 - source[kAlpha];
    case BlendFactor::DstColor: return target[channel];
    case BlendFactor::OneMinusDstColor: return 1 - target[channel];
    case BlendFactor::DstAlpha: return target[kAlpha];
    case BlendFactor::OneMinusDstAlpha: return 1 - target[kAlpha];
    case BlendFactor::SrcAlphaSaturate:
      return channel == kAlpha ? 1 : std::min(source[kAlpha], 1 - target[kAlpha]);
    case BlendFactor::ConstantColor: return clamp01(constant[channel]);
    case BlendFactor::OneMinusConstantColor: return 1 - clamp01(constant[channel]);
    case BlendFactor::ConstantAlpha: return clamp01(constant[kAlpha]);
    case BlendFactor::OneMinusConstantAlpha: return 1 - clamp01(constant[kAlpha]);
  }
  return 0;
}

int stencil_result(StencilOp op, int stored, int reference) {
  switch (op) {
    case StencilOp::Keep: return stored;
    case StencilOp::Zero: return 0;
    case StencilOp::Replace: return reference;
    case StencilOp::IncrSat: return std::min(stored + 1, 255);
    case StencilOp::DecrSat: return std::max(stored - 1, 0);
    case StencilOp::Invert: return ~stored;
    case StencilOp::IncrWrap: return stored + 1;
    case StencilOp::DecrWrap: return stored - 1;
  }
  return stored;
}

}  // namespace

bool passes_depth_test(DepthTest test, float depth, float stored) {
  switch (test) {
    case DepthTest::Never: return false;
    case DepthTest::Less: return depth < stored;
    case DepthTest::Equal: return depth == stored;
    case DepthTest::LEqual: return depth <= stored;
    case DepthTest::Greater: return depth > stored;
    case DepthTest::NotEqual: return depth != stored;
    case DepthTest::GEqual: return depth >= stored;
    case DepthTest::Always: return true;
  }
  return false;
}

bool passes_stencil_test(const Stencil& stencil, DepthTest test, std::uint8_t stored) {
  return passes_depth_test(test, static_cast<float>(stencil.ref & stencil.read_mask),
                           static_cast<float>(stored & stencil.read_mask));
}

std::uint8_t stencil_after(const Stencil& stencil, StencilOp op, std::uint8_t stored) {
  return static_cast<std::uint8_t>((stencil_result(op, stored, stencil.ref) & stencil.write_mask) |
                                   (stored & ~stencil.write_mask));
}

Rgba8 blend_over(Rgba8 stored, const Color& fragment, const DrawState& state, ColorSpace space) {
  const Blend& blend = state.blend;
  Codes codes = decode(stored, space);
  Color source{};
  Color target{};
  for (int i = 0; i < 4; ++i) {
    source[i] = clamp01(fragment[i]);
    target[i] = static_cast<float>(codes[i]) * code_unit(space);
  }
  const auto full = static_cast<float>(full_code(space));
  for (int i = 0; i < 4; ++i) {
    if (!state.color_mask[i]) continue;
    const BlendFactors factors = i == kAlpha ? blend.alpha : blend.color;
    const BlendOp op = i == kAlpha ? blend.alpha_op : blend.color_op;
    if (op == BlendOp::Min || op == BlendOp::Max) {
      const auto own = static_cast<int>(std::rint(source[i] * full));
      codes[i] = op == BlendOp::Min ? std::min(own, codes[i]) : std::max(own, codes[i]);
      continue;
    }
    const auto weight = [&](BlendFactor factor) {
      return factor_value(factor, i, source, target, state.blend_color);
    };
    const auto old = static_cast<float>(op == BlendOp::Subtract ? -codes[i] : codes[i]);
    const float added =
        source[i] * (op == BlendOp::ReverseSubtract ? -full : full) * weight(factors.source);
    // With One the sum is of whole codes, so that a layer adds the same whatever lies under it.
    const float sum = factors.destination == BlendFactor::One
                          ? std::rint(added) + old
                          : std::rint(added + old * weight(factors.destination));
    codes[i] = static_cast<int>(std::clamp(sum, 0.0F, full));
  }
  return encode(codes, space);
}

}  // namespace plumbline::detail
