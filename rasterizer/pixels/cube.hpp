// Which face of a cube a direction meets, and where: the table of Vulkan's "Cube Map Face
// Selection".
#pragma once

#include <array>

#include "rasterizer/pixels/texture_levels.hpp"

namespace plumbline::detail {

/// Which of a direction's coordinates one of a face's is, and its sign.
struct CubeAxis {
  int coordinate;
  int sign;
};

/// For each face: the axis along its rows, that down its columns, and the one that points at it.
inline constexpr std::array<std::array<CubeAxis, 3>, 6> kCubeAxes{{{{{2, -1}, {1, -1}, {0, 1}}},
                                                                   {{{2, 1}, {1, -1}, {0, -1}}},
                                                                   {{{0, 1}, {2, 1}, {1, 1}}},
                                                                   {{{0, 1}, {2, -1}, {1, -1}}},
                                                                   {{{0, 1}, {1, -1}, {2, 1}}},
                                                                   {{{0, -1}, {1, -1}, {2, -1}}}}};

/// Of equally long coordinates, z wins over y, and y over x.
int cube_face(const std::array<float, 3>& direction);

/// A vector along the axes of `kCubeAxes[face]`.
std::array<float, 3> on_cube_face(int face, const std::array<float, 3>& vector);

/// `x` and `y` are from -1 to the side. Past an edge lies the next face, and past a corner the mean
/// of the three texels that meet there.
Rgba8 cube_texel(const TextureLevels& cube, int level, int face, int x, int y, ColorSpace space);

}  // namespace plumbline::detail
