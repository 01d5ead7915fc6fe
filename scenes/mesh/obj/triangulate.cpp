#include "scenes/mesh/obj/triangulate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <plumbline/error.hpp>
#include <vector>

namespace plumbline::detail {
namespace {

/// Positive for a turn to the left.
double turn_of(const glm::dvec2& a, const glm::dvec2& b, const glm::dvec2& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// The polygon in the coordinate plane where it is largest, running counter-clockwise.
std::vector<glm::dvec2> flatten_polygon(const Mesh& mesh, std::span<const unsigned> corners) {
  const auto project = [&](std::size_t corner, int u, int v) {
    const glm::vec3& position = mesh.positions[corners[corner]];
    return glm::dvec2(position[u], position[v]);
  };
  int best_u = 0;
  int best_v = 1;
  double best_area = 0;
  for (int u = 0; u < 3; ++u) {
    const int v = (u + 1) % 3;
    double area = 0;
    for (std::size_t i = 2; i < corners.size(); ++i) {
      area += turn_of(project(0, u, v), project(i - 1, u, v), project(i, u, v));
    }
    if (std::abs(area) > best_area) {
      best_area = std::abs(area);
      best_u = area > 0 ? u : v;
      best_v = area > 0 ? v : u;
    }
  }
  std::vector<glm::dvec2> points(corners.size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = project(i, best_u, best_v);
  return points;
}

/// The corners that remain of a polygon while its ears are cut off one by one.
class PolygonRing {
 public:
  explicit PolygonRing(std::vector<glm::dvec2> points) : points_(std::move(points)) {
    const std::size_t size = points_.size();
    for (std::size_t i = 0; i < size; ++i)
      links_.push_back({(i + size - 1) % size, (i + 1) % size});
    for (std::size_t i = 0; i < size; ++i) {
      if (turn_at(i) <= 0) inward_.push_back(i);
      convex_ = convex_ && !(turn_at(i) < 0);
    }
  }

  std::size_t previous(std::size_t corner) const { return links_[corner].previous; }
  std::size_t next(std::size_t corner) const { return links_[corner].next; }

  bool is_ear(std::size_t corner) {
    if (convex_) return true;
    spend(1);
    if (!(turn_at(corner) > 0)) return false;
    spend(inward_.size());
    const glm::dvec2 a = points_[previous(corner)];
    const glm::dvec2 b = points_[corner];
    const glm::dvec2 c = points_[next(corner)];
    // If any corner lies within the ear, then so does one that turns inward.
    return std::none_of(inward_.begin(), inward_.end(), [&](std::size_t other) {
      const glm::dvec2 p = points_[other];
      return p != a && p != b && p != c && turn_of(a, b, p) >= 0 && turn_of(b, c, p) >= 0 &&
             turn_of(c, a, p) >= 0 && next(previous(other)) == other;
    });
  }

  void remove(std::size_t corner) {
    links_[previous(corner)].next = next(corner);
    links_[next(corner)].previous = previous(corner);
  }

 private:
  struct Link {
    std::size_t previous;
    std::size_t next;
  };

  double turn_at(std::size_t corner) const {
    return turn_of(points_[previous(corner)], points_[corner], points_[next(corner)]);
  }

  /// The worst case is cubic in the number of corners.
  void spend(std::size_t tests) {
    constexpr std::size_t kMostTests = 50'000'000;
    tests_ += tests;
    if (tests_ <= kMostTests) return;
    throw Error(fmt::format("a concave face of {} corners is too intricate; triangulate on export",
                            points_.size()));
  }

  std::vector<glm::dvec2> points_;
  std::vector<Link> links_;
  std::vector<std::size_t> inward_;
  bool convex_ = true;
  std::size_t tests_ = 0;
};

}  // namespace

void add_polygon(Mesh& mesh, std::span<const unsigned> corners) {
  if (corners.size() == 3) {
    mesh.triangles.emplace_back(corners[0], corners[1], corners[2]);
    return;
  }
  PolygonRing ring(flatten_polygon(mesh, corners));
  std::size_t corner = 1;
  for (std::size_t left = corners.size(); left >= 3; --left) {
    // A polygon that crosses itself may have no ear; after one round any corner has to do.
    for (std::size_t tried = 0; tried < left && !ring.is_ear(corner); ++tried) {
      corner = ring.next(corner);
    }
    mesh.triangles.emplace_back(corners[ring.previous(corner)], corners[corner],
                                corners[ring.next(corner)]);
    ring.remove(corner);
    corner = ring.next(corner);
  }
}

}  // namespace plumbline::detail
