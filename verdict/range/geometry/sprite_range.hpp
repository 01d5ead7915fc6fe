// A point sprite as two triangles whose corners are ranges.
#pragma once

#include "verdict/range/geometry/triangle_range.hpp"

namespace plumbline::detail::oracle {

class SpriteRange {
 public:
  /// The point's last output is its size.
  SpriteRange(const ShadedCorner& point, const Target& target, const Precision& precision);

  /// Of `kSpriteTriangles[half]`. They have only positions.
  std::array<ShadedCorner, 3> corners(int half) const;
  /// `PointU` or `PointV`.
  static VaryingRange coordinate(int half, int axis);

  /// OpenGL drops a point whose centre is out of view, and Vulkan may.
  bool may_be_dropped() const { return may_be_dropped_; }

 private:
  std::array<std::array<Interval, 4>, 4> positions_;
  std::uint64_t key_;
  bool may_be_dropped_ = false;
};

}  // namespace plumbline::detail::oracle
