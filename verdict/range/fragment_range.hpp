// Interpolates a triangle's varyings at a pixel, and runs the fragment functor on their ranges.
#pragma once

#include <array>
#include <vector>

#include "verdict/range/triangle_range.hpp"

namespace plumbline::detail::oracle {

enum class Certainty { No, Maybe, Yes };

struct FragmentRange {
  ColorRange color;    ///< clamped
  Certainty survives;  ///< `discard_if` and the alpha cutoff
};

/// Holds the working values of one thread.
class FragmentShader {
 public:
  /// Call it whenever the pass changes, and when a new batch begins.
  void use(const BoundPass& pass, int samples);

  [[gnu::noinline]] void shade(const TriangleRange& triangle, int x, int y, RunDoubts& doubts);
  const FragmentRange& result() const { return result_; }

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
  };

  /// Returns false if the varyings may be anything there.
  bool locate(const TriangleRange& triangle, int x, int y, Place& place) const;
  void interpolate(const TriangleRange& triangle, const Place& place, Interval* inputs) const;
  void find_levels_from_slopes(const TriangleRange& triangle, const Place& place);
  [[gnu::noinline]] void find_levels_from_neighbours(const TriangleRange& triangle, int x, int y);
  void look_up(const IntervalStep& step, Interval* registers) const;
  void deviate(std::span<Interval, 4> color) const;
  [[gnu::noinline]] void finish_outputs();

  const BoundPass* pass_ = nullptr;
  int samples_ = 1;
  Place place_{};
  FragmentRange result_{};
  bool reads_varyings_directly_ = true;  ///< in every lookup
  bool is_plain_ = true;  ///< nothing but a clamp lies between the functor's colour and the blend
  std::array<Interval, 5> outputs_;  ///< the colour, and whether to discard
  std::vector<Interval> registers_;
  std::vector<Interval> details_;  ///< of each lookup, by its node
  std::vector<Interval> neighbours_;
};

}  // namespace plumbline::detail::oracle
