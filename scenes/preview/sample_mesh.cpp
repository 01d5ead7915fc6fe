#include "scenes/preview/sample_mesh.hpp"

#include <array>
#include <cmath>
#include <glm/geometric.hpp>

#include "rasterizer/shader/elementary.hpp"

namespace plumbline::detail {
namespace {

/// The farthest first, so that blending needs no sorting.
constexpr std::array<glm::vec3, kSampleSprites> kSpriteCentres{{{0.2F, 0.3F, -0.6F},
                                                                {-0.8F, 0.3F, -0.3F},
                                                                {0.85F, 0.2F, -0.1F},
                                                                {-0.45F, -0.3F, 0.2F},
                                                                {0.5F, -0.3F, 0.4F}}};
constexpr std::array<glm::vec4, kSampleSprites> kSpriteTints{{{1, 1, 1, 1},
                                                              {1, 0.7F, 0.5F, 1},
                                                              {0.55F, 0.8F, 1, 1},
                                                              {0.7F, 1, 0.6F, 0.9F},
                                                              {1, 0.9F, 0.6F, 0.8F}}};

/// Adds a grid of cells that face the viewer where `at(corner)` does, counter-clockwise.
template <class At>
void add_patch(SampleMesh& mesh, const glm::uvec2& cells, const At& at) {
  const auto first = static_cast<unsigned>(mesh.vertices.size());
  for (unsigned y = 0; y <= cells.y; ++y) {
    for (unsigned x = 0; x <= cells.x; ++x) {
      mesh.vertices.push_back(at(glm::vec2(x, y) / glm::vec2(cells)));
      if (x == cells.x || y == cells.y) continue;
      const unsigned low = first + y * (cells.x + 1) + x;
      const unsigned high = low + cells.x + 1;
      mesh.triangles.emplace_back(low, low + 1, high + 1);
      mesh.triangles.emplace_back(high + 1, high, low);
    }
  }
}

void add_rectangle(SampleMesh& mesh, const glm::vec3& centre, const glm::vec3& right,
                   const glm::vec3& up) {
  const glm::vec3 normal = glm::normalize(glm::cross(right, up));
  add_patch(mesh, {1, 1}, [&](const glm::vec2& corner) {
    return SampleVertex{centre + (corner.x - 0.5F) * right + (corner.y - 0.5F) * up, normal,
                        corner};
  });
}

/// With no size their normals point up, as the axis about which a shader is to turn them.
void add_sprites(SampleMesh& mesh, float size) {
  const glm::vec3 normal = size == 0 ? glm::vec3(0, 1, 0) : glm::vec3(0, 0, 1);
  for (int sprite = 0; sprite < kSampleSprites; ++sprite) {
    const glm::vec3& centre = kSpriteCentres[sprite];
    add_patch(mesh, {1, 1}, [&](const glm::vec2& corner) {
      return SampleVertex{centre + glm::vec3((corner - 0.5F) * size, 0), normal, corner, sprite,
                          centre};
    });
  }
}

/// Round the y axis, with the seam at the back.
glm::vec3 round_axis(float turns) {
  return {-elementary::sin_turns(turns), 0, -elementary::cos_turns(turns)};
}

SampleVertex on_cone(const glm::vec2& corner) {
  const glm::vec3 out = round_axis(corner.x);
  return {out * (0.5F - 0.4F * corner.y) + glm::vec3(0, corner.y - 0.5F, 0),
          glm::normalize(out + glm::vec3(0, 0.4F, 0)), corner};
}

SampleVertex on_sphere(const glm::vec2& corner) {
  const glm::vec3 out =
      round_axis(corner.x) * static_cast<float>(elementary::sin_turns(corner.y / 2)) -
      glm::vec3(0, elementary::cos_turns(corner.y / 2), 0);
  return {out * 0.5F, out, corner};
}

void add_box(SampleMesh& mesh) {
  for (int face = 0; face < 6; ++face) {
    glm::vec3 normal(0);
    normal[face / 2] = face % 2 == 0 ? 1 : -1;
    const glm::vec3 up = face / 2 == 1 ? glm::vec3(0, 0, -1) : glm::vec3(0, 1, 0);
    add_rectangle(mesh, normal * 0.5F, glm::cross(up, normal), up);
  }
}

/// Evenly over a ball: each is a golden angle on from the last.
void add_swarm(SampleMesh& mesh) {
  constexpr int kPoints = 100;
  for (int i = 0; i < kPoints; ++i) {
    const float height = (static_cast<float>(i) + 0.5F) / kPoints * 2 - 1;
    const glm::vec3 out =
        round_axis(static_cast<float>(i) * 0.381966F) * std::sqrt(1 - height * height) +
        glm::vec3(0, height, 0);
    mesh.vertices.push_back({out * 0.8F, out, {0.5F, 0.5F}, i, out * 0.8F});
  }
}

SampleMesh mesh_for_viewer(Layout layout) {
  SampleMesh mesh;
  switch (layout) {
    case Layout::Quad:
    case Layout::FillsView: add_rectangle(mesh, {0, 0, 0}, {1, 0, 0}, {0, 1, 0}); break;
    case Layout::Ground: add_rectangle(mesh, {0, 0, 0}, {1, 0, 0}, {0, 0, -1}); break;
    case Layout::ClipQuad: add_rectangle(mesh, {0, 0, 0}, {2, 0, 0}, {0, 2, 0}); break;
    case Layout::UnitQuad: add_rectangle(mesh, {0.5F, 0.5F, 0}, {1, 0, 0}, {0, 1, 0}); break;
    case Layout::Sprites: add_sprites(mesh, 0.8F); break;
    case Layout::Collapsed:
    case Layout::Unindexed: add_sprites(mesh, 0); break;
    case Layout::Cone: add_patch(mesh, {16, 1}, on_cone); break;
    case Layout::Sphere: add_patch(mesh, {12, 6}, on_sphere); break;
    case Layout::Box: add_box(mesh); break;
    case Layout::ClipTriangle:
      for (const glm::vec2 corner : {glm::vec2{0, 0}, {2, 0}, {0, 2}}) {
        mesh.vertices.push_back({{corner * 2.0F - 1.0F, 0}, {0, 0, 1}, corner});
      }
      mesh.triangles = {{0, 1, 2}};
      break;
    case Layout::Swarm: add_swarm(mesh); break;
    case Layout::Points:
      for (int i = 0; i < kSampleSprites; ++i) {
        mesh.vertices.push_back(sample_sprite(i, Convention::OpenGl));
      }
      break;
  }
  return mesh;
}

SampleMesh without_shared_vertices(const SampleMesh& mesh) {
  SampleMesh result;
  for (const glm::uvec3& triangle : mesh.triangles) {
    result.triangles.push_back(glm::uvec3(0, 1, 2) + static_cast<unsigned>(result.vertices.size()));
    for (int i = 0; i < 3; ++i) result.vertices.push_back(mesh.vertices[triangle[i]]);
  }
  return result;
}

}  // namespace

glm::vec3 in_convention(const glm::vec3& vector, Convention convention) {
  return {vector.x, vector.y, convention == Convention::Unity ? -vector.z : vector.z};
}

SampleMesh sample_mesh(Layout layout, Convention convention) {
  SampleMesh mesh = mesh_for_viewer(layout);
  for (SampleVertex& vertex : mesh.vertices) {
    for (glm::vec3* vector : {&vertex.position, &vertex.normal, &vertex.centre}) {
      *vector = in_convention(*vector, convention);
    }
  }
  for (glm::uvec3& triangle : mesh.triangles) {
    if (convention != Convention::OpenGl) std::swap(triangle.y, triangle.z);
  }
  return layout == Layout::Unindexed ? without_shared_vertices(mesh) : mesh;
}

SampleVertex sample_sprite(int sprite, Convention convention) {
  const glm::vec3 centre = in_convention(kSpriteCentres[sprite % kSampleSprites], convention);
  return {centre, in_convention({0, 0, 1}, convention), {0.5F, 0.5F}, sprite, centre};
}

glm::vec4 feed_value(Feed feed, const SampleVertex& vertex, Convention convention) {
  const glm::vec2 corner = vertex.corner;
  const glm::vec2 uv(corner.x, convention == Convention::Xna ? 1 - corner.y : corner.y);
  // In an order unlike the sprites', and differing for each of its four numbers.
  const auto fraction = [&](int i) {
    return 0.3F + 0.1F * static_cast<float>((3 * vertex.sprite + 2 * i + 2) % kSampleSprites);
  };
  const float size = 0.3F + fraction(0);
  switch (feed) {
    case Feed::Position: return {vertex.position, 1};
    case Feed::Normal: return {vertex.normal, 0};
    case Feed::Tangent: {
      const glm::vec3 along(-vertex.normal.z, 0, vertex.normal.x);
      const float sign = convention == Convention::Unity ? -1 : 1;
      return {glm::length(along) < 0.01F ? glm::vec3(1, 0, 0) : -sign * glm::normalize(along),
              sign};
    }
    case Feed::Uv: return {uv, fraction(0), fraction(1)};
    case Feed::CornerAndUv: return {corner - 0.5F, uv};
    case Feed::HalfCorner: return {corner - 0.5F, 0, 1};
    case Feed::Corner: return {corner * 2.0F - 1.0F, 0, 1};
    case Feed::CornerWeights: return {corner, 0, 1};
    case Feed::CornerIndex: return glm::vec4(corner.y > 0.5F ? 3 - corner.x : corner.x);
    case Feed::Centre: return {vertex.centre, size};
    case Feed::Size: return glm::vec4(size);
    case Feed::PixelSize: return glm::vec4(80 * size);
    case Feed::Tint: return kSpriteTints[vertex.sprite % kSampleSprites];
    case Feed::Velocity: return {0.5F * vertex.centre + glm::vec3(0, 0.2F, 0), 0};
    case Feed::Fraction: return {fraction(0), fraction(1), fraction(2), fraction(3)};
    case Feed::Index: return glm::vec4(static_cast<float>(vertex.sprite));
    case Feed::Up: return {0, 1, 0, 0};
    case Feed::NoTurn: return {0, 0, 0, 1};
    case Feed::One: return glm::vec4(1);
    case Feed::Ten: return glm::vec4(10);
    case Feed::Zero: break;
  }
  return glm::vec4(0);
}

}  // namespace plumbline::detail
