#include "golden/orphans.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "files/file_io.hpp"
#include "golden/check.hpp"

namespace plumbline::detail {
namespace {

namespace fs = std::filesystem;

std::vector<NamedFile> goldens_in(const fs::path& folder) {
  if (std::error_code ignored; !fs::is_directory(folder, ignored)) return {};
  std::vector<NamedFile> goldens = files_below(folder, ".png");
  std::erase_if(goldens, [](const NamedFile& file) {
    return file.path.native().ends_with(kActualSuffix) ||
           file.path.native().ends_with(kDifferenceSuffix);
  });
  return goldens;
}

bool lies_within(const fs::path& path, const fs::path& folder) {
  std::error_code ignored;
  const fs::path way =
      fs::canonical(path, ignored).lexically_relative(fs::canonical(folder, ignored));
  return !way.empty() && *way.begin() != "..";
}

}  // namespace

PictureFolder golden_folder(const fs::path& goldens) {
  std::set<std::string> names;
  for (NamedFile& golden : goldens_in(goldens)) names.insert(std::move(golden.name));
  return {goldens, std::move(names)};
}

std::vector<fs::path> orphaned_goldens(std::span<const NamedFile> scenes, const fs::path& goldens) {
  PictureFolder folder = golden_folder(goldens);
  std::vector<fs::path> orphans;
  for (const NamedFile& golden : goldens_in(goldens)) {
    if (!std::ranges::binary_search(scenes, golden.name, {}, &NamedFile::name) &&
        !folder.may_have_scene(golden.name, scenes)) {
      orphans.push_back(golden.path);
    }
  }
  return orphans;
}

void require_goldens_apart(std::span<const std::string> scene_paths, const fs::path& goldens) {
  if (std::error_code ignored; !fs::is_directory(goldens, ignored)) return;
  const auto holds_goldens = [&](const std::string& path) { return lies_within(goldens, path); };
  const bool is_among_scenes =
      std::ranges::any_of(scene_paths, holds_goldens) && read_owners(goldens).empty();
  if (!is_among_scenes && files_below(goldens, ".toml").empty()) return;
  throw Error(fmt::format(
      "{}: lies among the scenes, so a picture in it may be a texture; to remove orphans, give "
      "the goldens a folder of their own",
      goldens.string()));
}

bool remove_orphan(const fs::path& orphan, const fs::path& goldens) {
  if (!lies_within(orphan.parent_path(), goldens)) return false;
  std::error_code problem;
  fs::remove(orphan, problem);
  if (problem) {
    throw WriteError(fmt::format("{}: cannot remove: {}", orphan.string(), problem.message()));
  }
  fs::path folder = orphan.parent_path();
  while (!fs::equivalent(folder, goldens, problem) && !fs::is_symlink(folder, problem) &&
         fs::remove(folder, problem)) {
    folder = folder.parent_path();
  }
  return true;
}

}  // namespace plumbline::detail
