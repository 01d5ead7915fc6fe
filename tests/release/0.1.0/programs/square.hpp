#pragma once

#include <plumbline/scene.hpp>

namespace pinned {

/// An 8 x 8 picture, whose middle 4 x 4 pixels are the draw "square".
inline plumbline::Scene square_scene(const plumbline::Shader& shader) {
  plumbline::Draw draw(
      shader, plumbline::Mesh{.positions = {{-1, -1, 0}, {1, -1, 0}, {-1, 1, 0}, {1, 1, 0}},
                              .uv = {{0, 0}, {1, 0}, {0, 1}, {1, 1}},
                              .triangles = {{0, 3, 1}, {3, 0, 2}}});
  draw.name = "square";
  return {.image = {.width = 8, .height = 8},
          .camera = {.position = {0, 0, -5}, .ortho_height = 4, .near = 1, .far = 9},
          .draws = {draw}};
}

}  // namespace pinned
