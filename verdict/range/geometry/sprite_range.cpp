#include "verdict/range/geometry/sprite_range.hpp"

namespace plumbline::detail::oracle {

SpriteRange::SpriteRange(const ShadedCorner& point, const Target& target,
                         const Precision& precision)
    : key_(point.key) {
  // A GPU's least size is 1 at the most. The size may be snapped, besides the centre.
  const Interval& written = point.outputs.back();
  Interval size = hull(overlap(written, {0, kLargestPointSize}),
                       overlap(written, {kLeastPointSize, kLargestPointSize}));
  if (written.nan) size = {0, written.is_only_nan() ? kLeastPointSize : size.high};
  size = size.widened(2 * precision.snap + 4 * kUlp * size.high);

  const Interval& w = point.outputs[3];
  const std::array<int, 2> sides = {target.width, -target.height};
  for (int axis = 0; axis < 2; ++axis) {
    const Interval& centre = point.outputs[axis];
    may_be_dropped_ = may_be_dropped_ || !(centre.magnitude() < w.low);
    const Interval half = exact_product(exact_product(size, Interval::point(1.0 / sides[axis])), w);
    for (int corner = 0; corner < 4; ++corner) {
      positions_[corner][axis] =
          centre.is_only_nan() ? centre : centre + ((corner >> axis & 1) == 0 ? -half : half);
      positions_[corner][2 + axis] = point.outputs[2 + axis];
    }
  }
}

std::array<ShadedCorner, 3> SpriteRange::corners(int half) const {
  std::array<ShadedCorner, 3> result;
  for (int i = 0; i < 3; ++i) {
    const int corner = kSpriteTriangles[half][i];
    result[i] = {positions_[corner], hash_in(key_, corner)};
  }
  return result;
}

VaryingRange SpriteRange::coordinate(int half, int axis) {
  const auto at = [&](int i) { return static_cast<double>(kSpriteTriangles[half][i] >> axis & 1); };
  return {.base = at(0), .rise1 = at(1) - at(0), .rise2 = at(2) - at(0), .magnitude = 1};
}

}  // namespace plumbline::detail::oracle
