// Which mip levels, and which faces of a cube, a lookup may read.
#include <numbers>

#include "rasterizer/pixels/cube.hpp"
#include "verdict/range/texture/texture_range.hpp"

namespace plumbline::detail::oracle {
namespace {

double least_magnitude(const Interval& value) {
  return value.nan || value.contains(0) ? 0 : std::min(std::abs(value.low), std::abs(value.high));
}

double most_magnitude(const Interval& value) { return value.nan ? kEndless : value.magnitude(); }

Coordinates along_face(int face, const Coordinates& vector) {
  Coordinates result;
  for (int i = 0; i < 3; ++i) {
    const CubeAxis axis = kCubeAxes[face][i];
    result[i] = axis.sign < 0 ? -vector[axis.coordinate] : vector[axis.coordinate];
  }
  return result;
}

}  // namespace

TextureRange::Faces::Faces(const Coordinates& direction) {
  const bool is_known = std::ranges::all_of(
      direction, [](const Interval& value) { return !value.nan && value.is_bounded(); });
  for (int face = 0; face < 6; ++face) {
    const Coordinates on = along_face(face, direction);
    const double side = std::max(least_magnitude(on[0]), least_magnitude(on[1]));
    if (is_known && on[2].high < side) continue;
    const Interval distance = {std::max(on[2].low, side), on[2].high};
    FacePlace& place = places[count++] = {face, {{{-1, 1}, {-1, 1}, Interval::anything()}}};
    if (!is_known || !(distance.low > 0)) continue;
    place.at[2] = distance;
    for (int i = 0; i < 2; ++i) {
      const Interval exact = exact_product(on[i], {1 / distance.high, 1 / distance.low});
      place.at[i] = overlap(exact.widened(4 * kUlp), {-1, 1});
    }
  }
}

Interval TextureRange::level_of_steps(const CoordinateSteps& steps) const {
  const bool is_volume = shape_ == TextureShape::Volume;
  const std::array<int, 3> sides = {low_->width, low_->height, is_volume ? low_->layers_at(0) : 0};
  // Vulkan's bounds on the length of a step (du, dv): from max(|du|, |dv|) to sqrt 2 (|du| + |dv|).
  double least = 0;
  double most = 0;
  for (const Coordinates& step : steps) {
    double sum = 0;
    for (int axis = 0; axis < (is_volume ? 3 : 2); ++axis) {
      least = std::max(least, least_magnitude(step[axis]) * sides[axis]);
      sum += most_magnitude(step[axis]) * sides[axis];
    }
    most = std::max(most, sum);
  }
  return {std::log2(least) - precision_.level_step - precision_.logarithm,
          std::log2(std::numbers::sqrt2 * most) + precision_.level_step};
}

// A GPU projects the steps on to its own face, or on to that of another pixel of the quad.
Interval TextureRange::cube_level_of_detail(const Coordinates& at,
                                            const CoordinateSteps& steps) const {
  Coordinates around = at;
  for (int i = 0; i < 3; ++i) {
    around[i] = at[i].widened(most_magnitude(steps[0][i]) + most_magnitude(steps[1][i]));
  }
  const Faces faces(around);
  Interval level = Interval::nothing();
  for (const auto& [face, place] : std::span(faces.places).first(faces.count)) {
    if (place[2].nan) return {-kEndless, kEndless};
    CoordinateSteps projected;
    for (int way = 0; way < 2; ++way) {
      const Coordinates by = along_face(face, steps[way]);
      for (int i = 0; i < 2; ++i) {
        projected[way][i] = exact_product(by[i] + -exact_product(place[i], by[2]),
                                          {0.5 / place[2].high, 0.5 / place[2].low});
      }
    }
    level = hull(level, level_of_steps(projected));
  }
  return level;
}

Interval TextureRange::level_of_detail(const Coordinates& at, const CoordinateSteps& steps) const {
  if (!has_levels()) return {};
  return is_cube() ? cube_level_of_detail(at, steps) : level_of_steps(steps);
}

}  // namespace plumbline::detail::oracle
