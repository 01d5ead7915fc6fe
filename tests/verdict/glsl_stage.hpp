// A wall, and a card before it with a shader from GLSL text.
#pragma once

#include <functional>
#include <string>

#include "tests/language/compiled.hpp"
#include "tests/support/bad_input.hpp"
#include "tests/verdict/stage.hpp"

namespace plumbline::test {

struct GlslCard {
  std::string fragment;  ///< statements that set `result`; their first line is line 3
  std::string globals{};
  std::string vertex{};  ///< statements that may move `p`, and set further outputs
  std::string vertex_globals{};
  std::function<void(Scene&, Draw&)> set_up{};

  Scene scene() const {
    const std::string vertex_text =
        "#version 450\nin vec3 position; in vec2 uv; out vec2 at; uniform mat4 model, view, "
        "projection; " +
        vertex_globals + " void main() { vec3 p = position; at = uv;\n" + vertex +
        "\ngl_Position = projection * view * model * vec4(p, 1); }";
    const std::string fragment_text = "#version 450\nin vec2 at; out vec4 result; " + globals +
                                      " void main() {\n" + fragment + "\n}";
    Scene scene = deep_stage();
    scene.camera.far = 20;
    Draw wall = plain_card({0, 0, 0}, 9, {0.7F, 0.7F, 0.7F, 1});
    wall.name = "wall";
    wall.position.z = 1;
    wall.rotation.y = 15;
    wall.state.cull = Cull::Off;
    Draw front(compiled::pass_from("card.vert", vertex_text, "card.frag", fragment_text).shader,
               card({0, 0, 0}, 4));
    front.name = "card";
    front.state.cull = Cull::Off;
    wall.texture = front.texture = Texture(lopsided_image());
    scene.draws = {wall, front};
    if (set_up) set_up(scene, scene.draws[1]);
    return scene;
  }

  /// With a mistake in whichever text has `from`.
  GlslCard with(std::string_view from, std::string_view to) const {
    GlslCard changed = *this;
    for (std::string* text : {&changed.vertex, &changed.globals}) {
      if (text->find(from) == std::string::npos) continue;
      *text = replaced(*text, from, to);
      if (text == &changed.vertex) return changed;
      if (vertex_globals.find(from) != std::string::npos) {
        changed.vertex_globals = replaced(vertex_globals, from, to);
      }
      return changed;
    }
    changed.fragment = replaced(fragment, from, to);
    return changed;
  }
};

/// Our picture of `right` passes in every profile, within ranges that are mostly narrow.
inline void check_is_judged(const Scene& right) {
  check_own_render_passes(right);
  const Verdict::Sharpness sharpness = verify(right, render(right).image).sharpness;
  CHECK(sharpness.median_width <= 6);
  CHECK(sharpness.wide_pixels * 8 < sharpness.drawn_pixels);
}

inline void check_tells_apart(const Scene& right, const Scene& wrong) {
  check_is_judged(right);
  CHECK(verify(right, render(wrong).image).failing_pixels > 10);
}

inline void check_catches(const GlslCard& card, std::string_view from, std::string_view to) {
  CAPTURE(card.fragment, from, to);
  check_tells_apart(card.scene(), card.with(from, to).scene());
}

inline void check_catches(const GlslCard& card, const std::function<void(Draw&)>& spoil) {
  CAPTURE(card.fragment);
  const Scene right = card.scene();
  Scene wrong = right;
  spoil(wrong.draws.back());
  check_tells_apart(right, wrong);
}

inline TextureBinding image_binding(Texture texture, SamplerState sampler = {}) {
  return {.texture = std::move(texture), .sampler = sampler};
}

/// A smooth ramp, which differs from one `tint` to another.
inline Image ramp_image(int side, int tint) {
  Image image(side, side);
  const auto byte = [](int value) { return static_cast<std::uint8_t>(value % 256); };
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      image.at(x, y) = {byte(20 + 120 * x / side), byte(20 + 120 * y / side), byte(41 * tint), 255};
    }
  }
  return image;
}

}  // namespace plumbline::test
