// Reading and writing scenes, meshes and images. Each function throws `Error` for bad input.
#pragma once

#include <filesystem>
#include <plumbline/image.hpp>
#include <plumbline/scene.hpp>
#include <string>
#include <vector>

namespace plumbline {

/// Reads a scene file. Each of `settings` is a "KEY=VALUE", as the command line's `--set` takes it.
Scene load_scene(const std::filesystem::path& path, const Catalog& catalog,
                 const std::vector<std::string>& settings = {});

/// Reads a PNG, JPEG, TGA or BMP file as 8 bits a channel.
Image load_image(const std::filesystem::path& path);

/// Writes an RGBA8 PNG that carries the arithmetic version, whole or not at all.
void save_png(const std::filesystem::path& path, const Image& image);

}  // namespace plumbline
