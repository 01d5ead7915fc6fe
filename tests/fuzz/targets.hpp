// What the fuzzers run, and tests/scenes runs again on corpus/. Each target returns the reader's
// error message, or "" if it took the input. Any other exception is a finding.
#pragma once

#include <algorithm>
#include <plumbline/catalog.hpp>
#include <plumbline/error.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "files/bytes.hpp"
#include "files/image/image_file.hpp"
#include "files/image/png_chunks.hpp"
#include "language/reading.hpp"
#include "scenes/mesh/mesh_file.hpp"
#include "scenes/scene_file.hpp"

namespace plumbline::test {

/// Files that an input names are looked for here, where there are none.
inline const std::filesystem::path kNowhere = "/nonexistent";

inline void insist(bool condition, const std::string& otherwise) {
  if (!condition) throw std::logic_error(otherwise);
}

template <class Read>
std::string refusal_of(const Read& read) {
  try {
    read();
    return "";
  } catch (const Error& error) {
    std::string message = error.what();
    insist(message.starts_with(kNowhere.string()), "the error names no file: " + message);
    return message;
  }
}

inline void insist_on_a_sound_mesh(const Mesh& mesh) {
  const std::size_t count = mesh.positions.size();
  for (const std::size_t size : {mesh.normals.size(), mesh.colors.size(), mesh.uv.size(),
                                 mesh.uv1.size(), mesh.tangents.size()}) {
    insist(size == 0 || size == count, "an attribute has the wrong length");
  }
  for (const auto& [name, values] : mesh.attributes) {
    insist(values.numbers.size() == values.size * count, "a named attribute has the wrong length");
  }
  for (const glm::uvec3& triangle : mesh.triangles) {
    if (std::max({triangle.x, triangle.y, triangle.z}) >= count) insist(false, "a bad index");
  }
}

/// Lines at the top that start with '!' are settings.
inline std::string try_scene(std::string_view input) {
  std::vector<std::string> settings;
  while (input.starts_with('!') && input.find('\n') != std::string_view::npos) {
    settings.emplace_back(input.substr(1, input.find('\n') - 1));
    input.remove_prefix(settings.back().size() + 2);
  }
  return refusal_of([&] {
    const detail::SceneFile file(kNowhere / "scene.toml", std::string(input), builtin_catalog());
    for (const Draw& draw : file.scene(settings).draws) insist_on_a_sound_mesh(*draw.mesh);
  });
}

inline std::string try_mesh(std::string_view input) {
  const bool gltf = input.starts_with('{') || input.starts_with("glTF");
  return refusal_of([&] {
    insist_on_a_sound_mesh(detail::decode_mesh(std::string(input),
                                               kNowhere / (gltf ? "mesh.gltf" : "mesh.obj"),
                                               {Convention::Unity})
                               .mesh);
  });
}

/// A fuzzer does not hit on a CRC by chance.
inline std::string with_right_crcs(std::string_view png) {
  std::string mended(detail::kPngSignature);
  png.remove_prefix(mended.size());
  while (png.size() >= 12 && detail::big_endian(png.substr(0, 4)) <= png.size() - 12) {
    const std::size_t length = detail::big_endian(png.substr(0, 4));
    mended += detail::png_chunk(png.substr(4, 4), png.substr(8, length));
    png.remove_prefix(length + 12);
  }
  return mended.append(png);
}

inline std::string try_image(std::string_view input) {
  const std::string bytes =
      input.starts_with(detail::kPngSignature) ? with_right_crcs(input) : std::string(input);
  return refusal_of([&] {
    const Image image = to_8_bits(detail::decode_image(bytes, (kNowhere / "image").string()));
    const Image again = detail::decode_image_8(detail::encode_png(image), "our own PNG");
    insist(again == image, "the image changed on its way through a PNG");
  });
}

/// An error may also lie in one of our own headers, whose names are in angle brackets.
template <class Read>
std::string shader_refusal_of(const Read& read) {
  try {
    read();
    return "";
  } catch (const Error& error) {
    std::string message = error.what();
    insist(message.find("input") != std::string::npos || message.starts_with('<'),
           "the error names no file: " + message);
    return message;
  }
}

/// The input may include itself, as "input".
inline std::string try_preprocessor(std::string_view input) {
  return shader_refusal_of([&] {
    detail::language::Sources sources({}, {{"input", std::string(input)}});
    detail::language::preprocess_text(sources, "<input>", "#include \"input\"");
    detail::language::plain_code_text("input", std::string(input));
  });
}

inline std::string try_shader_file(std::string_view input, const std::string& extension) {
  // A name in angle brackets has no folder, in which includes would be sought.
  const std::string name = "<input>" + extension;
  return shader_refusal_of([&] {
    const auto shader = detail::language::load_shader_file(
        {.vertex = name, .fragment = name, .texts = {{name, std::string(input)}}});
    insist(!shader.passes.empty(), "the shader has no pass");
  });
}

inline std::string try_hlsl(std::string_view input) { return try_shader_file(input, ".hlsl"); }
/// Both stages are in the one input, under #ifdef VERTEX and #ifdef FRAGMENT.
inline std::string try_glsl(std::string_view input) { return try_shader_file(input, ".glsl"); }
inline std::string try_effect(std::string_view input) { return try_shader_file(input, ".fx"); }
inline std::string try_shaderlab(std::string_view input) {
  return try_shader_file(input, ".shader");
}

}  // namespace plumbline::test
