#include "scenes/mesh/shapes.hpp"

#include <array>
#include <numbers>

#include "rasterizer/machine/huge_pages.hpp"
#include "scenes/mesh/formats.hpp"

namespace plumbline::detail {
namespace {

/// From bottom left to top right, as Unity's quad has them.
constexpr std::array<glm::vec2, 4> kQuadCorners{{{0, 0}, {1, 0}, {0, 1}, {1, 1}}};

}  // namespace

Mesh quad_mesh(Convention convention) {
  // Each convention's usual camera sees +x on the right, so the positions are the same.
  const float facing = convention == Convention::Unity ? -1 : 1;
  Mesh mesh;
  for (const glm::vec2 corner : kQuadCorners) {
    mesh.positions.emplace_back(corner - 0.5F, 0);
    mesh.normals.emplace_back(0, 0, facing);
    mesh.tangents.emplace_back(1, 0, 0, facing);
    mesh.uv.emplace_back(corner.x, convention == Convention::Xna ? 1 - corner.y : corner.y);
  }
  mesh.triangles = {{0, 3, 1}, {3, 0, 2}};
  if (convention == Convention::OpenGl) reverse_winding(mesh);
  return mesh;
}

Mesh reserve_billboards(std::size_t count) {
  Mesh mesh;
  reserve_in_huge_pages(mesh.positions, 4 * count);
  reserve_in_huge_pages(mesh.uv, 4 * count);
  reserve_in_huge_pages(mesh.uv1, 4 * count);
  reserve_in_huge_pages(mesh.triangles, 2 * count);
  return mesh;
}

void add_billboard(Mesh& mesh, const glm::vec3& center, const glm::vec2& size) {
  const auto first = static_cast<unsigned>(mesh.positions.size());
  for (const glm::vec2 corner : {glm::vec2{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
    mesh.positions.push_back(center);
    mesh.uv.push_back(corner);
    mesh.uv1.push_back(size);
  }
  mesh.triangles.emplace_back(first + 2, first, first + 1);
  mesh.triangles.emplace_back(first + 2, first + 3, first);
}

void add_card(Mesh& mesh, const glm::dvec3& center, const glm::dvec2& size, Convention convention) {
  // Seen from -z in a right-handed world, +x is on the left: u turns with it, and so does the
  // winding, unless counter-clockwise is the front.
  const bool xna = convention == Convention::Xna;
  const bool right_handed = convention != Convention::Unity;
  const auto first = static_cast<unsigned>(mesh.positions.size());
  for (const glm::vec2 corner : kQuadCorners) {
    const glm::dvec2 outward = glm::dvec2(corner) - 0.5;
    mesh.positions.emplace_back(center + glm::dvec3(outward * size, 0));
    mesh.normals.emplace_back(outward * std::numbers::sqrt2, 0);
    mesh.colors.emplace_back(corner, 0, 1);
    mesh.uv.emplace_back(right_handed ? 1 - corner.x : corner.x, xna ? 1 - corner.y : corner.y);
    mesh.uv1.emplace_back(size);
  }
  mesh.triangles.push_back(first + (xna ? glm::uvec3(0, 1, 3) : glm::uvec3(0, 3, 1)));
  mesh.triangles.push_back(first + (xna ? glm::uvec3(3, 2, 0) : glm::uvec3(3, 0, 2)));
}

}  // namespace plumbline::detail
