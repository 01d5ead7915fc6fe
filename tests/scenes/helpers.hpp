#pragma once

#include <catch2/catch.hpp>
#include <plumbline/catalog.hpp>
#include <plumbline/error.hpp>
#include <plumbline/files.hpp>
#include <string>
#include <vector>

#include "files/file_io.hpp"
#include "scenes/scene_file.hpp"
#include "tests/support/bad_input.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::test {

using Settings = std::vector<std::string>;
using Vec2s = std::vector<glm::vec2>;
using Vec3s = std::vector<glm::vec3>;
using Vec4s = std::vector<glm::vec4>;
using Triangles = std::vector<glm::uvec3>;

/// Lines 1 to 5 of most scenes here. What follows goes into the camera.
inline const std::string kHead =
    "[image]\nsize = [8, 4]\n[camera]\nposition = [0, 0, -5]\ntarget = [0, 0, 0]\n";
/// Lines 1 to 7. What follows goes into a draw, which still needs its mesh.
inline const std::string kDraw = kHead + "[[draw]]\nshader = \"unlit\"\n";
/// Lines 1 to 8.
inline const std::string kQuad = kDraw + "mesh = \"quad\"\n";

inline Scene scene_from(const std::string& text, const Settings& settings = {}) {
  return detail::SceneFile("s.toml", text, builtin_catalog()).scene(settings);
}

inline std::string scene_error(const std::string& text, const Settings& settings = {}) {
  return error_from([&] { scene_from(text, settings); });
}

inline bool same_mesh(const Mesh& a, const Mesh& b) {
  return a.positions == b.positions && a.normals == b.normals && a.colors == b.colors &&
         a.uv == b.uv && a.uv1 == b.uv1 && a.triangles == b.triangles;
}

}  // namespace plumbline::test
