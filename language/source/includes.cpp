// Where an #include is sought: the members of `Sources` that search.
#include <fmt/core.h>

#include <algorithm>

#include "files/text.hpp"
#include "language/source/sources.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language {
namespace {

namespace fs = std::filesystem;

std::string_view last_part_of(std::string_view path) { return path.substr(path.rfind('/') + 1); }

/// Of several with the file name of `path`, the one with most folders that `path` mentions.
const EmbeddedFile* embedded_named(std::span<const EmbeddedFile> files, std::string_view path) {
  const EmbeddedFile* best = nullptr;
  int best_score = -1;
  for (const EmbeddedFile& file : files) {
    if (!equal_ignoring_case(last_part_of(file.name), last_part_of(path))) continue;
    int score = 0;
    for (const fs::path& folder : fs::path(file.name).parent_path()) {
      score += path.find(folder.string()) != std::string_view::npos ? 1 : 0;
    }
    if (score > best_score) {
      best = &file;
      best_score = score;
    }
  }
  return best;
}

/// Finds a file as Windows and macOS would, whatever the letter case of `path`.
std::optional<fs::path> file_in_any_case(fs::path folder, const fs::path& path) {
  std::error_code error;
  for (const fs::path& part : path) {
    if (fs::exists(folder / part, error)) {
      folder /= part;
      continue;
    }
    std::optional<fs::path> match;
    for (fs::directory_iterator entry(folder.empty() ? "." : folder, error);
         !error && entry != fs::directory_iterator(); entry.increment(error)) {
      const fs::path name = entry->path().filename();
      if (equal_ignoring_case(name.native(), part.native()) && (!match || name < *match)) {
        match = name;
      }
    }
    if (!match) return std::nullopt;
    folder /= *match;
  }
  if (fs::is_directory(folder, error)) return std::nullopt;
  // Dropping "link/.." would lead elsewhere.
  return fs::equivalent(folder, folder.lexically_normal(), error) ? folder.lexically_normal()
                                                                  : folder;
}

/// Unity reads "Assets/..." from the project's root, and "Packages/NAME/..." from a package's.
std::optional<fs::path> file_in_unity_project(const fs::path& folder, const std::string& path) {
  const std::size_t name_end = path.find('/', path.find('/') + 1);
  const bool is_in_package = path.starts_with("Packages/") && name_end != std::string::npos;
  std::error_code error;
  for (fs::path root = fs::absolute(folder / ".", error).lexically_normal().parent_path();
       root.has_relative_path(); root = root.parent_path()) {
    std::optional<fs::path> found = file_in_any_case(root, path);
    if (!found && is_in_package && !path.starts_with("Packages/com.unity.") &&
        fs::exists(root / "package.json", error)) {
      found = file_in_any_case(root, path.substr(name_end + 1));
    }
    if (found) return folder.is_absolute() ? *found : fs::proximate(*found, error);
  }
  return std::nullopt;
}

bool is_on_disk(const Inclusion& file) { return !file.source->name.starts_with('<'); }

bool is_unity_package(std::string_view path) {
  return path.find("com.unity.") != std::string_view::npos;
}

/// Packages have files with names as common as Common.hlsl, so a user's missing file of such a name
/// must not be taken for one of theirs.
bool may_be_in_library(std::string_view path) {
  return !path.ends_with(".hlsl") || is_unity_package(path) ||
         path.find("ShaderLibrary/") != std::string_view::npos ||
         path.find("PostProcessing/") != std::string_view::npos;
}

bool bears_unity_notice(std::string_view text) {
  return text.substr(0, 200).find("Unity built-in shader source") != std::string_view::npos;
}

}  // namespace

std::optional<fs::path> Sources::find_on_disk(const std::string& path, const Location& at) {
  std::vector<fs::path> folders;
  for (const Inclusion* file = at.file; file != nullptr; file = file->included_at.file) {
    const fs::path folder = fs::path(file->source->name).parent_path();
    if (is_on_disk(*file) && (folders.empty() || folders.back() != folder)) {
      folders.push_back(folder);
    }
  }
  const std::optional<fs::path> home =
      folders.empty() ? std::nullopt : std::optional(folders.front());
  folders.insert(folders.end(), include_folders_.begin(), include_folders_.end());
  for (const fs::path& folder : folders) {
    if (auto found = file_in_any_case(folder, path)) return found;
  }
  if (!home || !(path.starts_with("Assets/") || path.starts_with("Packages/"))) return std::nullopt;
  if (auto found = file_in_unity_project(*home, path)) return found;
  if (is_unity_package(path)) return std::nullopt;

  // The shader and its includes may have been copied out of their project.
  for (std::size_t slash = path.find('/'); slash != std::string::npos;
       slash = path.find('/', slash + 1)) {
    const fs::path rest = fs::path(path.substr(slash + 1)).relative_path();
    for (const fs::path& folder : folders) {
      if (auto found = file_in_any_case(folder, rest)) {
        warn(at, fmt::format("no Unity project above this file has '{}'; '{}' is read instead",
                             printable(path), found->string()));
        return found;
      }
    }
  }
  return std::nullopt;
}

const Inclusion* Sources::open_library(std::string_view name) {
  const EmbeddedFile* file = embedded_named(library_files(), name);
  return file == nullptr ? nullptr : open_embedded(*file, {}, true);
}

const Inclusion* Sources::open_include(std::string_view written, const Location& at) {
  constexpr std::size_t kLongestPath = 512;
  if (written.empty() || written.size() > kLongestPath ||
      written.find('\0') != std::string_view::npos) {
    fail(at, fmt::format("'{}' is not the name of a file", printable(written)));
  }
  std::string path(written);
  std::replace(path.begin(), path.end(), '\\', '/');
  if (path.starts_with("/Assets/") || path.starts_with("/Packages/")) path.erase(0, 1);
  const bool is_chunk = path.find_first_of("./") == std::string::npos;  // three.js's <common>
  const EmbeddedFile* ours = at.file->is_library || may_be_in_library(path)
                                 ? embedded_named(library_files(), is_chunk ? path + ".glsl" : path)
                                 : nullptr;
  const EmbeddedFile* shipped = embedded_named(shipped_port_files(), path);
  if (ours != nullptr && (at.file->is_library || is_unity_package(path))) {
    return open_embedded(*ours, at, true);
  }
  if (shipped != nullptr && at.file->source->name.starts_with("<shipped>/")) {
    return open_embedded(*shipped, at, false);
  }
  if (const std::optional<fs::path> found = find_on_disk(path, at)) {
    const Inclusion* file = open(*found, at);
    // Unity's own headers need its compiler, and declare again what ours have declared.
    if (ours == nullptr || !bears_unity_notice(file->source->text)) return file;
    warn(at, fmt::format("'{}' is a copy of Unity's header; Plumbline's is read instead",
                         found->string()));
  }
  if (given_texts_.contains(path)) return open(path, at);
  if (ours != nullptr) return open_embedded(*ours, at, true);
  if (shipped != nullptr) return open_embedded(*shipped, at, false);
  // Engines often name includes from the root of their shaders' folder.
  constexpr int kLevelsUp = 3;
  fs::path above = fs::path(at.file->source->name).parent_path();
  for (int level = 0; level < kLevelsUp && is_on_disk(*at.file); ++level) {
    above /= "..";
    if (const std::optional<fs::path> found = file_in_any_case(above, path)) {
      if (path.find('/') == std::string::npos) {
        warn(at, fmt::format("'{}' is not beside this file; '{}' is read", printable(path),
                             found->string()));
      }
      return open(*found, at);
    }
  }
  if (is_unity_package(path)) {
    fail(at, fmt::format("'{}' of Unity's packages is not supported: Plumbline has the headers for "
                         "unlit work. Copy what the shader needs of it into a file of your own",
                         printable(last_part_of(path))));
  }
  fail(at, fmt::format("cannot find the include '{}': it is not beside this file, nor among the "
                       "engines' headers that Plumbline has",
                       printable(path)));
}

}  // namespace plumbline::detail::language
