// What a lookup may return, when its position and its level of detail are ranges.
#pragma once

#include "rasterizer/pixels/texture.hpp"
#include "verdict/range/color_range.hpp"
#include "verdict/range/plan.hpp"
#include "verdict/range/srgb_range.hpp"

namespace plumbline::detail::oracle {

/// How much a lookup's coordinates change from one pixel to the next.
struct UvSteps {
  Interval u_across;
  Interval v_across;
  Interval u_down;
  Interval v_down;
};

class TextureRange {
 public:
  TextureRange(const MipChain& levels, const Pass& pass, const Precision& precision);

  bool has_levels() const { return levels_.size() > 1; }

  /// From 0 to the last level.
  Interval level_of_detail(const UvSteps& steps) const;

  /// Decoded, on a scale of 0 to 255.
  [[gnu::noinline]] ColorRange look_up(const Interval& u, const Interval& v,
                                       const Interval& detail) const;

 private:
  /// Where a lookup may fall along one side of a level, in texels.
  struct Span {
    int first;   ///< the texel at or before `from`
    int count;   ///< how many texels from there may be the one at or before the lookup
    float from;  ///< past `first`
    float to;    ///< past `first`
  };

  /// The exact filter's range, and the range of the texels that it read.
  struct Filtered {
    ColorRange value;
    ColorRange texels;
  };

  Span span_of(const Interval& coordinate, int side) const;
  int wrapped(int texel, int side) const;
  Channels texel(const Image& level, int x, int y) const;
  Filtered filter_level(std::size_t level, const Interval& u, const Interval& v) const;
  Filtered bilinear(const Image& level, const Span& across, const Span& down) const;
  [[gnu::noinline]] Filtered trilinear(const Interval& u, const Interval& v,
                                       const Interval& detail) const;

  const MipChain& levels_;
  Filter filter_;
  Wrap wrap_;
  const SrgbCurve* curve_;  ///< null in gamma colour
  const Precision& precision_;
  glm::dvec2 shift_;
  bool premultiplies_;
};

}  // namespace plumbline::detail::oracle
