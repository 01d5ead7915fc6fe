// Reading and writing scenes, meshes and images. Each function throws `Error` for bad input.
#pragma once

#include <filesystem>
#include <map>
#include <plumbline/image.hpp>
#include <plumbline/scene.hpp>
#include <string>
#include <vector>

namespace plumbline {

/// Reads a scene file. Each of `settings` is a "KEY=VALUE", as the command line's `--set` takes it.
/// A shader file stands for a scene that shows it.
Scene load_scene(const std::filesystem::path& path, const Catalog& catalog,
                 const std::vector<std::string>& settings = {});

/// Which variant of a shader file to load. Each is the key of that name in docs/scene-format.md.
struct ShaderOptions {
  std::filesystem::path fragment{};  ///< if that stage has a file of its own
  std::string technique{};
  std::string pass{};
  std::vector<std::string> keywords{};
  std::vector<std::filesystem::path> include_folders{};
  /// A uniform's name, and that of the built-in that feeds it: {"xCamPos", "eye"}.
  std::map<std::string, std::string> bindings{};
  ColorSpace color_space = ColorSpace::Gamma;  ///< of the scenes that will draw with it
};

/// Compiles a ShaderLab, effect, HLSL or GLSL file. Gives a shader for each of its passes, which
/// are to be drawn in this order.
std::vector<Shader> load_shader(const std::filesystem::path& path,
                                const ShaderOptions& options = {});

/// Reads a PNG, JPEG, TGA, BMP, PPM or PAM file as 8 bits a channel.
Image load_image(const std::filesystem::path& path);

/// Writes an RGBA8 PNG that carries the arithmetic version, whole or not at all.
void save_png(const std::filesystem::path& path, const Image& image);

}  // namespace plumbline
