#include "rasterizer/pixels/cube.hpp"

#include <cmath>

#include "rasterizer/pixels/color.hpp"

namespace plumbline::detail {

int cube_face(const std::array<float, 3>& direction) {
  const float x = std::fabs(direction[0]);
  const float y = std::fabs(direction[1]);
  const float z = std::fabs(direction[2]);
  const int axis = z >= x && z >= y ? 2 : y >= x ? 1 : 0;
  return 2 * axis + (direction[axis] < 0 ? 1 : 0);
}

std::array<float, 3> on_cube_face(int face, const std::array<float, 3>& vector) {
  std::array<float, 3> result{};
  for (int i = 0; i < 3; ++i) {
    const CubeAxis axis = kCubeAxes[face][i];
    result[i] = axis.sign < 0 ? -vector[axis.coordinate] : vector[axis.coordinate];
  }
  return result;
}

Rgba8 cube_texel(const TextureLevels& cube, int level, int face, int x, int y, ColorSpace space) {
  const int side = cube.width_at(level);
  const int inner_x = std::clamp(x, 0, side - 1);
  const int inner_y = std::clamp(y, 0, side - 1);
  if (x == inner_x && y == inner_y) return cube.layers[face][level].at(x, y);
  if (x != inner_x && y != inner_y) {
    return mean_of(std::array{cube_texel(cube, level, face, inner_x, inner_y, space),
                              cube_texel(cube, level, face, x, inner_y, space),
                              cube_texel(cube, level, face, inner_x, y, space)},
                   space);
  }
  // In half texels from the cube's centre. Folded round the edge, the texel lies one below it.
  const std::array<int, 3> on_face{2 * x + 1 - side, 2 * y + 1 - side, side - 1};
  std::array<float, 3> centre{};
  for (int i = 0; i < 3; ++i) {
    const CubeAxis axis = kCubeAxes[face][i];
    centre[axis.coordinate] = static_cast<float>(axis.sign * on_face[i]);
  }
  const int next = cube_face(centre);
  const std::array<float, 3> there = on_cube_face(next, centre);
  const auto index = [&](float offset) { return (static_cast<int>(offset) + side - 1) / 2; };
  return cube.layers[next][level].at(index(there[0]), index(there[1]));
}

}  // namespace plumbline::detail
