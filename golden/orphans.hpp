// Goldens whose scene is gone.
#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "golden/picture_folder.hpp"

namespace plumbline::detail {

/// The goldens that the folder has now, without the pictures that failures leave.
PictureFolder golden_folder(const std::filesystem::path& goldens);

/// Those that belong to none of `scenes`, which are sorted by name, nor to a scene near them.
std::vector<std::filesystem::path> orphaned_goldens(std::span<const NamedFile> scenes,
                                                    const std::filesystem::path& goldens);

/// Throws `Error` if a picture in the folder could be a scene's texture.
void require_goldens_apart(std::span<const std::string> scene_paths,
                           const std::filesystem::path& goldens);

/// Also removes the folders below `goldens` that this empties. Leaves a file that is reached
/// through a link to a folder elsewhere, and returns false. Throws `WriteError`.
bool remove_orphan(const std::filesystem::path& orphan, const std::filesystem::path& goldens);

}  // namespace plumbline::detail
