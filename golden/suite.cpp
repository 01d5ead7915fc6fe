#include "golden/suite.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <clocale>
#include <cwctype>
#include <map>
#include <plumbline/error.hpp>
#include <tuple>

#include "files/text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

namespace fs = std::filesystem;

// `above` holds the folders that lead here, so that a link back to one of them ends the descent.
void collect_files(const fs::path& folder, const std::string& prefix, std::string_view extension,
                   std::vector<fs::path> above, std::vector<NamedFile>& files) {
  const fs::path real = fs::canonical(folder);
  if (std::find(above.begin(), above.end(), real) != above.end()) return;
  above.push_back(real);
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const fs::path name = entry.path().filename();
    std::error_code broken_link;
    if (name.native().starts_with('.')) continue;
    if (entry.is_directory(broken_link)) {
      collect_files(entry.path(), prefix + name.string() + '/', extension, above, files);
    } else if (equal_ignoring_case(name.extension().native(), extension)) {
      files.push_back({prefix + name.stem().string(), entry.path()});
    }
  }
}

void sort_by_name(std::vector<NamedFile>& files) {
  std::sort(files.begin(), files.end(), [](const NamedFile& a, const NamedFile& b) {
    return std::tie(a.name, a.path) < std::tie(b.name, b.path);
  });
}

std::vector<NamedFile> scenes_at(const fs::path& path) {
  std::error_code problem;
  const fs::file_status status = fs::status(path, problem);
  if (status.type() == fs::file_type::not_found) {
    throw Error(path.string() + ": no such file or folder");
  }
  if (!fs::is_directory(status)) return {{path.stem().string(), path}};
  std::vector<NamedFile> scenes = files_below(path, ".toml");
  if (scenes.empty())
    throw Error(path.string() + ": there is no scene (.toml file) in this folder");
  return scenes;
}

/// Where several paths reach a scene, it keeps the name that it has under the outermost.
std::vector<NamedFile> scenes_once_each(std::span<const std::string> paths) {
  std::map<fs::path, std::vector<NamedFile>> by_file;
  for (const std::string& path : paths) {
    std::map<fs::path, std::vector<NamedFile>> here;  // links may give one file several names
    for (NamedFile& scene : scenes_at(path)) {
      std::error_code broken_link;
      const fs::path real = fs::canonical(scene.path, broken_link);
      here[(broken_link ? scene.path : real) / scene.path.filename()].push_back(std::move(scene));
    }
    for (auto& [file, names] : here) {
      std::vector<NamedFile>& kept = by_file[file];
      if (kept.empty() || kept.front().name.size() < names.front().name.size()) kept = names;
    }
  }
  std::vector<NamedFile> scenes;
  for (const auto& [file, names] : by_file) scenes.insert(scenes.end(), names.begin(), names.end());
  return scenes;
}

/// Folds letters beyond ASCII too, where the system has the tables.
std::u32string folded_name(const std::string& name) {
  static const locale_t kUnicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const std::string lowered = lower_case(name);
  std::u32string folded;
  for (std::string_view rest = lowered; !rest.empty();) {
    const CodePoint next =
        first_code_point(rest).value_or(CodePoint{static_cast<char32_t>(rest[0]), 1});
    folded += kUnicode != nullptr ? towlower_l(next.value, kUnicode) : next.value;
    rest.remove_prefix(next.bytes);
  }
  return folded;
}

bool name_matches(const std::string& name, const std::string& pattern) {
  return name.find(pattern) != std::string::npos || fnmatch(pattern.c_str(), name.c_str(), 0) == 0;
}

}  // namespace

std::vector<NamedFile> files_below(const fs::path& folder, std::string_view extension) {
  std::vector<NamedFile> files;
  try {
    collect_files(folder, "", extension, {}, files);
  } catch (const fs::filesystem_error& problem) {
    throw Error(fmt::format("{}: cannot read the folder: {}",
                            (problem.path1().empty() ? folder : problem.path1()).string(),
                            problem.code().message()));
  }
  sort_by_name(files);
  return files;
}

std::vector<NamedFile> find_scenes(std::span<const std::string> paths,
                                   const std::function<std::string(const NamedFile&)>& rename) {
  std::vector<NamedFile> found = scenes_once_each(paths);
  for (NamedFile& scene : found) {
    if (rename) scene.name = rename(scene);
  }
  sort_by_name(found);
  std::vector<NamedFile> scenes;
  for (NamedFile& scene : found) {
    std::error_code ignored;
    if (scenes.empty() || scenes.back().name != scene.name) {
      scenes.push_back(std::move(scene));
    } else if (!fs::equivalent(scenes.back().path, scene.path, ignored)) {
      throw Error(fmt::format(
          "{} and {} would share the picture {}.png; rename one, or name the folder above both",
          scenes.back().path.string(), scene.path.string(), scene.name));
    }
  }
  return scenes;
}

std::vector<std::string> letter_case_warnings(std::span<const NamedFile> scenes) {
  std::map<std::u32string, const NamedFile*> first_by_name;
  std::vector<std::string> warnings;
  for (const NamedFile& scene : scenes) {
    const auto [first, is_new] = first_by_name.try_emplace(folded_name(scene.name), &scene);
    if (is_new) continue;
    warnings.push_back(fmt::format(
        "the names of {} and {} differ in letter case alone, so they share one golden on Windows "
        "and macOS; rename one",
        first->second->path.string(), scene.path.string()));
  }
  return warnings;
}

std::vector<NamedFile> filter_scenes(std::vector<NamedFile> scenes,
                                     std::span<const std::string> patterns) {
  for (const std::string& pattern : patterns) {
    if (std::none_of(scenes.begin(), scenes.end(),
                     [&](const NamedFile& scene) { return name_matches(scene.name, pattern); })) {
      throw Error(fmt::format("the filter '{}' matches no scene; they have names such as '{}'",
                              pattern, scenes.empty() ? "" : scenes.front().name));
    }
  }
  std::erase_if(scenes, [&](const NamedFile& scene) {
    return !patterns.empty() &&
           std::none_of(patterns.begin(), patterns.end(), [&](const std::string& pattern) {
             return name_matches(scene.name, pattern);
           });
  });
  return scenes;
}

std::vector<NamedFile> shard_of(const std::vector<NamedFile>& scenes, int number, int count) {
  if (number < 1 || number > count) {
    throw Error(fmt::format("there is no shard {}/{}: in I/N, I runs from 1 to N", number, count));
  }
  std::vector<NamedFile> shard;
  for (std::size_t i = number - 1; i < scenes.size(); i += count) shard.push_back(scenes[i]);
  return shard;
}

}  // namespace plumbline::detail
