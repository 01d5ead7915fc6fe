#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <plumbline/scene.hpp>
#include <string>
#include <utility>
#include <vector>

#include "scenes/draw/patterns.hpp"
#include "scenes/mesh/mesh_file.hpp"
#include "scenes/toml/field.hpp"

namespace plumbline::detail {

/// The same for every spelling of one file's path.
std::filesystem::path file_identity(const std::filesystem::path& path);

/// The textures and meshes of one scene file. Each is made once, however many draws and scenes use
/// it.
class Assets {
 public:
  explicit Assets(std::filesystem::path folder) : folder_(std::move(folder)) {}

  const std::filesystem::path& folder() const { return folder_; }
  /// The file that this field names.
  std::filesystem::path path(const Field& field) const;

  Texture texture(const Field& file);
  /// Each of `levels` is a file, or a list with a file for each layer.
  Texture texture(TextureShape shape, const std::vector<Field>& levels);
  Texture pattern(Pattern pattern, TextureShape shape);

  std::shared_ptr<const Mesh> mesh(const Field& draw, Convention convention);
  /// Null if the draw has none.
  std::shared_ptr<const NamedAttributes> instance_attributes(const Field& draw, int instances);

  /// What was found in the files that were asked for since the last call, read then or earlier.
  std::vector<std::string> take_warnings() { return std::exchange(warnings_, {}); }

 private:
  template <class Asset>
  struct Loaded {
    Asset asset;
    std::vector<std::string> warnings{};
  };
  using SharedMesh = std::shared_ptr<const Mesh>;
  using Files = std::vector<std::vector<std::filesystem::path>>;

  const std::filesystem::path& identity(const std::filesystem::path& path);
  template <class Asset>
  Asset use(const Loaded<Asset>& loaded);
  SharedMesh mesh_file(const Field& field, const MeshOptions& options);

  std::filesystem::path folder_;
  std::vector<std::string> warnings_;
  std::map<std::string, std::filesystem::path> identities_;
  std::map<std::filesystem::path, Loaded<Texture>> textures_;
  std::map<std::pair<TextureShape, Files>, Texture> layered_textures_;
  std::map<std::pair<Pattern, TextureShape>, Texture> patterns_;
  std::map<std::pair<std::filesystem::path, MeshOptions>, Loaded<SharedMesh>> mesh_files_;
  std::map<Convention, SharedMesh> quads_;
  std::map<std::pair<const toml::node*, Convention>, SharedMesh> inline_meshes_;
  std::map<std::pair<const toml::node*, int>, std::shared_ptr<const NamedAttributes>> instances_;
};

}  // namespace plumbline::detail
