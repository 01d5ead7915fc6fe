#include "golden/picture_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <plumbline/error.hpp>

#include "files/file_io.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

namespace fs = std::filesystem;

// The search for scenes that were not named starts at the project's folder, if that is this near.
constexpr int kMostLevelsToProject = 4;
constexpr std::size_t kMostEntriesSearched = 50'000;

bool is_same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  return fs::equivalent(a, b, ignored);
}

fs::path real_path(const fs::path& path) {
  std::error_code ignored;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  return real.has_filename() ? real : real.parent_path();
}

fs::path real_file(const fs::path& path) {
  std::error_code ignored;
  return fs::canonical(path, ignored);
}

std::optional<fs::path> scene_below(const fs::path& root, const std::string& name) {
  for (const char* extension : {".toml", ".TOML"}) {
    const fs::path path = root / (name + extension);
    if (std::error_code ignored; fs::is_regular_file(path, ignored)) return path;
  }
  return std::nullopt;
}

std::optional<fs::path> rival_below(const fs::path& root, const std::string& name,
                                    const NamedFile& scene) {
  const std::optional<fs::path> found = scene_below(root, name);
  return found && !is_same_file(*found, scene.path) ? found : std::nullopt;
}

/// Nearest first, and not through links.
std::multimap<std::string, fs::path> scenes_by_stem(const fs::path& start) {
  std::multimap<std::string, fs::path> scenes;
  std::size_t entries = 0;
  for (std::deque<fs::path> folders{start}; !folders.empty(); folders.pop_front()) {
    std::error_code problem;
    for (fs::directory_iterator entry(folders.front(), problem), end; !problem && entry != end;
         entry.increment(problem)) {
      if (++entries > kMostEntriesSearched) return scenes;
      const fs::path name = entry->path().filename();
      if (name.native().starts_with('.')) continue;
      if (std::error_code ignored; !entry->is_symlink(ignored) && entry->is_directory(ignored)) {
        folders.push_back(entry->path());
      } else if (equal_ignoring_case(name.extension().native(), ".toml")) {
        scenes.emplace(name.stem().string(), entry->path());
      }
    }
  }
  return scenes;
}

}  // namespace

PictureFolder::PictureFolder(const fs::path& folder, std::set<std::string> pictures)
    : folder_(folder),
      real_folder_(real_path(folder)),
      pictures_(std::move(pictures)),
      owners_(read_owners(folder)) {
  std::erase_if(owners_, [&](const auto& entry) { return !pictures_.contains(entry.first); });
  for (const auto& [name, scene] : owners_) owned_.emplace(real_file(scene), name);
}

/// From the folder that was given outwards, along `file`, which is an absolute path to the scene.
std::vector<PictureFolder::Root> PictureFolder::roots_above(const NamedFile& scene,
                                                            const fs::path& file) {
  std::vector<Root> roots;
  std::string name = file.stem().string();
  for (fs::path folder = file.parent_path();; folder = folder.parent_path()) {
    if (!roots.empty() || name == scene.name) roots.push_back({folder, name});
    if (!folder.has_relative_path()) return roots;
    name = fmt::format("{}/{}", folder.filename().string(), name);
  }
}

/// Along the path as it was typed, unless a ".." after a link makes that another file's.
std::vector<PictureFolder::Root> PictureFolder::roots_above(const NamedFile& scene) {
  std::error_code ignored;
  const fs::path typed = fs::absolute(scene.path, ignored);
  if (is_same_file(typed.lexically_normal(), typed) || !fs::exists(typed, ignored)) {
    std::vector<Root> roots = roots_above(scene, typed.lexically_normal());
    if (!roots.empty()) return roots;
  }
  fs::path given = typed.parent_path();
  fs::path below = typed.filename();
  for (auto folders = std::ranges::count(scene.name, '/'); folders > 0; --folders) {
    below = given.filename() / below;
    given = given.parent_path();
  }
  return roots_above(scene, real_path(given) / below);
}

bool PictureFolder::holds_pictures(const fs::path& folder) const {
  const fs::path real = real_path(folder);
  return std::mismatch(real.begin(), real.end(), real_folder_.begin(), real_folder_.end()).first ==
         real.end();
}

bool PictureFolder::is_counterpart(const Root& root) const {
  return root.folder.filename() == real_folder_.filename();
}

std::size_t PictureFolder::pictures_explained(const fs::path& root) {
  const auto [entry, is_new] = explained_.try_emplace(root);
  if (!is_new) return entry->second;
  return entry->second = std::ranges::count_if(pictures_, [&](const std::string& name) {
           const std::optional<fs::path> scene = scene_below(root, name);
           return scene && (!owners_.contains(name) || is_same_file(*scene, owners_.at(name)));
         });
}

std::vector<NamedFile> PictureFolder::neighbours_named(const std::string& picture,
                                                       const fs::path& start) {
  fs::path top = start;
  for (int level = 0; level < kMostLevelsToProject && !holds_pictures(top); ++level) {
    top = top.parent_path();
  }
  if (!holds_pictures(top) || !top.has_relative_path()) top = start.parent_path();
  const auto [entry, is_new] = neighbours_.try_emplace(top);
  if (is_new) entry->second = scenes_by_stem(top);

  std::vector<NamedFile> found;
  const auto [first, end] = entry->second.equal_range(fs::path(picture).filename().string());
  for (auto each = first; each != end; ++each) {
    const NamedFile scene{picture, each->second};
    if (!roots_above(scene, scene.path).empty()) found.push_back(scene);
  }
  return found;
}

/// One that the list gives to the scene, or that has more of the scene's folders in its name.
std::optional<std::string> PictureFolder::own_picture(const NamedFile& scene,
                                                      const std::vector<Root>& roots) {
  const auto [first, end] = owned_.equal_range(real_file(scene.path));
  if (std::any_of(first, end, [&](const auto& entry) { return entry.second == scene.name; })) {
    return scene.name;
  }
  for (auto entry = first; entry != end; ++entry) {
    if (entry->second.ends_with('/' + scene.name)) return entry->second;
  }
  for (const std::vector<Root>& chain : {roots, roots_above(scene, real_file(scene.path))}) {
    for (std::size_t i = chain.size(); i-- > 1;) {
      const std::string& name = chain[i].name;
      const auto has_rival = [&](const Root& root) {
        return rival_below(root.folder, name, scene).has_value();
      };
      if (pictures_.contains(name) && !owners_.contains(name) &&
          std::ranges::none_of(chain, has_rival)) {
        return name;
      }
    }
  }
  return std::nullopt;
}

/// A folder above wins if it explains more of the pictures, or as many and has a scene of the same
/// name. The project's own folder also holds scenes of other suites, so it must do better.
std::size_t PictureFolder::likeliest_root(const NamedFile& scene, const std::vector<Root>& roots) {
  std::size_t best = 0;
  for (std::size_t i = 1; i < roots.size() && !is_counterpart(roots[i - 1]); ++i) {
    const std::size_t explained = pictures_explained(roots[i].folder);
    const std::size_t most = pictures_explained(roots[best].folder);
    if (explained < most) continue;
    const bool has_rival = rival_below(roots[i].folder, roots[best].name, scene).has_value();
    if (!holds_pictures(roots[i].folder)) {
      if (explained > most || has_rival) best = i;
      continue;
    }
    const std::string way_in = roots[i - 1].folder.filename().string() + '/';
    const auto next = pictures_.lower_bound(way_in);
    const bool leads_here = next != pictures_.end() && next->starts_with(way_in);
    if (explained > most && (has_rival || leads_here)) best = i;
  }
  return best;
}

std::optional<fs::path> PictureFolder::other_owner(const NamedFile& scene, const Root& root) {
  if (!pictures_.contains(root.name)) return std::nullopt;
  if (const auto owner = owners_.find(root.name); owner != owners_.end()) {
    if (is_same_file(owner->second, scene.path)) return std::nullopt;
    return owner->second;
  }
  if (is_counterpart(root)) return std::nullopt;
  const std::size_t explained = pictures_explained(root.folder);
  for (const Root& above : roots_above({root.name, scene.path})) {
    std::optional<fs::path> rival = rival_below(above.folder, root.name, scene);
    if (rival && pictures_explained(above.folder) >= explained) return rival;
  }
  for (const NamedFile& neighbour : neighbours_named(root.name, root.folder)) {
    const std::vector<Root> its_roots = roots_above(neighbour);
    if (!is_same_file(neighbour.path, scene.path) &&
        pictures_explained(its_roots.front().folder) > explained &&
        !own_picture(neighbour, its_roots)) {
      return neighbour.path;
    }
  }
  return std::nullopt;
}

std::string PictureFolder::name_to_read(const NamedFile& scene) {
  const std::vector<Root> roots = roots_above(scene);
  if (const std::optional<std::string> own = own_picture(scene, roots)) return *own;
  const auto has_rival = [&](const Root& root) {
    return rival_below(root.folder, scene.name, scene).has_value();
  };
  if (pictures_.contains(scene.name) && !owners_.contains(scene.name) &&
      std::ranges::none_of(roots, has_rival)) {
    return scene.name;
  }
  return roots[likeliest_root(scene, roots)].name;
}

std::string PictureFolder::name_to_write(const NamedFile& scene, bool with_subfolders) {
  std::string usual = name_to_read(scene);
  const std::vector<Root> roots = roots_above(scene);
  auto root = std::ranges::find(roots, usual, &Root::name);
  if (root == roots.end()) return usual;
  const std::optional<fs::path> owner = other_owner(scene, *root);
  if (!owner) return usual;
  const std::string below =
      fs::path(*owner).replace_extension().lexically_relative(real_path(root->folder)).string();
  const bool is_one_suite = !below.starts_with("..") && below.ends_with('/' + usual) &&
                            (with_subfolders || !holds_pictures(root->folder));
  if (is_one_suite && owners_.contains(usual)) {
    if (!pictures_.contains(below)) copies_[usual] = below;
    return usual;
  }
  // The project's folder has another name in each checkout, so no picture is named after it.
  while (!holds_pictures(root->folder) && ++root != roots.end()) {
    if (!other_owner(scene, *root) && !rival_below(root->folder, root->name, scene)) {
      return root->name;
    }
  }
  throw Error(fmt::format(
      "{}: is the golden of {}, so {} may not replace it; rename one of the scenes, or give it "
      "another folder with --golden",
      (folder_ / (usual + ".png")).string(), owner->string(), scene.path.string()));
}

void PictureFolder::make_room() const {
  for (const auto& [from, to] : copies_) {
    write_file(folder_ / (to + ".png"), read_file(folder_ / (from + ".png")));
    record_owners(folder_, {{to, owners_.at(from)}});
  }
}

bool PictureFolder::may_have_scene(const std::string& picture, std::span<const NamedFile> scenes) {
  if (owners_.contains(picture)) return true;
  const auto lacks_another = [&](const NamedFile& scene) {
    return !own_picture(scene, roots_above(scene)).has_value();
  };
  std::set<fs::path> folders;
  for (const NamedFile& scene : scenes) {
    if (!folders.insert(scene.path.parent_path()).second) continue;
    const std::vector<Root> roots = roots_above({scene.path.stem().string(), scene.path});
    for (const Root& root : roots) {
      const std::optional<fs::path> above = scene_below(root.folder, picture);
      if (above && lacks_another({picture, *above})) return true;
    }
    if (std::ranges::any_of(neighbours_named(picture, roots.front().folder), lacks_another)) {
      return true;
    }
  }
  return false;
}

}  // namespace plumbline::detail
