// The plain path: the definition of the right picture. It skips nothing for the sake of speed.
#pragma once

#include <array>
#include <functional>
#include <plumbline/render.hpp>

#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/plain/shading.hpp"

namespace plumbline::detail {

/// What became of a fragment at one sample: the first of these that applies.
enum class SampleFate {
  NotCovered,
  Culled,
  Discarded,
  BelowAlphaCutoff,
  OutsideAlphaCoverage,
  FailedStencil,
  FailedDepth,
  Written,
};

struct SampleEvent {
  SampleFate fate = SampleFate::NotCovered;
  float depth = 0;
  float stored_depth = 0;  ///< before this fragment
  Rgba8 before{};
  Rgba8 after{};
  std::uint8_t stencil_before = 0;
  std::uint8_t stencil_after = 0;
};

/// A triangle or a point sprite covered at least one sample of a pixel.
struct FragmentEvent {
  std::size_t draw;
  std::size_t triangle;  ///< its index in the mesh; or the point's
  int x;
  int y;
  const Triangle& piece;  ///< the triangle on the screen, or the part of it that clipping left here
  /// Of the mesh triangle's corners, perspective-correct, at the pixel's centre. A point's are
  /// 1, 0, 0.
  std::array<float, 3> barycentrics;
  const ShadedFragment& shaded;
  std::array<SampleEvent, 4> samples;  ///< as many as the target has
  std::size_t instance;
  PlainShading& shading;  ///< the draw's, for `trace_fragment` and `trace_vertex`
};

/// Is told of each fragment in submission order, culled triangles' too.
using FragmentObserver = std::function<void(const FragmentEvent&)>;

/// Draws `region`, which lies within the picture; the image has its size. The scene must be valid.
Frame render_plain(const Scene& scene, const Region& region, const FragmentObserver& observer = {});

/// The same, with what the draws read at hand. If the region is the whole picture, the moments that
/// `inputs` lacks are put there on the way; else it must come from `gather_frame_inputs`.
Frame render_plain(const Scene& scene, FrameInputs& inputs, const Region& region,
                   const FragmentObserver& observer = {});

}  // namespace plumbline::detail
