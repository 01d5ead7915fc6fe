// OBJ, glTF and GLB files, brought into a scene's convention.
#pragma once

#include <compare>
#include <filesystem>
#include <optional>
#include <plumbline/scene.hpp>
#include <string>
#include <vector>

namespace plumbline::detail {

/// Of uv, and of colours.
inline constexpr int kMaxAttributeSets = 16;

/// An option that is set, to whatever value, ends the warning that names it.
struct MeshOptions {
  std::optional<Convention> convention{};  ///< without one, the numbers stand as they are
  std::optional<int> color_set{};
  std::optional<float> color_max{};  ///< the number that stands for 1
  /// glTF's KHR_texture_transform. If unset, it is applied only to quantized uv.
  std::optional<bool> texture_transform{};

  auto operator<=>(const MeshOptions&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct MeshFile {
  Mesh mesh;
  /// What the file holds that would change the picture, and is not used. Each starts with the path.
  std::vector<std::string> warnings;
};

/// Throws `Error`, which starts with the path.
MeshFile read_mesh_file(const std::filesystem::path& path, const MeshOptions& options);

/// The same, with `bytes` as the content of `path`.
MeshFile decode_mesh(std::string bytes, const std::filesystem::path& path,
                     const MeshOptions& options);

}  // namespace plumbline::detail
