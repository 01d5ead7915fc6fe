// Which scenes a run covers, and what they are called.
#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail {

struct NamedFile {
  std::string name;  ///< its path below the folder that was searched, without the extension
  std::filesystem::path path;
};

/// The files below `folder` with this extension in any letter case, sorted by name. Follows links,
/// and passes over whatever starts with a dot. Throws `Error` if a folder cannot be read.
std::vector<NamedFile> files_below(const std::filesystem::path& folder, std::string_view extension);

/// The scenes that `paths` name or hold, each once, sorted by name. `rename` may give each another.
/// Throws `Error` if a path does not exist, if a folder has no scene, or if two scenes have one
/// name.
std::vector<NamedFile> find_scenes(std::span<const std::string> paths,
                                   const std::function<std::string(const NamedFile&)>& rename = {});

/// A warning for each scene whose name differs from an earlier one's in letter case alone.
std::vector<std::string> letter_case_warnings(std::span<const NamedFile> scenes);

/// Keeps the names that contain one of `patterns`, or match one that has shell wildcards. Throws
/// `Error` if a pattern matches nothing. With no pattern, keeps all.
std::vector<NamedFile> filter_scenes(std::vector<NamedFile> scenes,
                                     std::span<const std::string> patterns);

/// Deals the scenes out in turn to `count` shards, and returns those of shard `number`, from 1.
std::vector<NamedFile> shard_of(const std::vector<NamedFile>& scenes, int number, int count);

}  // namespace plumbline::detail
