// Pictures that a GPU drew, as files.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <plumbline/scene.hpp>
#include <span>
#include <string>
#include <vector>

#include "golden/picture_folder.hpp"

namespace plumbline::detail {

struct CapturedImage {
  Image image;  ///< 16 bits are rounded to 8
  bool has_alpha;
};

/// Throws `Error` for a file that cannot be read, and for a JPEG, which no GPU's picture survives.
CapturedImage read_capture(const std::filesystem::path& path);

/// The part of the scene's size whose top left corner is `corner`. None if it reaches outside.
std::optional<Image> crop_capture(const Image& capture, const Target& target,
                                  std::array<int, 2> corner);

/// The images in any format that can be read, sorted by name.
std::vector<NamedFile> captures_in(const std::filesystem::path& folder);

/// Each "NAME" and "NAME.ANYTHING" counts as a picture NAME.
PictureFolder capture_folder(const std::filesystem::path& folder,
                             std::span<const NamedFile> captures);

struct PairedCaptures {
  std::vector<std::vector<NamedFile>> of_scene;  ///< for each scene
  std::vector<NamedFile> orphans;
};

/// The capture "NAME" or "NAME.ANYTHING" belongs to the scene with the longest such NAME. A JPEG is
/// taken for a preview, unless the scene has nothing else.
PairedCaptures pair_captures(std::span<const NamedFile> scenes,
                             std::span<const NamedFile> captures);

}  // namespace plumbline::detail
