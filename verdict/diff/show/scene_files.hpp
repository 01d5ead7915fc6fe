// A showing as files.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "verdict/diff/show/staging.hpp"

namespace plumbline::detail::diff {

/// The bytes of each: the original's scene at `path`, its textures beside it, and the same scene
/// under the port's names at `port_scene_path`, if the port has both stages.
std::map<std::filesystem::path, std::string> scene_files(const Findings& findings,
                                                         const Showing& showing,
                                                         const std::filesystem::path& path);

/// "found.toml" gives "found.port.toml".
std::filesystem::path port_scene_path(std::filesystem::path path);

}  // namespace plumbline::detail::diff
