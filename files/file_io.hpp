// Whole files in and out. Each function throws `Error`, with the path and the cause.
#pragma once

#include <cstddef>
#include <filesystem>
#include <plumbline/error.hpp>
#include <string>
#include <string_view>

#include "files/limits.hpp"

namespace plumbline::detail {

/// The input was good, but a result could not be stored, as on a full disk.
class WriteError : public Error {
 public:
  using Error::Error;
};

/// Refuses what is not a regular file (a pipe would block, a device never end), what is longer
/// than `max_bytes`, and a Git LFS pointer.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes = kMaxFileBytes);

/// Replaces the file in one step, so that a full disk or a kill leaves the old one whole. Makes the
/// folders above it, writes through symbolic links and keeps the old file's permissions. Devices,
/// pipes and /dev/stdout are written to in place. Its errors are `WriteError`s.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Keeps other processes that ask for the same folder waiting, where its file system has locks.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  int descriptor_;
};

/// The file that a scene or a glTF file in `folder` means by `written`, which may have backslashes.
std::filesystem::path resolve_path(const std::filesystem::path& folder, std::string written);

}  // namespace plumbline::detail
