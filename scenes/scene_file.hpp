#pragma once

#include <filesystem>
#include <memory>
#include <plumbline/scene.hpp>
#include <string>
#include <vector>

namespace plumbline::detail {

/// A scene file, parsed once, from which scenes with different settings are made cheaply: they
/// share its textures, its compiled shader files and every mesh that their settings leave alone.
class SceneFile {
 public:
  /// Throws `Error` if the file cannot be read or is not TOML. A shader file stands for a scene
  /// that shows it.
  SceneFile(const std::filesystem::path& path, Catalog catalog);
  /// Takes `bytes` as the content of `path`, which need not exist.
  SceneFile(const std::filesystem::path& path, std::string bytes, Catalog catalog);
  SceneFile(SceneFile&&) noexcept;
  SceneFile& operator=(SceneFile&&) noexcept;
  ~SceneFile();

  /// Applies each "KEY=VALUE" in order, for this scene only; those of `time` also reach the scenes
  /// that are its textures. Throws `Error` if the result is not a valid scene. Several threads may
  /// call it at once.
  Scene scene(const std::vector<std::string>& settings = {}) const;

 private:
  struct Content;
  std::unique_ptr<Content> content_;
};

}  // namespace plumbline::detail
