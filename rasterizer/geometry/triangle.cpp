#include "rasterizer/geometry/triangle.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace plumbline::detail {
namespace {

/// Twice the area of a, b, c: positive if they run clockwise on the screen.
std::int64_t doubled_area(ScreenPoint a, ScreenPoint b, ScreenPoint c) {
  return std::int64_t{b.x - a.x} * (c.y - a.y) - std::int64_t{c.x - a.x} * (b.y - a.y);
}

Region pixels_under(const std::array<ScreenPoint, 3>& corners, const Viewport& viewport) {
  const auto [left, right] = std::minmax({corners[0].x, corners[1].x, corners[2].x});
  const auto [top, bottom] = std::minmax({corners[0].y, corners[1].y, corners[2].y});
  const auto first = [&](int low) { return (low + viewport.sample_margin - 1) >> kSubpixelBits; };
  const auto end = [&](int high) { return ((high - viewport.sample_margin) >> kSubpixelBits) + 1; };
  return {std::max(first(left), 0), std::max(first(top), 0),
          std::min(end(right), viewport.pixels.right),
          std::min(end(bottom), viewport.pixels.bottom)};
}

}  // namespace

bool Triangle::covers(ScreenPoint sample) const {
  for (int i = 0; i < 3; ++i) {
    ScreenPoint from = corners[i];
    ScreenPoint to = corners[(i + 1) % 3];
    if (!clockwise) std::swap(from, to);
    const bool top_or_left = to.y < from.y || (to.y == from.y && to.x > from.x);
    const std::int64_t side = doubled_area(from, to, sample);
    if (side < 0 || (side == 0 && !top_or_left)) return false;
  }
  return true;
}

float Triangle::depth_at(ScreenPoint sample) const {
  return clamp01(depth.at(static_cast<float>(sample.x - corners[0].x),
                          static_cast<float>(sample.y - corners[0].y)));
}

float Triangle::inverse_w_at(ScreenPoint sample) const {
  const float inverse = inverse_w.at(static_cast<float>(sample.x - corners[0].x),
                                     static_cast<float>(sample.y - corners[0].y));
  return inverse > kLeastW ? inverse : kLeastW;
}

void Triangle::interpolate(int x, int y, Varyings& result) const {
  const auto within_pixel = [&](ScreenPoint offset) {
    return ScreenPoint{x * kSubpixels + offset.x, y * kSubpixels + offset.y};
  };
  const auto interpolate_at = [&](ScreenPoint place, std::uint64_t which) {
    const auto dx = static_cast<float>(place.x - corners[0].x);
    const auto dy = static_cast<float>(place.y - corners[0].y);
    const float w = 1 / inverse_w_at(place);
    for (int i = 0; i < varying_count; ++i) {
      if (!has_bit(which, i)) continue;
      result[i] = has_bit(modes.no_perspective, i) ? varyings[i].at(dx, dy)
                                                   : varyings[i].at(dx * w, dy * w);
    }
  };
  interpolate_at(within_pixel({kHalfPixel, kHalfPixel}), ~std::uint64_t{0});
  if (modes.centroid == 0) return;
  const auto is_covered = [&](ScreenPoint offset) { return covers(within_pixel(offset)); };
  const auto first = std::ranges::find_if(samples, is_covered);
  if (first == samples.end() || std::ranges::all_of(samples, is_covered)) return;
  interpolate_at(within_pixel(*first), modes.centroid);
}

ScreenPoint snap(const std::array<float, 4>& clip, const Viewport& viewport) {
  const auto offset = [&](float coordinate, float scale) {
    constexpr auto kLimit = static_cast<float>(kGuardBand);
    return static_cast<int>(std::rint(std::clamp(coordinate / clip[3] * scale, -kLimit, kLimit)));
  };
  return {viewport.centre.x + offset(clip[0], viewport.scale_x),
          viewport.centre.y + offset(clip[1], viewport.scale_y)};
}

std::optional<Triangle> set_up(const std::array<const ClipVertex*, 3>& vertices, int varying_count,
                               const Viewport& viewport, const Assembly& assembly) {
  Triangle triangle;
  std::array<float, 3> z{};
  std::array<float, 3> q{};  // 1 / w
  for (int i = 0; i < 3; ++i) {
    const std::array<float, 4>& clip = vertices[i]->clip;
    if (!has_finite_position(*vertices[i]) || clip[3] < kLeastW) return std::nullopt;
    triangle.corners[i] = snap(clip, viewport);
    z[i] = clip[2] / clip[3];
    q[i] = 1 / clip[3];
  }
  const auto& [p0, p1, p2] = triangle.corners;
  const std::int64_t area = doubled_area(p0, p1, p2);
  triangle.clockwise = area > 0;
  triangle.front = triangle.clockwise == assembly.front_is_clockwise;
  triangle.modes = assembly.modes;
  triangle.samples = viewport.samples;
  triangle.pixels = pixels_under(triangle.corners, viewport);
  if (area == 0 || triangle.pixels.empty()) return std::nullopt;

  // The slopes of the screen-space barycentric weights of corners 1 and 2.
  const float inverse_area = 1 / static_cast<float>(area);
  const float per_x1 = static_cast<float>(p2.y - p0.y) * inverse_area;
  const float per_y1 = static_cast<float>(p0.x - p2.x) * inverse_area;
  const float per_x2 = static_cast<float>(p0.y - p1.y) * inverse_area;
  const float per_y2 = static_cast<float>(p1.x - p0.x) * inverse_area;
  const auto plane = [&](float origin, float rise1, float rise2) {
    return Plane{origin, rise1 * per_x1 + rise2 * per_x2, rise1 * per_y1 + rise2 * per_y2};
  };
  triangle.depth = plane(z[0], z[1] - z[0], z[2] - z[0]);
  if (const DepthOffset offset = assembly.depth_offset; offset != DepthOffset{}) {
    const float across = std::fabs(triangle.depth.per_x);
    const float down = std::fabs(triangle.depth.per_y);
    triangle.depth.origin +=
        (across > down ? across : down) * kSubpixels * offset.factor + offset.units * kDepthUnit;
  }
  triangle.inverse_w = plane(q[0], q[1] - q[0], q[2] - q[0]);
  triangle.varying_count = varying_count;
  for (int i = 0; i < varying_count; ++i) {
    const float origin = vertices[0]->varyings[i];
    const float rise1 = vertices[1]->varyings[i] - origin;
    const float rise2 = vertices[2]->varyings[i] - origin;
    triangle.varyings[i] = has_bit(assembly.modes.flat, i) ? Plane{origin, 0, 0}
                           : has_bit(assembly.modes.no_perspective, i)
                               ? plane(origin, rise1, rise2)
                               : plane(origin, rise1 * q[1], rise2 * q[2]);
  }
  return triangle;
}

}  // namespace plumbline::detail
