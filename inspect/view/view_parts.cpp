#include "inspect/view/view_parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <plumbline/render.hpp>

#include "inspect/projection.hpp"
#include "rasterizer/plain/shading.hpp"

namespace plumbline::detail {
namespace {

constexpr Rgba8 kFrontEdge{90, 220, 255, 255};
constexpr Rgba8 kBackEdge{255, 180, 70, 255};
constexpr Rgba8 kCulledEdge{125, 125, 135, 255};

/// From pixel to pixel. The ends may lie outside the picture.
void draw_line(Image& picture, glm::ivec2 from, glm::ivec2 to, Rgba8 color) {
  const glm::ivec2 size(picture.width(), picture.height());
  const int major = std::abs(to.x - from.x) >= std::abs(to.y - from.y) ? 0 : 1;
  const int minor = 1 - major;
  if (from[major] > to[major]) std::swap(from, to);
  const double slope =
      static_cast<double>(to[minor] - from[minor]) / std::max(to[major] - from[major], 1);
  glm::ivec2 at{};
  for (at[major] = std::max(from[major], 0); at[major] <= std::min(to[major], size[major] - 1);
       ++at[major]) {
    at[minor] = from[minor] + static_cast<int>(std::lround(slope * (at[major] - from[major])));
    if (at[minor] >= 0 && at[minor] < size[minor]) picture.at(at.x, at.y) = color;
  }
}

/// A triangle's corners, or a sprite's, in order round it.
std::vector<ClipVertex> shaded_polygon(PlainShading& shading, const Mesh& mesh,
                                       std::size_t primitive, int instance,
                                       const Assembly& assembly, const Viewport& viewport) {
  const auto shaded = [&](std::size_t index) {
    ClipVertex vertex = shading.shade_vertex(index, instance);
    remap_depth(vertex, assembly);
    return vertex;
  };
  std::vector<ClipVertex> polygon;
  if (mesh.points) {
    const ClipVertex point = shaded(primitive);
    for (const int corner : {0, 1, 3, 2}) polygon.push_back(sprite_corner(point, corner, viewport));
  } else {
    for (int i = 0; i < 3; ++i) polygon.push_back(shaded(mesh.triangles[primitive][i]));
  }
  return polygon;
}

/// The corners on the screen of what clipping leaves of it.
std::vector<ScreenPoint> clipped_outline(std::vector<ClipVertex> polygon,
                                         const Viewport& viewport) {
  if (!std::ranges::all_of(polygon, has_finite_position)) return {};
  clip_polygon(polygon, 0, viewport);
  std::vector<ScreenPoint> outline;
  for (const ClipVertex& vertex : polygon) {
    if (!has_finite_position(vertex) || vertex.clip[3] < kLeastW) return {};
    outline.push_back(snap(vertex.clip, viewport));
  }
  return outline;
}

bool runs_clockwise(std::span<const ScreenPoint> outline) {
  std::int64_t area = 0;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const ScreenPoint next = outline[(i + 1) % outline.size()];
    area += std::int64_t{outline[i].x} * next.y - std::int64_t{next.x} * outline[i].y;
  }
  return area > 0;
}

/// Draws the culled triangles, or the others.
void draw_edges(const Scene& scene, const Draw& draw, bool culled, Image& picture) {
  const Assembly assembly(scene, draw);
  if (culled && assembly.cull == Cull::Off) return;
  const Viewport viewport(scene.image);
  const auto pixel = [](ScreenPoint point) {
    return glm::ivec2(point.x >> kSubpixelBits, point.y >> kSubpixelBits);
  };
  PlainShading shading(scene, draw);
  const std::size_t count = primitive_count(*draw.mesh);
  for (std::size_t index = 0; index < count * draw.instances; ++index) {
    const std::vector<ScreenPoint> outline =
        clipped_outline(shaded_polygon(shading, *draw.mesh, index % count,
                                       static_cast<int>(index / count), assembly, viewport),
                        viewport);
    const bool front = assembly.points || runs_clockwise(outline) == assembly.front_is_clockwise;
    if (culled != (assembly.cull == (front ? Cull::Front : Cull::Back))) continue;
    const Rgba8 facing = front ? kFrontEdge : kBackEdge;
    for (std::size_t i = 0; i < outline.size(); ++i) {
      draw_line(picture, pixel(outline[i]), pixel(outline[(i + 1) % outline.size()]),
                culled ? kCulledEdge : facing);
    }
  }
}

void draw_cross(Image& picture, const glm::vec3& at) {
  constexpr int kArm = 4;
  if (!(at.x >= 0 && at.y >= 0 && at.x < kMaxImageSide && at.y < kMaxImageSide)) return;
  for (const glm::ivec2 arm : {glm::ivec2(kArm, kArm), glm::ivec2(kArm, -kArm)}) {
    draw_line(picture, glm::ivec2(at) - arm, glm::ivec2(at) + arm, kNanColor);
  }
}

}  // namespace

void dim(Image& picture) {
  for (Rgba8& pixel : picture.pixels()) {
    const auto grey = static_cast<std::uint8_t>((pixel[0] + 2 * pixel[1] + pixel[2]) / 16);
    pixel = {grey, grey, grey, 255};
  }
}

void mark_lost_vertices(const Scene& scene, Image& picture, Legend& legend) {
  const Projection projection(scene);
  std::size_t count = 0;
  for (const Draw& draw : scene.draws) {
    PlainShading shading(scene, draw);
    const std::vector<glm::vec3>& positions = draw.mesh->positions;
    for (std::size_t index = 0; index < positions.size() * draw.instances; ++index) {
      const std::size_t i = index % positions.size();
      if (has_finite_position(shading.shade_vertex(i, index / positions.size()))) continue;
      ++count;
      const glm::dvec4 clip =
          projection.clip_of(unshaded_position(shading.uniforms(), positions[i]));
      if (const auto at = pixel_position(clip, scene.image)) draw_cross(picture, *at);
    }
  }
  if (count == 0) return;
  legend.keys.push_back(
      {kNanColor, fmt::format("x: NaN vertex ({}), where the mesh has it", count)});
}

Image wireframe_view(const Scene& scene) {
  Image picture = render(scene).image;
  dim(picture);
  for (const bool culled : {true, false}) {
    for (const Draw& draw : scene.draws) draw_edges(scene, draw, culled, picture);
  }
  Legend legend{"wireframe"};
  legend.keys = {{kFrontEdge, "front"}, {kBackEdge, "back"}, {kCulledEdge, "culled"}};
  mark_lost_vertices(scene, picture, legend);
  return with_legend(picture, legend);
}

}  // namespace plumbline::detail
