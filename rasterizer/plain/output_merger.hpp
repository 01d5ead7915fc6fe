// The stencil and depth tests and blending, one sample at a time.
#pragma once

#include <plumbline/state.hpp>

#include "rasterizer/pixels/color.hpp"

namespace plumbline::detail {

bool passes_depth_test(DepthTest test, float depth, float stored);

bool passes_stencil_test(const Stencil& stencil, DepthTest test, std::uint8_t stored);
std::uint8_t stencil_after(const Stencil& stencil, StencilOp op, std::uint8_t stored);

/// What the target holds after `fragment` is blended over `stored`.
Rgba8 blend_over(Rgba8 stored, const Color& fragment, const DrawState& state, ColorSpace space);

}  // namespace plumbline::detail
