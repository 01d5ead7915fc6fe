#include "rasterizer/plain/output_merger.hpp"

#include <algorithm>
#include <cmath>

namespace plumbline::detail {
namespace {

float factor_value(BlendFactor factor, int channel, const Color& source, const Color& target) {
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
    default: return channel == kAlpha ? 1 : std::min(source[kAlpha], 1 - target[kAlpha]);
  }
  return 0;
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

Rgba8 blend_over(Rgba8 stored, const Color& fragment, const Blend& blend, ColorSpace space) {
  Codes codes = decode(stored, space);
  Color source{};
  Color target{};
  for (int i = 0; i < 4; ++i) {
    source[i] = clamp01(fragment[i]);
    target[i] = static_cast<float>(codes[i]) * code_unit(space);
  }
  const auto full = static_cast<float>(full_code(space));
  for (int i = 0; i < 4; ++i) {
    const BlendFactors factors = i == kAlpha ? blend.alpha : blend.color;
    const auto old = static_cast<float>(codes[i]);
    const float added = source[i] * full * factor_value(factors.source, i, source, target);
    // With One the sum is of whole codes, so that a layer adds the same whatever lies under it.
    const float sum =
        factors.destination == BlendFactor::One
            ? std::rint(added) + old
            : std::rint(added + old * factor_value(factors.destination, i, source, target));
    codes[i] = static_cast<int>(std::min(sum, full));
  }
  return encode(codes, space);
}

}  // namespace plumbline::detail
