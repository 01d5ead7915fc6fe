// From shaded vertices to triangles that are ready to clip: all that the convention and a draw's
// state decide about its geometry. Instances are drawn one after another, each in the mesh's order.
#pragma once

#include <array>
#include <cstddef>
#include <plumbline/scene.hpp>

#include "rasterizer/geometry/clip.hpp"

namespace plumbline::detail {

/// Like v, a fragment's `PixelY` and `ddy` then run up the picture.
inline bool v_runs_up(Convention convention) { return convention != Convention::Xna; }

/// The triangles or points of one instance.
inline std::size_t primitive_count(const Mesh& mesh) {
  return mesh.points ? mesh.positions.size() : mesh.triangles.size();
}

/// A draw's state, with the convention and the mesh taken into account.
struct Assembly {
  Assembly() = default;
  Assembly(const Scene& scene, const Draw& draw);

  bool points = false;        ///< sprites face the front, and are neither culled nor offset
  bool remaps_depth = false;  ///< the shader's clip space has -w <= z <= w
  bool front_is_clockwise = true;
  bool alpha_to_coverage = false;  ///< OpenGL has none with one sample
  int provoking_corner = 0;        ///< whose flat varyings a triangle takes
  Cull cull = Cull::Off;
  DepthOffset depth_offset{};
  VaryingModes modes{};
};

/// From the shader's clip space to ours, which has 0 <= z <= w.
inline void remap_depth(ClipVertex& vertex, const Assembly& assembly) {
  if (assembly.remaps_depth) vertex.clip[2] = (vertex.clip[2] + vertex.clip[3]) * 0.5F;
}

/// Gives all three corners the provoking one's flat varyings.
void spread_flat_varyings(std::vector<ClipVertex>& corners, const Assembly& assembly);

/// A point's size is clamped to these, in pixels. NaN gives the least.
inline constexpr float kLeastPointSize = 1;
inline constexpr float kLargestPointSize = 16384;

/// A sprite's corner `i` has `PointU` = i % 2 and `PointV` = i / 2. These are its two triangles,
/// both clockwise.
inline constexpr std::array<std::array<int, 3>, 2> kSpriteTriangles{{{0, 1, 3}, {0, 3, 2}}};

ClipVertex sprite_corner(const ClipVertex& point, int corner, const Viewport& viewport);

/// With `Assembly::alpha_to_coverage`, a sample is kept where the clamped alpha is at least this.
constexpr float coverage_threshold(int sample, int samples) {
  return (static_cast<float>(sample) + 0.5F) / static_cast<float>(samples);
}

}  // namespace plumbline::detail
