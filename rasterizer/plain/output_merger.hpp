// The depth test and blending, one sample at a time.
#pragma once

#include <plumbline/state.hpp>

#include "rasterizer/pixels/color.hpp"

namespace plumbline::detail {

bool passes_depth_test(DepthTest test, float depth, float stored);

/// What the target holds after `fragment` is blended over `stored`.
Rgba8 blend_over(Rgba8 stored, const Color& fragment, const Blend& blend, ColorSpace space);

}  // namespace plumbline::detail
