#include "rasterizer/geometry/assembly.hpp"

#include <algorithm>
#include <bit>

#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail {

Assembly::Assembly(const Scene& scene, const Draw& draw) {
  const bool is_opengl = scene.convention == Convention::OpenGl;
  const DrawState& state = draw.state;
  points = draw.mesh->points;
  remaps_depth = is_opengl;
  alpha_to_coverage = state.alpha_to_coverage && !(is_opengl && scene.image.samples == 1);
  modes = ShaderCode::of(draw.shader).varying_modes;
  if (points) return;
  const bool clockwise = state.front_face == FrontFace::ByConvention
                             ? !is_opengl
                             : state.front_face == FrontFace::Clockwise;
  const bool mirrors = ((draw.scale.x < 0) != (draw.scale.y < 0)) != (draw.scale.z < 0);
  front_is_clockwise = clockwise != (state.mirror_flips_faces && mirrors);
  provoking_corner = is_opengl ? 2 : 0;
  cull = state.cull;
  depth_offset = state.depth_offset;
}

void spread_flat_varyings(std::vector<ClipVertex>& corners, const Assembly& assembly) {
  for (std::uint64_t left = assembly.modes.flat; left != 0; left &= left - 1) {
    const int i = std::countr_zero(left);
    const float value = corners[assembly.provoking_corner].varyings[i];
    for (ClipVertex& corner : corners) corner.varyings[i] = value;
  }
}

ClipVertex sprite_corner(const ClipVertex& point, int corner, const Viewport& viewport) {
  const float size = point.point_size > kLeastPointSize
                         ? std::min(point.point_size, kLargestPointSize)
                         : kLeastPointSize;
  const float across = size / static_cast<float>(viewport.pixels.right) * point.clip[3];
  const float up = size / static_cast<float>(viewport.pixels.bottom) * point.clip[3];
  ClipVertex result = point;
  result.clip[0] += corner % 2 == 0 ? -across : across;
  result.clip[1] += corner / 2 == 0 ? up : -up;
  return result;
}

}  // namespace plumbline::detail
