// Small scenes that the verdict's tests share.
#pragma once

#include <catch2/catch.hpp>
#include <plumbline/catalog.hpp>
#include <plumbline/render.hpp>
#include <plumbline/verify.hpp>

#include "golden/report/describe.hpp"
#include "tests/support/blends.hpp"

namespace plumbline::test {

inline constexpr std::array kAllProfiles = {Profile::Portable, Profile::D3d11, Profile::Mobile};

/// 64 x 64 pixels, of which each is an eighth of a unit.
inline Scene flat_stage() {
  Scene scene;
  scene.image = {.width = 64, .height = 64, .clear = {0.1F, 0.1F, 0.2F, 1}};
  scene.camera = {.position = {0, 0, -5}, .ortho_height = 8};
  return scene;
}

inline Scene deep_stage() {
  Scene scene = flat_stage();
  scene.image.width = 80;
  scene.camera = {.position = {1.3F, 1.1F, -5}, .target = {0.1F, 0, 0}};
  return scene;
}

/// A square that faces the stages' cameras, with all that any shader of the catalog needs.
inline void add_card(Mesh& mesh, glm::vec3 centre, float side, float blue = 0) {
  const auto first = static_cast<unsigned>(mesh.positions.size());
  for (const glm::vec2 corner : {glm::vec2(0, 0), {1, 0}, {0, 1}, {1, 1}}) {
    mesh.positions.push_back(centre + glm::vec3(corner - 0.5F, 0) * side);
    mesh.colors.emplace_back(corner, blue, 1);
    mesh.uv.push_back(corner);
    mesh.uv1.emplace_back(side);
  }
  mesh.triangles.emplace_back(first, first + 3, first + 1);
  mesh.triangles.emplace_back(first + 3, first, first + 2);
}

inline Mesh card(glm::vec3 centre, float side) {
  Mesh mesh;
  add_card(mesh, centre, side);
  return mesh;
}

inline Draw plain_card(glm::vec3 centre, float side, std::vector<float> color) {
  Draw draw(builtin_catalog().at("unlit"), card(centre, side));
  draw.params["_Color"] = std::move(color);
  return draw;
}

/// Unlike itself under any flip or swap of channels.
inline Image lopsided_image(int side = 16) {
  Image image(side, side);
  const auto byte = [](int value) { return static_cast<std::uint8_t>(value); };
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      image.at(x, y) = {byte(40 + 200 * x / side), byte(30 + 180 * y / side),
                        byte((x / 3 + y / 5) % 2 * 150), byte(100 + 70 * (x + y) / side)};
    }
  }
  return image;
}

/// Puts the verdict's own words in the message if it fails.
inline void check_passes(const Scene& scene, const Image& image, Profile profile) {
  const VerifyOptions options = {.profile = profile};
  const Verdict verdict = verify(scene, image, options);
  const detail::Outcome outcome = detail::verdict_outcome(verdict, options);
  CAPTURE(outcome.summary, outcome.details);
  CHECK(verdict.pass);
}

inline void check_own_render_passes(const Scene& scene) {
  const Image image = render(scene).image;
  for (const Profile profile : kAllProfiles) check_passes(scene, image, profile);
}

}  // namespace plumbline::test
