// The depth and stencil tests, each a loop over a list of blocks. Both uncover the samples that
// fail, and write what the state says.
#pragma once

#include "rasterizer/simd/blocks.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

/// A `DepthTest` of numbers that are not negative. The bits of such floats compare as they do.
class LaneComparison {
 public:
  PLUMBLINE_INLINE explicit LaneComparison(DepthTest test)
      : if_less_(accepted(test, 1)), if_equal_(accepted(test, 2)), if_greater_(accepted(test, 4)) {}

  PLUMBLINE_INLINE LaneMask operator()(I32 own, I32 stored) const {
    const LaneMask less = negative_lanes(own - stored);
    const LaneMask greater = negative_lanes(stored - own);
    return (less & if_less_) | (greater & if_greater_) | (~(less | greater) & if_equal_);
  }

 private:
  // The enumerators' bits are those of Vulkan's and Direct3D's: less, equal and greater.
  static_assert(static_cast<int>(DepthTest::LEqual) == 3 &&
                static_cast<int>(DepthTest::GEqual) == 6);
  PLUMBLINE_INLINE static LaneMask accepted(DepthTest test, int bit) {
    return (static_cast<int>(test) & bit) != 0 ? kAllLanes : 0;
  }

  LaneMask if_less_;
  LaneMask if_equal_;
  LaneMask if_greater_;
};

/// `dx` and `dy` are of the pixels' centres.
PLUMBLINE_INLINE F32 depth_at(const TriangleRecord& triangle, F32 dx, F32 dy, ScreenPoint sample) {
  return clamp01(value_at(triangle.depth, dx - static_cast<float>(kHalfPixel - sample.x),
                          dy - static_cast<float>(kHalfPixel - sample.y)));
}

template <int kSamples>
void test_depth(std::span<Block<kSamples>> blocks, const PixelCentres& centres, F32* depths,
                const DrawState& state, const Viewport& viewport) {
  const LaneComparison passes(state.ztest);
  const bool writes = state.zwrite;
  const auto places = sample_positions<kSamples>(viewport);
  for (Block<kSamples>& block : blocks) {
    const F32 dx = centres.dx(block.index, *block.triangle);
    const F32 dy = centres.dy(block.index, *block.triangle);
    for (int sample = 0; sample < kSamples; ++sample) {
      const F32 depth = depth_at(*block.triangle, dx, dy, places[sample]);
      F32& stored = depths[block.index * kSamples + sample];
      const LaneMask passed = block.covered[sample] & passes(as<I32>(depth), as<I32>(stored));
      block.set_covered(sample, passed);
      if (writes) stored = choose(passed, depth, stored);
    }
  }
}

/// Before the write mask, which also cuts it to 8 bits.
inline I32 stencil_result(StencilOp op, I32 stored, int reference) {
  switch (op) {
    case StencilOp::Keep: break;
    case StencilOp::Zero: return I32{};
    case StencilOp::Replace: return splat(reference);
    case StencilOp::IncrSat: return least(stored + 1, splat(255));
    case StencilOp::DecrSat: return greatest(stored - 1, I32{});
    case StencilOp::Invert: return ~stored;
    case StencilOp::IncrWrap: return stored + 1;
    case StencilOp::DecrWrap: return stored - 1;
  }
  return stored;
}

/// Returns the lanes that pass both tests.
inline LaneMask test_stencil(const Stencil& stencil, const StencilFace& face, LaneMask covered,
                             LaneMask depth_passes, I32& stored) {
  const int read_mask = stencil.read_mask;
  const int write_mask = stencil.write_mask;
  const LaneMask passes =
      LaneComparison(face.test)(splat(stencil.ref & read_mask), stored & read_mask);
  const I32 result = choose(passes,
                            choose(depth_passes, stencil_result(face.pass, stored, stencil.ref),
                                   stencil_result(face.zfail, stored, stencil.ref)),
                            stencil_result(face.fail, stored, stencil.ref));
  stored = choose(covered, (result & write_mask) | (stored & ~write_mask), stored);
  return passes & depth_passes;
}

/// `test_depth`, with either or both of `stencils` and a depth `written` for each block.
template <int kSamples>
[[gnu::noinline]] void test_depth_and_stencil(std::span<Block<kSamples>> blocks,
                                              const PixelCentres& centres, F32* depths,
                                              I32* stencils, const F32* written,
                                              const DrawSetup& draw, const Viewport& viewport) {
  const DrawState& state = draw.state;
  const LaneComparison passes(state.ztest);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    Block<kSamples>& block = blocks[i];
    const TriangleRecord& triangle = *block.triangle;
    const bool is_front = triangle.is_clockwise() == draw.assembly.front_is_clockwise;
#pragma GCC unroll 1
    for (int sample = 0; sample < kSamples; ++sample) {
      const std::size_t at = block.index * kSamples + sample;
      const F32 depth = written != nullptr
                            ? clamp01(written[i])
                            : depth_at(triangle, centres.dx(block.index, triangle),
                                       centres.dy(block.index, triangle), viewport.samples[sample]);
      LaneMask passed = passes(as<I32>(depth), as<I32>(depths[at]));
      if (stencils != nullptr) {
        passed = test_stencil(state.stencil, is_front ? state.stencil.front : state.stencil.back,
                              block.covered[sample], passed, stencils[at]);
      }
      passed &= block.covered[sample];
      block.set_covered(sample, passed);
      if (state.zwrite) depths[at] = choose(passed, depth, depths[at]);
    }
  }
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
