// Derivatives and mip levels, from the 3 x 3 pixels around one. They hold every quad that the pixel
// may be in, and every pair that a coarse or a fine derivative may compare.
#pragma once

#include <vector>

#include "verdict/interval/difference.hpp"
#include "verdict/range/geometry/interpolator.hpp"
#include "verdict/range/quad_values.hpp"

namespace plumbline::detail::oracle {

class Neighbourhood {
 public:
  Neighbourhood(const BoundPass& pass, QuadValues& found);

  /// Adds to `found` the derivative or the level of each step that needs the quad. `host` runs
  /// those steps with what `found` holds.
  void run(StageHost& host, Interpolator& interpolator, const TriangleRange& triangle, int x,
           int y);

 private:
  static constexpr int kPixels = 9;
  static constexpr int kPairs = 12;  ///< six across, then six down

  Interval* pixel(int index) { return &values_[index * size_]; }
  PixelPair pair(int index);
  /// Over all the pairs that lie across, or down.
  Interval change_of(Register value, bool is_down);
  Interval from_quad(const IntervalStep& step);
  void run_steps(std::span<const IntervalStep> steps);
  void run_loop(const LoopSteps& loop, const IntervalStep* begin);
  void copy(Register to, Register from);

  const BoundPass& pass_;
  const IntervalProgram& program_;
  StageHost* host_ = nullptr;  ///< of this run
  QuadValues& found_;
  std::size_t size_;
  std::vector<Interval> values_;   ///< each pixel's registers
  std::vector<Interval> changes_;  ///< each pair's
  int rounds_ = 0;
};

}  // namespace plumbline::detail::oracle
