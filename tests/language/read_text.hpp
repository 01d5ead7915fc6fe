// Reads shader text as a file of some kind, with or without the compiler.
#pragma once

#include <fmt/format.h>

#include <plumbline/files.hpp>
#include <plumbline/render.hpp>

#include "language/reading.hpp"
#include "tests/support/bad_input.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::test::reading {

using detail::language::PassSource;
using detail::language::ShaderRequest;
using detail::language::StageSource;
using Strings = std::vector<std::string>;

struct ReadText {
  /// Both stages come from `text`, unless the request names a file.
  ReadText(const std::string& name, const std::string& text, ShaderRequest request = {})
      : sources({}, {{name, text}}) {
    if (request.vertex.empty() && request.fragment.empty())
      request.vertex = request.fragment = name;
    shader = read_shader_file(sources, request);
  }

  const PassSource& pass(std::size_t index = 0) const { return shader.passes.at(index).source; }
  std::string warnings() const { return fmt::format("{}", fmt::join(pass().warnings, "\n")); }
  Strings drawn() const {
    Strings names;
    names.reserve(shader.passes.size());
    for (const auto& each : shader.passes) names.push_back(each.name);
    return names;
  }

  detail::language::Sources sources;
  detail::language::ReadShader shader;
};

/// What a stage has from the user's files, with a space between each two tokens.
inline std::string own_code(const std::optional<StageSource>& stage) {
  std::string text;
  if (!stage) return "(none)";
  for (const detail::language::Token& token : *stage->tokens) {
    if (use_site(token.location).file->is_library) continue;
    text.append(text.empty() ? "" : " ").append(token.text);
  }
  return text;
}

using Pixel = std::array<int, 4>;

/// The middle pixel of a quad that faces the camera, drawn over (0.2, 0.2, 0.2, 1) with the file.
/// Its vertices' colour is (1, 0.4, 0, 0.8). `keys` are more of the draw's.
inline Pixel middle_pixel(const std::string& name, const std::string& text,
                          const std::string& keys = "") {
  const TempDir folder;
  folder.write(name, text);
  const auto scene = folder.write("scene.toml", fmt::format(R"(
image = {{ size = [5, 5], clear = [0.2, 0.2, 0.2, 1] }}
camera = {{ position = [0, 0, -2], target = [0, 0, 0] }}
[[draw]]
shader = "{0}"
mesh.positions = [[-1, -1, 0], [1, -1, 0], [-1, 1, 0], [1, 1, 0]]
mesh.normals = [[0, 0, -1], [0, 0, -1], [0, 0, -1], [0, 0, -1]]
mesh.uv = [[0, 0], [1, 0], [0, 1], [1, 1]]
mesh.colors = [{1}, {1}, {1}, {1}]
mesh.triangles = [[0, 3, 1], [3, 0, 2]]
{2})",
                                                            name, "[1, 0.4, 0, 0.8]", keys));
  const Rgba8 pixel = render(load_scene(scene, Catalog{})).image.at(2, 2);
  return {pixel[0], pixel[1], pixel[2], pixel[3]};
}

}  // namespace plumbline::test::reading
