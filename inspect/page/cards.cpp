#include "inspect/page/cards.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <map>
#include <numeric>

#include "rasterizer/geometry/assembly.hpp"

namespace plumbline::detail {
namespace {

using CardCorners = std::map<std::uint32_t, glm::dvec3>;

/// Fits world = center + right * s + up * t, and scales both to half the extent of s and t. Returns
/// false if the coordinates lie on one line.
bool fit_axes(const CardCorners& corners, const std::function<glm::dvec2(std::size_t)>& coordinates,
              CardAxes& axes) {
  glm::dvec2 mean(0);
  glm::dvec2 low = coordinates(corners.begin()->first);
  glm::dvec2 high = low;
  for (const auto& [vertex, world] : corners) {
    mean += coordinates(vertex) / static_cast<double>(corners.size());
    low = glm::min(low, coordinates(vertex));
    high = glm::max(high, coordinates(vertex));
  }
  double ss = 0;
  double st = 0;
  double tt = 0;
  glm::dvec3 along_s(0);
  glm::dvec3 along_t(0);
  for (const auto& [vertex, world] : corners) {
    const glm::dvec2 at = coordinates(vertex) - mean;
    ss += at.s * at.s;
    st += at.s * at.t;
    tt += at.t * at.t;
    along_s += (world - axes.center) * at.s;
    along_t += (world - axes.center) * at.t;
  }
  constexpr double kLeastSpread = 1e-9;
  const double determinant = ss * tt - st * st;
  if (!(determinant > kLeastSpread * ss * tt) || low.s == high.s || low.t == high.t) return false;
  axes.right = (along_s * tt - along_t * st) / determinant * (high.s - low.s) / 2.0;
  axes.up = (along_t * ss - along_s * st) / determinant * (high.t - low.t) / 2.0;
  return true;
}

}  // namespace

Cards::Cards(const Mesh& mesh)
    : mesh_(mesh), card_of_(mesh.positions.size()), triangles_by_card_(mesh.triangles.size()) {
  // Union-find, in which a vertex always points to a lower one.
  std::iota(card_of_.begin(), card_of_.end(), 0);
  const auto root = [&](std::uint32_t vertex) {
    while (card_of_[vertex] != vertex) vertex = card_of_[vertex] = card_of_[card_of_[vertex]];
    return vertex;
  };
  for (const glm::uvec3& triangle : mesh.triangles) {
    const std::array roots{root(triangle.x), root(triangle.y), root(triangle.z)};
    for (const std::uint32_t each : roots) card_of_[each] = std::ranges::min(roots);
  }
  for (std::uint32_t& card : card_of_) card = card_of_[card];

  std::iota(triangles_by_card_.begin(), triangles_by_card_.end(), 0);
  std::ranges::stable_sort(triangles_by_card_, {},
                           [&](std::uint32_t i) { return card_of_[mesh.triangles[i].x]; });
}

std::span<const std::uint32_t> Cards::triangles_of(std::uint32_t card) const {
  const auto card_of_triangle = [&](std::uint32_t i) { return card_of_[mesh_.triangles[i].x]; };
  return {std::ranges::lower_bound(triangles_by_card_, card, {}, card_of_triangle),
          std::ranges::upper_bound(triangles_by_card_, card, {}, card_of_triangle)};
}

std::optional<CardAxes> Cards::axes(std::uint32_t card, Convention convention,
                                    const std::function<glm::dvec3(std::size_t)>& world_of,
                                    bool front_is_clockwise) const {
  const std::span<const std::uint32_t> triangles = triangles_of(card);
  if (triangles.empty() || triangles.size() > kMostTriangles) return std::nullopt;
  CardCorners corners;
  const auto corner = [&](std::uint32_t vertex) {
    if (!corners.contains(vertex)) corners[vertex] = world_of(vertex);
    return corners[vertex];
  };
  const double handedness = (convention == Convention::Unity) == front_is_clockwise ? 1 : -1;
  CardAxes axes;
  for (const std::uint32_t index : triangles) {
    const glm::uvec3& triangle = mesh_.triangles[index];
    const glm::dvec3 first = corner(triangle.x);
    axes.front += handedness * cross(corner(triangle.y) - first, corner(triangle.z) - first);
  }
  for (const auto& [vertex, world] : corners)
    axes.center += world / static_cast<double>(corners.size());
  if (!std::isfinite(length(axes.center))) return std::nullopt;

  const auto upright_uv = [&](std::size_t i) {
    return glm::dvec2(mesh_.uv[i].x, v_runs_up(convention) ? mesh_.uv[i].y : -mesh_.uv[i].y);
  };
  if (mesh_.uv.empty() || !fit_axes(corners, upright_uv, axes)) {
    fit_axes(
        corners, [&](std::size_t i) { return glm::dvec2(mesh_.positions[i]); }, axes);
  }
  const double area = length(axes.front);
  if (area > 0) axes.front *= std::sqrt(area / 8) / area;  // half the side of a square as large
  return axes;
}

}  // namespace plumbline::detail
