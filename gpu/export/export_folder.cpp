#include "gpu/export/export_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <plumbline/error.hpp>
#include <random>

#include "files/file_io.hpp"
#include "files/text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::ports {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kDraftPrefix = ".plumbline-export-";

/// Whether an export may have written a file of this name. In the list, # stands for a number.
bool is_in_layout(std::string_view name) {
  constexpr auto kLayout =
      word_list("reference.png", "range-low.png", "range-high.png", "mesh-#.vertices.bin",
                "mesh-#.indices.bin", "texture-#.level-#.png", "texture-#.level-#.rgba",
                "draw-#.expected.bin", "draw-#.low.bin", "draw-#.high.bin", "shader-#.vert",
                "shader-#.frag", "shader-#.hlsl", "shader-#.generated.vert",
                "shader-#.generated.frag", "texture-#.level-#.depth", "draw-#.attribute-#.bin",
                "draw-#.buffer-#.bin", "draw-#.slots.bin", "draw-#.size-expected.bin",
                "draw-#.size-low.bin", "draw-#.size-high.bin");
  std::string pattern;
  for (const char letter : name) {
    if (letter == '#') return false;
    if (!is_digit(letter) || !pattern.ends_with('#')) pattern += is_digit(letter) ? '#' : letter;
  }
  return std::ranges::count(kLayout, pattern) > 0;
}

bool is_draft(const fs::directory_entry& entry) {
  return entry.path().filename().string().starts_with(kDraftPrefix);
}

bool has_manifest(const fs::path& folder) {
  if (!fs::is_regular_file(folder / kManifestName)) return false;
  std::string start(256, ' ');
  std::ifstream(folder / kManifestName).read(start.data(), std::ssize(start));
  std::erase_if(start, [](char letter) { return letter <= ' '; });
  return start.starts_with(fmt::format(R"({{"format":"{}")", kExportFormat));
}

void require_replaceable(const fs::path& folder) {
  if (!fs::is_directory(folder)) throw Error(folder.string() + ": is not a folder");
  const std::vector<fs::directory_entry> entries(fs::directory_iterator(folder), {});
  // A kill in the middle of `replace_files` leaves the manifest in the draft.
  const bool interrupted =
      !fs::exists(folder / kManifestName) && std::ranges::any_of(entries, [](const auto& entry) {
        return is_draft(entry) && has_manifest(entry.path());
      });
  if (!has_manifest(folder) && !interrupted && !std::ranges::all_of(entries, is_draft)) {
    throw Error(folder.string() + ": holds files and is not an export; name a new or empty folder");
  }
  for (const fs::directory_entry& entry : entries) {
    if (is_in_layout(entry.path().filename().string()) && entry.is_directory()) {
      throw Error(entry.path().string() + ": is a folder, where an export keeps a file");
    }
  }
}

/// The nearest folder above that exists, and so is on the same file system.
fs::path existing_ancestor(const fs::path& path) {
  fs::path folder = fs::absolute(path).parent_path();
  while (!fs::exists(folder)) folder = folder.parent_path();
  return folder;
}

[[noreturn]] void cannot_export(const fs::path& folder, const fs::filesystem_error& failure) {
  throw WriteError(fmt::format("{}: cannot write: {}", folder.string(), failure.code().message()));
}

}  // namespace

ExportFolder::ExportFolder(fs::path destination) : destination_(std::move(destination)) {
  try {
    // Settles "new/." and "new/..", so that the folder looked at is the folder written.
    const fs::path settled = fs::weakly_canonical(fs::absolute(destination_));
    existed_ = fs::exists(fs::symlink_status(settled));
    if (!fs::exists(destination_)) {
      destination_ = settled.has_filename() ? settled : settled.parent_path();
    }
    if (existed_) require_replaceable(destination_);
    // An existing folder is kept, for it may be a mount point or a shell's current folder.
    draft_ = (existed_ ? destination_ : existing_ancestor(destination_)) /
             fmt::format("{}{:x}", kDraftPrefix, std::random_device()());
    fs::create_directory(draft_);
  } catch (const fs::filesystem_error& failure) {
    cannot_export(destination_, failure);
  }
}

ExportFolder::~ExportFolder() {
  std::error_code ignored;
  fs::remove_all(draft_, ignored);
}

std::string ExportFolder::add(std::string name, std::string_view bytes) {
  write_file(draft_ / name, bytes);
  names_.push_back(name);
  return name;
}

void ExportFolder::commit(std::string_view manifest) {
  add(std::string(kManifestName), manifest);
  try {
    if (existed_) return replace_files();
    fs::create_directories(destination_.parent_path());
    fs::rename(draft_, destination_);
  } catch (const fs::filesystem_error& failure) {
    cannot_export(destination_, failure);
  }
}

void ExportFolder::replace_files() const {
  fs::remove(destination_ / kManifestName);
  const std::vector<fs::directory_entry> entries(fs::directory_iterator(destination_), {});
  for (const fs::directory_entry& entry : entries) {
    if (is_in_layout(entry.path().filename().string())) fs::remove(entry.path());
  }
  for (const std::string& name : names_) fs::rename(draft_ / name, destination_ / name);
}

}  // namespace plumbline::detail::ports
