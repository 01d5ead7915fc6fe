#include "golden/owners.hpp"

#include <fmt/core.h>

#include <set>
#include <sstream>

#include "files/file_io.hpp"
#include "files/text.hpp"

namespace plumbline::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kOwnersHeading =
    "# Each golden and its scene, so that no other scene replaces it. Kept by `plumbline check "
    "--update`.\n";

/// As written: the paths start from the goldens' folder. A line that is no entry, such as the mark
/// of a merge conflict, is passed over.
Owners listed_owners(const fs::path& goldens) {
  const fs::path path = goldens / kOwnersFile;
  Owners owners;
  if (std::error_code ignored; !fs::exists(path, ignored)) return owners;
  std::istringstream lines(decode_text(read_file(path), path.string()));
  for (std::string line; std::getline(lines, line);) {
    const std::size_t tab = line.find('\t');
    if (tab != std::string::npos) owners.emplace(line.substr(0, tab), line.substr(tab + 1));
  }
  return owners;
}

/// Links in the folders are resolved, but a scene that is itself a link keeps its own place.
fs::path path_from_goldens(const fs::path& goldens, const fs::path& scene) {
  std::error_code ignored;
  const fs::path folder = fs::canonical(fs::absolute(scene, ignored).parent_path(), ignored);
  return (folder / scene.filename()).lexically_proximate(fs::canonical(goldens, ignored));
}

}  // namespace

Owners read_owners(const fs::path& goldens) {
  std::error_code ignored;
  const fs::path start = fs::canonical(goldens, ignored);
  Owners owners;
  for (const auto& [name, listed] : listed_owners(goldens)) {
    const fs::path scene = (start / listed).lexically_normal();
    if (fs::exists(scene, ignored)) owners.emplace(name, scene);
  }
  return owners;
}

void record_owners(const fs::path& goldens, const Owners& approved) {
  std::error_code ignored;
  if (!fs::is_directory(goldens, ignored)) return;
  const FolderLock lock(goldens);
  const Owners before = listed_owners(goldens);
  Owners after;
  std::set<fs::path> scenes;
  for (const auto& [name, scene] : approved) {
    const fs::path path = path_from_goldens(goldens, scene);
    if ((name + path.string()).find_first_of("\t\r\n") != std::string::npos) continue;
    after.emplace(name, path);
    scenes.insert(path);
  }
  for (const auto& [name, scene] : before) {
    if (!scenes.contains(scene) && fs::exists(goldens / (name + ".png"), ignored)) {
      after.emplace(name, scene);
    }
  }
  if (after == before) return;
  std::string text(kOwnersHeading);
  for (const auto& [name, scene] : after) text += fmt::format("{}\t{}\n", name, scene.string());
  write_file(goldens / kOwnersFile, text);
}

}  // namespace plumbline::detail
