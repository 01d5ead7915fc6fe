// Pictures that a GPU drew, as files.
#pragma once

#include <filesystem>
#include <optional>
#include <plumbline/scene.hpp>
#include <span>
#include <string>
#include <vector>

#include "golden/suite.hpp"

namespace plumbline::detail {

struct CapturedImage {
  Image image;  ///< 16 bits are rounded to 8
  bool has_alpha;
};

/// Throws `Error` for a file that cannot be read, and for a JPEG, which no GPU's picture survives.
CapturedImage read_capture(const std::filesystem::path& path);

struct PairedCaptures {
  std::vector<std::vector<NamedFile>> of_scene;  ///< for each scene
  std::vector<NamedFile> orphans;
};

/// The capture "NAME" or "NAME.ANYTHING" belongs to the scene with the longest such NAME.
PairedCaptures pair_captures(std::span<const NamedFile> scenes,
                             std::span<const NamedFile> captures);

}  // namespace plumbline::detail
