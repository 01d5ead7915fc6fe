#include "rasterizer/geometry/clip.hpp"

#include <algorithm>
#include <cmath>

namespace plumbline::detail {
namespace {

/// The half-space side * clip[axis] <= limit * w.
struct ClipPlane {
  int axis;
  float side;
  float limit;

  bool contains(const ClipVertex& v) const { return side * v.clip[axis] <= limit * v.clip[3]; }
  double distance(const ClipVertex& v) const {
    return double{limit} * v.clip[3] - double{side} * v.clip[axis];
  }
};

/// Always computed from the inner end, so that both triangles at an edge get the same point.
ClipVertex crossing(const ClipPlane& plane, const ClipVertex& inner, const ClipVertex& outer,
                    int varying_count, const VaryingModes& modes) {
  // `contains` rounds, so the inner end may lie a hair outside.
  const double inside = std::max(plane.distance(inner), 0.0);
  const double outside = -plane.distance(outer);
  if (inside == 0) return inner;
  // Weights, not a + t (b - a): that would lose the nearer end beside a very distant one.
  const double inner_weight = outside / (inside + outside);
  const double outer_weight = inside / (inside + outside);
  const auto mix = [&](double a, double b) {
    return static_cast<float>(a * inner_weight + b * outer_weight);
  };
  ClipVertex result{};
  for (int i = 0; i < 4; ++i) result.clip[i] = mix(inner.clip[i], outer.clip[i]);
  for (int i = 0; i < varying_count; ++i) {
    const double a = inner.varyings[i];
    const double b = outer.varyings[i];
    // What is linear on the screen is so in clip space once it is multiplied by w.
    result.varyings[i] = has_bit(modes.no_perspective, i)
                             ? mix(a * inner.clip[3], b * outer.clip[3]) / result.clip[3]
                             : mix(a, b);
  }
  result.clip[plane.axis] = plane.side * plane.limit * result.clip[3];
  return result;
}

/// One pass of Sutherland and Hodgman's algorithm. Returns whether it cut anything.
bool cut(std::vector<ClipVertex>& polygon, const ClipPlane& plane, int varying_count,
         const VaryingModes& modes) {
  const auto contained = [&](const ClipVertex& v) { return plane.contains(v); };
  if (std::all_of(polygon.begin(), polygon.end(), contained)) return false;
  const std::size_t count = polygon.size();
  for (std::size_t i = 0; i < count; ++i) {
    const ClipVertex from = polygon[i];
    const ClipVertex to = polygon[(i + 1) % count];
    if (contained(from)) polygon.push_back(from);
    if (contained(from) == contained(to)) continue;
    polygon.push_back(contained(from) ? crossing(plane, from, to, varying_count, modes)
                                      : crossing(plane, to, from, varying_count, modes));
  }
  polygon.erase(polygon.begin(), polygon.begin() + static_cast<std::ptrdiff_t>(count));
  return true;
}

}  // namespace

bool has_finite_position(const ClipVertex& vertex) {
  return std::all_of(vertex.clip.begin(), vertex.clip.end(),
                     [](float number) { return std::isfinite(number); });
}

void clip_polygon(std::vector<ClipVertex>& polygon, int varying_count, const Viewport& viewport,
                  const VaryingModes& modes) {
  const std::array<ClipPlane, 6> planes{{{2, -1, 0},
                                         {2, 1, 1},
                                         {0, -1, viewport.guard_x},
                                         {0, 1, viewport.guard_x},
                                         {1, -1, viewport.guard_y},
                                         {1, 1, viewport.guard_y}}};
  for (const ClipPlane& plane : planes) {
    const auto contained = [&](const ClipVertex& v) { return plane.contains(v); };
    if (std::none_of(polygon.begin(), polygon.end(), contained)) polygon.clear();
  }
  bool changed = false;
  for (const ClipPlane& plane : planes) changed |= cut(polygon, plane, varying_count, modes);
  if (!changed) return;
  // Interpolation starts from the first vertex, and is most precise from the most distant one.
  const auto nearer = [](const ClipVertex& a, const ClipVertex& b) {
    return a.clip[3] < b.clip[3];
  };
  std::rotate(polygon.begin(), std::max_element(polygon.begin(), polygon.end(), nearer),
              polygon.end());
}

}  // namespace plumbline::detail
