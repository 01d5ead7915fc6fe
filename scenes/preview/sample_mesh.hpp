// The meshes on which a shader is tried, and what their attributes may hold.
#pragma once

#include <plumbline/scene.hpp>
#include <vector>

namespace plumbline::detail {

enum class Layout {
  Quad,
  Sprites,    ///< several quads
  Collapsed,  ///< several quads with all four vertices at the centre, for the shader to spread
  Points,
  Swarm,   ///< many points, for a shader that draws them small
  Ground,  ///< a quad that lies flat
  Cone,
  Sphere,
  Box,
  Unindexed,     ///< six vertices for each sprite, for a shader that goes by their indices
  ClipQuad,      ///< from -1 to 1, for a shader that applies no camera
  UnitQuad,      ///< from 0 to 1, likewise
  ClipTriangle,  ///< three vertices, likewise
  FillsView,     ///< a quad before the camera, for an image effect
};

inline bool is_of_points(Layout layout) {
  return layout == Layout::Points || layout == Layout::Swarm;
}
inline bool covers_screen(Layout layout) { return layout >= Layout::ClipQuad; }

/// What an attribute holds. Those from `Centre` on are the same at all of a sprite's corners.
enum class Feed {
  Position,
  Normal,
  Tangent,
  Uv,
  CornerAndUv,
  HalfCorner,     ///< from -0.5 to 0.5
  Corner,         ///< from -1 to 1
  CornerWeights,  ///< 0 or 1, then 0 and 1, as SHADOWGUN's cards have in their colours
  CornerIndex,
  Centre,  ///< and a size in the fourth number
  Size,
  PixelSize,
  Tint,
  Velocity,
  Fraction,  ///< between 0 and 1
  Index,
  Up,
  NoTurn,  ///< 0, 0, 0, 1
  Zero,
  One,
  Ten,
};

struct SampleVertex {
  glm::vec3 position;
  glm::vec3 normal;
  glm::vec2 corner;  ///< from 0 to 1: to the right, and up
  int sprite = 0;
  glm::vec3 centre{0.0F};
};

struct SampleMesh {
  std::vector<SampleVertex> vertices;
  std::vector<glm::uvec3> triangles;
};

inline constexpr int kSampleSprites = 5;

/// From the viewer's frame, in which z runs towards the viewer.
glm::vec3 in_convention(const glm::vec3& vector, Convention convention);

/// About one unit across, and facing the convention's usual camera.
SampleMesh sample_mesh(Layout layout, Convention convention);

/// A vertex at the centre of one of the sprites.
SampleVertex sample_sprite(int sprite, Convention convention);

glm::vec4 feed_value(Feed feed, const SampleVertex& vertex, Convention convention);

}  // namespace plumbline::detail
