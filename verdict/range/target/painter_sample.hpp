// What a fragment does to one sample. Both of the painter's ways inline it.
#pragma once

#include "verdict/range/target/painter.hpp"

namespace plumbline::detail::oracle {

/// Moves the depth at the sample (x, y) to any of the four in its pixel, or of their mirror images.
inline Interval at_any_sample(const Interval& depth, const TriangleRange& triangle, double x,
                              double y, bool or_mirrored) {
  constexpr double kSampleSpan = 0.75;
  const ScreenPlane& slopes = triangle.depth_slopes;
  const double to_centre = slopes.at(std::floor(x) + 0.5 - x, std::floor(y) + 0.5 - y);
  const auto spread_of = [&](double side) {
    return std::max(std::abs(slopes.at(0.125 * side, 0.375)),
                    std::abs(slopes.at(0.375 * side, -0.125)));
  };
  const double spread = or_mirrored ? std::max(spread_of(1), spread_of(-1)) : spread_of(1);
  return Interval{depth.low + to_centre, depth.high + to_centre}.widened(
      spread + kSampleSpan * triangle.depth_tilt);
}

inline void Painter::Sample::include_depth(float from, float to, std::uint32_t of_surface,
                                           const DepthOffset& by) {
  nearest = std::min(nearest, from);
  farthest = std::max(farthest, to);
  if (surface != of_surface || offset != by) surface = 0;
}

inline Painter::Hit Painter::find_hit(const TriangleRange& triangle, double x, double y,
                                      const Sample& sample) const {
  Hit hit;
  std::array<double, 3> distances{};
  int near_edges = 0;
#pragma GCC unroll 3
  for (int i = 0; i < 3; ++i) {
    const EdgeRange& edge = triangle.edges[i];
    distances[i] = edge.plane.at(x, y);
    if (distances[i] > edge.margin) continue;
    if (distances[i] < -edge.margin) return {};
    ++near_edges;
    const bool is_followed = sample.fork != kNoFork && forks_[sample.fork].edge == edge.key;
    if (hit.edge == nullptr || is_followed) hit.edge = &edge;
  }
  if (near_edges > 0 && (x < triangle.least.x || x > triangle.most.x || y < triangle.least.y ||
                         y > triangle.most.y)) {
    return {};
  }
  if (!triangle.is_solid) hit.edge = nullptr;
  bool is_sure = triangle.is_solid && near_edges <= 1 && x > border_ && y > border_;

  Interval depth = triangle.depth(distances);
  if (triangle.is_depth_cut) {
    if (depth.high < 0 || depth.low > 1) return {};
    is_sure = is_sure && depth.low > 0 && depth.high < 1;
  }
  if (!is_depth_per_sample_) depth = at_any_sample(depth, triangle, x, y, mirrors_depth_samples_);
  hit.surface = triangle.surface;
  hit.covers = is_sure ? Certainty::Yes : Certainty::Maybe;
  hit.nearest = static_cast<float>(depth.low);
  hit.farthest = static_cast<float>(depth.high);
  return hit;
}

inline Certainty Painter::depth_test(const Hit& hit, const Sample& sample) const {
  // `DepthTest`'s values are sets of these three.
  constexpr unsigned kLess = 1;
  constexpr unsigned kEqual = 2;
  constexpr unsigned kGreater = 4;
  static_assert(static_cast<unsigned>(DepthTest::NotEqual) == (kLess | kGreater) &&
                static_cast<unsigned>(DepthTest::GEqual) == (kEqual | kGreater));
  unsigned possible = kEqual;
  const bool is_same = sample.surface != 0 && sample.surface == hit.surface;
  if (!is_same || sample.offset != offset_) {
    possible = (hit.nearest < sample.farthest ? kLess : 0) |
               (hit.farthest > sample.nearest ? kGreater : 0) |
               (hit.nearest <= sample.farthest && hit.farthest >= sample.nearest ? kEqual : 0);
    // On one surface, the lesser offset is never the farther.
    const DepthOffset& stored = sample.offset;
    if (is_same && offset_.factor <= stored.factor && offset_.units <= stored.units) {
      possible &= ~kGreater;
    }
    if (is_same && offset_.factor >= stored.factor && offset_.units >= stored.units) {
      possible &= ~kLess;
    }
  }
  const unsigned passing = possible & static_cast<unsigned>(pass_->pass.state.ztest);
  return passing == 0 ? Certainty::No : passing == possible ? Certainty::Yes : Certainty::Maybe;
}

inline void Painter::merge(const Hit& hit, const FragmentRange& fragment, Sample& sample,
                           PassDoubts& doubts) const {
  const Certainty passes = depth_test(hit, sample);
  if (passes == Certainty::No) return;
  if (passes == Certainty::Maybe && hit.covers == Certainty::Yes) ++doubts.depth_ties;
  const ColorRange color = pass_->blend.blend(fragment.color, sample.color);
  const bool writes_depth = pass_->pass.state.zwrite;
  if (passes == Certainty::Yes && hit.covers == Certainty::Yes &&
      fragment.survives == Certainty::Yes) {
    sample.color = color;
    if (!writes_depth) return;
    sample.nearest = hit.nearest;
    sample.farthest = hit.farthest;
    sample.surface = hit.surface;
    sample.offset = offset_;
  } else {
    sample.color.include(color);
    if (writes_depth) sample.include_depth(hit.nearest, hit.farthest, hit.surface, offset_);
  }
}

}  // namespace plumbline::detail::oracle
