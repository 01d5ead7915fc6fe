// Shows what a fragment functor computes, for tests with analytic answers.
#pragma once

#include "tests/rasterizer/stage.hpp"

namespace plumbline::test {

using Levels = std::vector<int>;

/// Gives the draw this fragment functor.
inline Draw& shaded_by(Draw& draw, const auto& fragment) {
  draw.shader = Shader({"probe"}, Passthrough{}, fragment);
  return draw;
}

/// A layer over the whole picture, with uv from (0, 0) at its top left to (1, 1).
inline Draw& add_probe(Scene& scene, const auto& fragment) {
  return shaded_by(add_layer(scene, glm::vec4(1)), fragment);
}

/// A colour whose bytes are this number.
template <class T>
Vec4<T> as_level(T number) {
  return Vec4<T>(number / 255);
}

inline Image grey_image(int width, const Levels& levels) {
  Image image(width, static_cast<int>(levels.size()) / width);
  for (std::size_t i = 0; i < levels.size(); ++i) image.pixels()[i] = grey(levels[i]);
  return image;
}

inline Levels reds_of(const Scene& scene) { return reds(picture_of(scene)); }

}  // namespace plumbline::test
