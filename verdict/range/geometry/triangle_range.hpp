// A triangle whose corners are known only to within some error.
//
// Corners are homogeneous, (x w, y w, w) in pixels from the picture's centre, so nothing here is
// divided by a corner's w and one formula serves on both sides of the eye. If each corner moves by
// up to slack_i, the point with weights b_i and depth w moves on the screen by up to
// sum |b_i| slack_i / w. So what a GPU computes at a sample is the exact value at some point that
// near it: that one fact gives coverage, depth and varyings their ranges.
#pragma once

#include <array>
#include <cstdint>
#include <glm/vec3.hpp>
#include <optional>
#include <span>

#include "rasterizer/geometry/viewport.hpp"
#include "verdict/range/bound_pass.hpp"

namespace plumbline::detail::oracle {

/// a x + b y + c, at a position in pixels from the picture's top left corner.
struct ScreenPlane {
  double a = 0;
  double b = 0;
  double c = 0;

  double at(double x, double y) const { return a * x + b * y + c; }
  double steepness() const { return std::abs(a) + std::abs(b); }
};

struct EdgeRange {
  ScreenPlane plane;  ///< positive inside; times `inverse_area`, the opposite corner's b / w
  double margin = 0;  ///< nearer to zero than this, a sample may be on either side
  /// Triangles with equal keys share this edge exactly, so on any one GPU they agree on which side
  /// a sample lies.
  std::uint64_t key = 0;
  bool side = false;  ///< the side that this triangle is on
};

struct VaryingRange {
  double base = 0;  ///< at corner 0
  double rise1 = 0;
  double rise2 = 0;
  double error = 0;          ///< the greatest at any corner; endless if one is not bounded
  double magnitude = 0;      ///< the greatest at any corner
  bool is_constant = false;  ///< it is bounded, and neither rises

  std::array<double, 3> at_corners() const { return {base, base + rise1, base + rise2}; }
};

struct TriangleRange {
  const BoundPass* pass = nullptr;
  std::uint32_t index = 0;    ///< in its draw: see `Pass`
  std::uint32_t surface = 0;  ///< equal, and not 0, for triangles that get the very same depths
  Region pixels{};            ///< it reaches no others
  glm::dvec2 least{};         ///< nor any sample outside these two
  glm::dvec2 most{};
  std::array<EdgeRange, 3> edges;

  bool is_solid = false;      ///< it is surely drawn, and faces as it seems to
  bool is_cut = false;        ///< a driver may clip it
  bool is_depth_cut = false;  ///< at the near or the far plane
  bool is_cut_twice = false;  ///< at the left or right and elsewhere; only for `NoPerspective`
  bool may_face_front = true;
  bool may_face_back = true;

  double inverse_area = 0;        ///< 0 if there is no area, and so nothing to interpolate
  double reach = 0;               ///< pixels by which any visible point may move
  std::array<double, 3> slack{};  ///< of each corner, snapping included
  double stretch = 0;             ///< by how much the slack may change any slope, relatively
  double noise = 0;               ///< of the sum of the edges, from evaluating planes in floats
  double w_error = 0;             ///< the greatest at any corner

  std::array<double, 3> z{};
  std::array<double, 3> z_error{};
  double depth_margin = 0;
  ScreenPlane depth_slopes;
  double depth_tilt = 0;  ///< by how much snapping may change the depth's steepness
  Interval corner_depths;

  const VaryingRange* varyings = nullptr;

  /// The pixels of row `y` that it may reach, as first and end.
  std::pair<int, int> columns(int y, int samples) const;

  /// From the edges' values at a sample.
  Interval depth(const std::array<double, 3>& distances) const;
  /// Likewise, but also right outside the triangle. It must have an area.
  Interval plane_depth(const std::array<double, 3>& distances) const;
  /// What the pass's depth offset adds.
  Interval offset() const;
};

inline Interval TriangleRange::plane_depth(const std::array<double, 3>& distances) const {
  double value = 0;
  double error = 0;
#pragma GCC unroll 3
  for (int i = 0; i < 3; ++i) {
    value += distances[i] * z[i];
    error += std::abs(distances[i]) * z_error[i];
  }
  return Interval::around(value, error + depth_margin);
}

inline Interval TriangleRange::depth(const std::array<double, 3>& distances) const {
  if (inverse_area == 0) return corner_depths;
  const Interval range = plane_depth(distances);
  if (is_cut) return range;
  const double value = distances[0] * z[0] + distances[1] * z[1] + distances[2] * z[2];
  // A driver interpolates between the snapped corners, or takes the exact plane at the sample.
  const Interval bounds = hull(corner_depths, {value, value}).widened(pass->precision.depth_step);
  return {std::max(range.low, bounds.low), std::min(range.high, bounds.high)};
}

/// A vertex as `BoundPass::shade_vertex` leaves it.
struct ShadedCorner {
  std::span<const Interval> outputs;
  std::uint64_t key;
};

/// Nothing if no GPU draws any of it within `window`. `varyings` is left for the caller to set.
std::optional<TriangleRange> set_up_range(const std::array<ShadedCorner, 3>& corners,
                                          const BoundPass& pass, const Target& target,
                                          const Region& window);

/// A flat one is that of one corner. One without perspective is of its value times w.
VaryingRange varying_range(const std::array<ShadedCorner, 3>& corners, int number,
                           const Assembly& assembly);

}  // namespace plumbline::detail::oracle
