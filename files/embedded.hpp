#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace plumbline::detail {

/// A file that CMake's `plumbline_embed` compiled in.
struct EmbeddedFile {
  std::string_view name;  ///< its path below the room's folder
  std::string_view content;
};

inline std::optional<std::string_view> find_embedded(std::span<const EmbeddedFile> files,
                                                     std::string_view name) {
  for (const EmbeddedFile& file : files) {
    if (file.name == name) return file.content;
  }
  return std::nullopt;
}

}  // namespace plumbline::detail
