#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <plumbline/scene.hpp>
#include <string>
#include <utility>

#include "scenes/toml/field.hpp"

namespace plumbline::detail {

/// The textures and meshes of one scene file. Each is made once, however many draws and scenes use
/// it.
class Assets {
 public:
  explicit Assets(std::filesystem::path folder) : folder_(std::move(folder)) {}

  Texture texture(const Field& field);
  std::shared_ptr<const Mesh> mesh(const Field& field, Convention convention, bool raw);

 private:
  using SharedMesh = std::shared_ptr<const Mesh>;

  /// The same for every spelling of one file's path.
  const std::filesystem::path& identity(const std::filesystem::path& path);
  SharedMesh mesh_file(const Field& field, std::optional<Convention> convention);

  std::filesystem::path folder_;
  std::map<std::string, std::filesystem::path> identities_;
  std::map<std::filesystem::path, Texture> textures_;
  std::map<std::pair<std::filesystem::path, std::optional<Convention>>, SharedMesh> mesh_files_;
  std::map<Convention, SharedMesh> quads_;
  std::map<std::pair<const toml::node*, Convention>, SharedMesh> inline_meshes_;
};

}  // namespace plumbline::detail
