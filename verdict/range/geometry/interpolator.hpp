// The ranges of a fragment's inputs: a triangle's varyings at a pixel, and what it knows besides.
#pragma once

#include "verdict/range/geometry/triangle_range.hpp"

namespace plumbline::detail::oracle {

inline double steepness_of(const glm::dvec2& slope) {
  return std::abs(slope.x) + std::abs(slope.y);
}

/// How an input changes between any two neighbours of the 3 x 3 pixels around one.
struct InputSlope {
  glm::dvec2 slope{0.0};
  double error = kEndless;       ///< of the change, against the slope
  double pair_error = kEndless;  ///< against the difference of the middles of the two ranges
};

class Interpolator {
 public:
  void use(const BoundPass& pass, const Target& target);

  /// `is_own` is false for a pixel that is only a neighbour of the one being shaded.
  void interpolate(const TriangleRange& triangle, int x, int y, bool is_own, Interval* inputs);

  /// At the pixel that was last interpolated, whose inputs these are.
  InputSlope slope_of(const TriangleRange& triangle, Register input, const Interval* inputs) const;

 private:
  /// A pixel's centre within a triangle.
  struct Place {
    bool is_bounded = false;
    double b1 = 0, b2 = 0;      ///< the perspective-correct weights of corners 1 and 2
    glm::dvec2 slope1, slope2;  ///< their derivatives along x and y
    double reach = 0;           ///< how many pixels' worth of slope a varying may be off
    double spread = 0;          ///< the sum of the weights' magnitudes
    double noise = 0;           ///< relative to a varying's magnitude
    double bend = 0;            ///< by how much a step to a neighbour may differ from the slopes
    double inverse_w = 0;
  };

  /// Returns false if the varyings may be anything there.
  bool locate(const TriangleRange& triangle, int x, int y);
  Interval smooth(const VaryingRange& varying) const;
  /// `varying` is of the value times w.
  Interval linear_on_screen(const TriangleRange& triangle, const VaryingRange& varying) const;
  Interval at_centroid(const TriangleRange& triangle, Register input, bool is_own,
                       const Interval& at_centre) const;
  Interval depth_at(const TriangleRange& triangle, double x, double y) const;
  [[gnu::noinline]] void interpolate_rarer(const TriangleRange& triangle, int x, int y, bool is_own,
                                           Interval* inputs) const;
  void set_builtins(const TriangleRange& triangle, int x, int y, Interval* inputs) const;
  bool is_flat(Register input) const;

  const BoundPass* pass_ = nullptr;
  int samples_ = 1;
  int height_ = 0;
  bool is_all_smooth_ = true;
  Place place_{};
};

// Fills in `place_` where it is: copying a structure just after writing it stalls the processor.
inline bool Interpolator::locate(const TriangleRange& triangle, int x, int y) {
  std::array<double, 3> e{};  // weights over w, times the area
  glm::dvec2 slope(0.0);
#pragma GCC unroll 3
  for (int i = 0; i < 3; ++i) {
    const ScreenPlane& plane = triangle.edges[i].plane;
    e[i] = plane.at(x + 0.5, y + 0.5);
    slope += glm::dvec2(plane.a, plane.b);
  }
  const double sum = e[0] + e[1] + e[2];
  if (triangle.inverse_area == 0 || !(sum > 0)) return false;

  double reach = triangle.reach;
  if (triangle.is_cut || samples_ > 1) {
    // The centre may lie outside the triangle, where the corners' errors have more leverage.
    if (triangle.stretch >= 1) return false;
    reach = 0;
    for (int i = 0; i < 3; ++i) reach += std::abs(e[i]) * triangle.slack[i];
    reach *= triangle.inverse_area / (1 - triangle.stretch);
  }
  const double scale = 1 / sum;
  const double fall = steepness_of(slope) * scale;  // of 1 / w, relatively, in one pixel
  if (!(fall * reach < 1)) return false;

  Place& place = place_;
  place.b1 = e[1] * scale;
  place.b2 = e[2] * scale;
  const auto slope_at = [&](const EdgeRange& edge, double weight) {
    return (glm::dvec2(edge.plane.a, edge.plane.b) - weight * slope) * scale;
  };
  place.slope1 = slope_at(triangle.edges[1], place.b1);
  place.slope2 = slope_at(triangle.edges[2], place.b2);
  place.reach = reach / (1 - fall * reach);
  place.spread = (std::abs(e[0]) + std::abs(e[1]) + std::abs(e[2])) * scale +
                 2 * place.reach * (steepness_of(place.slope1) + steepness_of(place.slope2));
  place.noise = triangle.noise * scale + 4 * kUlp * place.spread;
  place.bend = fall * (1 + reach);
  place.inverse_w = sum * triangle.inverse_area;
  return true;
}

inline Interval Interpolator::smooth(const VaryingRange& varying) const {
  const Place& place = place_;
  if (place.is_bounded && varying.is_constant) {
    return Interval::around(varying.base,
                            varying.error * place.spread + varying.magnitude * place.noise);
  }
  if (place.is_bounded && varying.error < kEndless) {
    const glm::dvec2 slope = varying.rise1 * place.slope1 + varying.rise2 * place.slope2;
    return Interval::around(varying.base + varying.rise1 * place.b1 + varying.rise2 * place.b2,
                            steepness_of(slope) * place.reach + varying.error * place.spread +
                                varying.magnitude * place.noise);
  }
  if (varying.is_constant) {
    return Interval::around(varying.base, varying.error + 4 * kUlp * varying.magnitude);
  }
  return Interval::anything();
}

inline void Interpolator::interpolate(const TriangleRange& triangle, int x, int y, bool is_own,
                                      Interval* inputs) {
  place_.is_bounded = locate(triangle, x, y);
  const int count = pass_->code.varying_count;
  for (int i = 0; i < count; ++i) inputs[i] = smooth(triangle.varyings[i]);
  if (!is_all_smooth_) interpolate_rarer(triangle, x, y, is_own, inputs);
  if (!pass_->lowers_fragments) return;
  for (int i = 0; i < count; ++i) inputs[i] = pass_->as_varying(i, inputs[i]);
}

}  // namespace plumbline::detail::oracle
