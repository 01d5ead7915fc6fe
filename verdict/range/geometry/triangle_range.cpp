#include "verdict/range/geometry/triangle_range.hpp"

#include <cfloat>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace plumbline::detail::oracle {
namespace {

/// Clipping, dividing by w and mapping to the viewport; and again, setting up and evaluating a
/// plane. Each is a division of 2.5 units in the last place and three roundings to nearest.
constexpr double kSetupError = 4 * kUlp;

/// The part of a triangle that is inside some planes, as the corners' weights.
class VisiblePart {
 public:
  /// Keeps the part where the mix of `distances` is not negative.
  void cut(const glm::dvec3& distances) {
    std::array<glm::dvec3, kMostPoints> kept;
    std::size_t count = 0;
    for (std::size_t i = 0; i < count_ && count + 2 <= kMostPoints; ++i) {
      const glm::dvec3& next = points_[(i + 1) % count_];
      const double from = glm::dot(points_[i], distances);
      const double to = glm::dot(next, distances);
      if (from >= 0) kept[count++] = points_[i];
      if ((from < 0) != (to < 0)) kept[count++] = (next * from - points_[i] * to) / (from - to);
    }
    std::copy_n(kept.begin(), count, points_.begin());
    count_ = count;
  }

  std::span<const glm::dvec3> points() const { return {points_.data(), count_}; }

 private:
  static constexpr std::size_t kMostPoints = 12;

  std::array<glm::dvec3, kMostPoints> points_{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  std::size_t count_ = 3;
};

double largest_of(const glm::dvec3& v) { return std::max({v.x, v.y, v.z}); }
double smallest_of(const glm::dvec3& v) { return std::min({v.x, v.y, v.z}); }

/// Each `dvec3` holds one number for each corner.
class RangeSetup {
 public:
  RangeSetup(const std::array<ShadedCorner, 3>& corners, const BoundPass& pass,
             const Target& target)
      : corners_(corners),
        pass_(pass),
        snap_(pass.precision.snap),
        half_(target.width / 2.0, target.height / 2.0),
        centre_(half_ + pass.pass.deviation.pixel_shift +
                (target.pixel_center == PixelCenter::D3d9 ? 0.5 : 0.0)),
        sample_margin_(target.samples == 4 ? 0.125 : 0.5) {
    triangle_.pass = &pass;
    triangle_.may_face_back = !pass.assembly.points;
  }

  std::optional<TriangleRange> run(const Region& window) {
    if (!read_corners()) return std::nullopt;
    if (is_bounded_ && !find_visible_part()) return std::nullopt;
    if (!is_bounded_) {
      triangle_.least = glm::dvec2(-kEndless);
      triangle_.most = glm::dvec2(kEndless);
    }
    find_pixels(window);
    if (triangle_.pixels.empty()) return std::nullopt;
    if (!is_bounded_) return anywhere();
    if (!find_edges()) return std::nullopt;
    find_interpolation();
    find_depths();
    return triangle_;
  }

 private:
  /// Returns false if a position is surely NaN, which drops the triangle.
  bool read_corners() {
    const glm::dvec2& mirror = pass_.pass.deviation.mirror;
    for (int i = 0; i < 3; ++i) {
      const std::span<const Interval> clip = corners_[i].outputs.first(4);
      for (const Interval& number : clip) {
        if (number.is_only_nan()) return false;
        may_be_dropped_ = may_be_dropped_ || number.nan;
        is_bounded_ = is_bounded_ && number.is_bounded();
      }
      x_[i] = clip[0].centre() * half_.x * mirror.x;
      y_[i] = clip[1].centre() * -half_.y * mirror.y;
      const Interval z =
          pass_.assembly.remaps_depth ? exact_product(clip[2] + clip[3], {0.5, 0.5}) : clip[2];
      z_[i] = z.centre();
      w_[i] = clip[3].centre();
      w_error_[i] = clip[3].radius();
      triangle_.w_error = std::max(triangle_.w_error, w_error_[i]);
      z_error_[i] = z.radius() + w_error_[i];
      error_[i] = std::max(clip[0].radius() * half_.x + w_error_[i] * (half_.x + 1),
                           clip[1].radius() * half_.y + w_error_[i] * (half_.y + 1));
    }
    return true;
  }

  /// The least distances of the corners inside the near, far and side planes, or the greatest.
  std::array<glm::dvec3, 6> plane_distances(double error_sign, double border) const {
    const glm::dvec3 depth = z_error_ * error_sign;
    const glm::dvec3 across = w_ * (half_.x + border) + error_ * error_sign;
    const glm::dvec3 down = w_ * (half_.y + border) + error_ * error_sign;
    return {z_ + depth, w_ - z_ + depth, across + x_, across - x_, down + y_, down - y_};
  }

  void add_setup_errors() {
    glm::dvec3 size =
        glm::max(glm::abs(x_), glm::abs(y_)) + glm::abs(w_) * std::max(half_.x, half_.y);
    glm::dvec3 depth_size = glm::max(glm::abs(z_), glm::abs(w_));
    const std::array<glm::dvec3, 6> least = plane_distances(-2, -1);
    for (std::size_t i = 0; i < least.size(); ++i) {
      const double rounding = kSetupError * largest_of(i < 2 ? depth_size : size);
      if (smallest_of(least[i]) > rounding) continue;
      triangle_.is_cut = true;
      triangle_.is_depth_cut = triangle_.is_depth_cut || i < 2;
    }
    // A corner that clipping makes has the rounding error of the larger end of its edge.
    if (triangle_.is_cut) {
      size = glm::dvec3(largest_of(size));
      depth_size = glm::dvec3(largest_of(depth_size));
    }
    error_ += kSetupError * size;
    z_error_ += kSetupError * depth_size;
    slack_ = error_ + snap_ * (glm::abs(w_) + w_error_);
  }

  // An exact triangle that faces the camera, as one that fills the screen does, is cut exactly.
  bool is_cut_twice() const {
    if (largest_of(error_) == 0 && largest_of(w_) == smallest_of(w_)) return false;
    const std::array<glm::dvec3, 6> least = plane_distances(-1, 0);
    const auto crosses = [](const glm::dvec3& distances) { return smallest_of(distances) < 0; };
    return (crosses(least[2]) || crosses(least[3])) && std::ranges::count_if(least, crosses) > 1;
  }

  bool find_visible_part() {
    triangle_.is_cut_twice = pass_.assembly.modes.no_perspective != 0 && is_cut_twice();
    add_setup_errors();
    VisiblePart part;
    if (triangle_.is_cut) {
      for (const glm::dvec3& distances : plane_distances(1, 1)) part.cut(distances);
    }
    triangle_.least = glm::dvec2(kEndless);
    triangle_.most = glm::dvec2(-kEndless);
    for (const glm::dvec3& weights : part.points()) {
      const double w = glm::dot(weights, w_);
      is_bounded_ = is_bounded_ && w > 0;
      const glm::dvec2 place =
          glm::dvec2(glm::dot(weights, x_), glm::dot(weights, y_)) / w + centre_;
      triangle_.least = glm::min(triangle_.least, place);
      triangle_.most = glm::max(triangle_.most, place);
      triangle_.reach = std::max(triangle_.reach, snap_ + glm::dot(weights, error_) / w);
      plane_reach_ = std::max(plane_reach_, glm::dot(weights, slack_) / w);
    }
    triangle_.least -= triangle_.reach;
    triangle_.most += triangle_.reach;
    return !part.points().empty();
  }

  void find_pixels(const Region& window) {
    const auto first = [&](double least, int from, int to) {
      return static_cast<int>(std::clamp<double>(std::ceil(least + sample_margin_ - 1), from, to));
    };
    const auto end = [&](double most, int from, int to) {
      return static_cast<int>(std::clamp<double>(std::floor(most - sample_margin_) + 1, from, to));
    };
    triangle_.pixels = {first(triangle_.least.x, window.left, window.right),
                        first(triangle_.least.y, window.top, window.bottom),
                        end(triangle_.most.x, window.left, window.right),
                        end(triangle_.most.y, window.top, window.bottom)};
  }

  TriangleRange anywhere() {
    triangle_.is_cut = true;
    triangle_.reach = kEndless;
    triangle_.corner_depths = {0, 1};
    return triangle_;
  }

  /// Returns false if it is surely culled.
  bool find_edges() {
    std::array<glm::dvec3, 3> lines{};
    double area_error = 0;
    for (int i = 0; i < 3; ++i) {
      const int j = (i + 1) % 3;
      const int k = (i + 2) % 3;
      if (corners_[j].key == corners_[k].key) return false;
      lines[i] = glm::cross(glm::dvec3(x_[j], y_[j], w_[j]), glm::dvec3(x_[k], y_[k], w_[k]));
      area_error += (std::abs(lines[i].x) + std::abs(lines[i].y)) * slack_[i] +
                    2 * slack_[j] * slack_[k] * std::abs(w_[i]);
    }
    const double area = glm::dot(lines[0], glm::dvec3(x_[0], y_[0], w_[0]));
    const bool is_clockwise = area > 0;
    const bool faces_front = is_clockwise == pass_.assembly.front_is_clockwise;
    const bool may_flip = std::abs(area) <= area_error;
    if (!pass_.assembly.points) {
      const Cull cull = pass_.pass.state.cull;
      triangle_.may_face_front = (faces_front || may_flip) && cull != Cull::Front;
      triangle_.may_face_back = (!faces_front || may_flip) && cull != Cull::Back;
      if (!triangle_.may_face_front && !triangle_.may_face_back) return false;
    }
    triangle_.is_solid = !may_flip && !may_be_dropped_;
    triangle_.inverse_area = std::isfinite(area_error / area) ? 1 / std::abs(area) : 0;

    std::uint64_t surface = 0;
    for (int i = 0; i < 3; ++i) {
      const glm::dvec3 line = is_clockwise ? lines[i] : -lines[i];
      const std::uint64_t from = corners_[(i + 1) % 3].key;
      const std::uint64_t to = corners_[(i + 2) % 3].key;
      EdgeRange& edge = triangle_.edges[i];
      edge.plane = {line.x, line.y, line.z - line.x * centre_.x - line.y * centre_.y};
      edge.margin = edge.plane.steepness() * triangle_.reach;
      edge.key = from ^ to;
      edge.side = (from < to) == is_clockwise;
      surface = hash_in(surface, from);
    }
    triangle_.surface = static_cast<std::uint32_t>(surface) | 1U;
    return true;
  }

  void find_interpolation() {
    const glm::dvec2 box = triangle_.most - triangle_.least;
    const double extent = std::max(box.x, box.y) + 1;
    ScreenPlane sum;
    for (int i = 0; i < 3; ++i) {
      const ScreenPlane& plane = triangle_.edges[i].plane;
      sum = {sum.a + plane.a, sum.b + plane.b};
      triangle_.slack[i] = slack_[i];
      triangle_.stretch += plane.steepness() * triangle_.inverse_area * slack_[i];
      triangle_.noise += kSetupError * plane.steepness() * extent;
    }
    // Some drivers evaluate planes from a vertex, as above, and others from the picture's corner.
    triangle_.noise += kSetupError * sum.steepness() * 2 * (half_.x + half_.y);
  }

  void find_depths() {
    triangle_.corner_depths = triangle_.is_cut ? Interval{0, 1} : Interval::only_nan();
    triangle_.corner_depths.nan = false;
    ScreenPlane& slopes = triangle_.depth_slopes;
    for (int i = 0; i < 3; ++i) {
      triangle_.z[i] = z_[i] * triangle_.inverse_area;
      slopes.a += triangle_.edges[i].plane.a * triangle_.z[i];
      slopes.b += triangle_.edges[i].plane.b * triangle_.z[i];
      triangle_.z_error[i] = z_error_[i] * triangle_.inverse_area;
      if (triangle_.is_cut) continue;
      triangle_.corner_depths =
          hull(triangle_.corner_depths, Interval::around(z_[i] / w_[i], z_error_[i] / w_[i]));
    }
    // A clipped triangle may cover samples just outside the one whose planes it keeps.
    const double stretch = triangle_.stretch;
    const double reach = !triangle_.is_cut ? triangle_.reach
                         : stretch < 1     ? plane_reach_ * (1 + stretch) / (1 - stretch)
                                           : kEndless;
    const double steepness = slopes.steepness();
    triangle_.depth_margin = (steepness > 0 ? steepness * reach : 0) + pass_.precision.depth_step;
    // Snapping may bring a sliver's corners into line, which stands its plane on end.
    if (steepness > 0) {
      triangle_.depth_tilt = stretch < 1 ? steepness * stretch / (1 - stretch) : kEndless;
    }
  }

  const std::array<ShadedCorner, 3>& corners_;
  const BoundPass& pass_;
  double snap_;
  glm::dvec2 half_;
  glm::dvec2 centre_;
  double sample_margin_;

  glm::dvec3 x_{}, y_{}, z_{}, w_{};
  glm::dvec3 error_{};  ///< of x - p w and y - p w, for any position p in the picture
  glm::dvec3 slack_{};
  glm::dvec3 z_error_{};  ///< of z - d w, for any depth d
  glm::dvec3 w_error_{};
  double plane_reach_ = 0;  ///< as `reach`, for a driver that snaps the corners before it clips
  bool is_bounded_ = true;
  bool may_be_dropped_ = false;
  TriangleRange triangle_;
};

[[gnu::always_inline]] inline VaryingRange varying_among(const Interval& first,
                                                         const Interval& second,
                                                         const Interval& third) {
  VaryingRange varying;
#pragma GCC unroll 3
  for (const Interval* value : {&first, &second, &third}) {
    if (value->nan || !value->is_bounded()) return {.error = kEndless};
    varying.error = std::max(varying.error, value->radius());
    varying.magnitude = std::max({varying.magnitude, -value->low, value->high});
  }
  varying.base = first.centre();
  varying.rise1 = second.centre() - varying.base;
  varying.rise2 = third.centre() - varying.base;
  varying.is_constant = varying.rise1 == 0 && varying.rise2 == 0;
  return varying;
}

}  // namespace

std::pair<int, int> TriangleRange::columns(int y, int samples) const {
  const double spread = samples == 4 ? 0.375 : 0;
  double first = pixels.left;
  double last = pixels.right - 1;
  for (const EdgeRange& edge : edges) {
    const double rest = edge.plane.at(0.5, y + 0.5) + edge.margin + spread * edge.plane.steepness();
    if (edge.plane.a > 0) first = std::max(first, -rest / edge.plane.a);
    if (edge.plane.a < 0) last = std::min(last, -rest / edge.plane.a);
  }
  if (first > last) return {0, 0};
  return {static_cast<int>(std::ceil(first)), static_cast<int>(last) + 1};
}

Interval TriangleRange::offset() const {
  const DepthOffset& by = pass->assembly.depth_offset;
  // Vulkan's slope is the greater of the two or their length. Its unit is up to twice a step of a
  // 24-bit buffer, and in a float buffer shrinks with the depth.
  double error = inverse_area == 0 ? kEndless : depth_tilt;
  for (int i = 0; i < 3; ++i) error += edges[i].plane.steepness() * z_error[i];
  const Interval slope = {
      std::max(std::max(std::abs(depth_slopes.a), std::abs(depth_slopes.b)) - error, 0.0),
      std::min(std::hypot(depth_slopes.a, depth_slopes.b) + error, double{FLT_MAX})};
  return exact_product(slope, Interval::point(by.factor)) +
         exact_product({0, 2 * pass->precision.depth_step}, Interval::point(by.units));
}

std::optional<TriangleRange> set_up_range(const std::array<ShadedCorner, 3>& corners,
                                          const BoundPass& pass, const Target& target,
                                          const Region& window) {
  return RangeSetup(corners, pass, target).run(window);
}

VaryingRange varying_range(const std::array<ShadedCorner, 3>& corners, int number,
                           const Assembly& assembly) {
  const auto at = [&](int corner) -> const Interval& {
    return corners[corner].outputs[4 + number];
  };
  if (assembly.points || has_bit(assembly.modes.flat, number)) {
    const Interval& value = at(assembly.provoking_corner);
    return varying_among(value, value, value);
  }
  if (!has_bit(assembly.modes.no_perspective, number)) return varying_among(at(0), at(1), at(2));
  // A corner behind the eye has no place on the screen, and GPUs differ in what they make of it.
  const auto times_w = [&](int corner) {
    const Interval& w = corners[corner].outputs[3];
    return w.low > 0 ? exact_product(at(corner), w) : Interval::anything();
  };
  return varying_among(times_w(0), times_w(1), times_w(2));
}

}  // namespace plumbline::detail::oracle
