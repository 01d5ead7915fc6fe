#include "files/file_io.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <plumbline/error.hpp>
#include <random>
#include <system_error>
#include <utility>

#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_errno(int code = errno) {
  throw std::system_error(code, std::generic_category());
}

class OpenFile {
 public:
  OpenFile(const fs::path& path, int flags)
      : descriptor_(open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, 0666)) {
    if (descriptor_ < 0) throw_errno();
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() {
    if (descriptor_ >= 0) close(descriptor_);
  }

  int descriptor() const { return descriptor_; }

  std::size_t size() const {
    struct stat status {};
    if (fstat(descriptor_, &status) != 0) throw_errno();
    return status.st_size;
  }

  /// Network file systems report a full disk only here.
  void finish() {
    if (close(std::exchange(descriptor_, -1)) != 0) throw_errno();
  }

 private:
  int descriptor_;
};

std::string read_up_to(const OpenFile& file, std::size_t size) {
  std::string bytes(size, '\0');
  std::size_t done = 0;
  while (done < size) {
    const ssize_t count = read(file.descriptor(), bytes.data() + done, size - done);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) throw_errno();
    if (count > 0) done += count;
  }
  bytes.resize(done);
  return bytes;
}

/// Paths written on Windows or macOS often have the wrong letter case.
std::string hint_on_letter_case(const fs::path& missing) {
  fs::path found;
  for (const fs::path& part : missing) {
    std::error_code ignored;
    if (fs::exists(found / part, ignored)) {
      found /= part;
      continue;
    }
    const fs::directory_iterator folder(found.empty() ? "." : found, ignored);
    const auto match = std::find_if(begin(folder), end(folder), [&](const auto& entry) {
      return equal_ignoring_case(entry.path().filename().native(), part.native());
    });
    if (match == end(folder)) return "";
    found /= match->path().filename();
  }
  if (found == missing) return "";
  return fmt::format("; letter case matters here: did you mean '{}'?", found.string());
}

bool is_lfs_pointer(std::string_view bytes) {
  return bytes.size() < 1024 && bytes.starts_with("version https://git-lfs.github.com/spec/");
}

void write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) throw_errno();
    if (count > 0) bytes.remove_prefix(count);
  }
}

/// Whether this is a name such as /dev/fd/1, which stands for a file that we already have open.
bool names_a_descriptor(const fs::path& path) {
  std::error_code ignored;
  return fs::equivalent(path.parent_path(), "/dev/fd", ignored) && fs::exists(path, ignored) &&
         !fs::is_directory(path, ignored);
}

/// Follows links even to a file that does not exist yet, as opening it would.
fs::path follow_links(fs::path path) {
  constexpr int kMaxLinks = 40;
  for (int links = 0; fs::is_symlink(path) && !names_a_descriptor(path); ++links) {
    if (links == kMaxLinks) throw_errno(ELOOP);
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

void replace_file(const fs::path& path, const fs::file_status& old, std::string_view bytes) {
  if (fs::exists(old) && access(path.c_str(), W_OK) != 0) throw_errno();
  // Writing past `ulimit -f` would end the process with a signal.
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && bytes.size() > limit.rlim_cur) {
    throw_errno(EFBIG);
  }
  if (path.has_parent_path()) fs::create_directories(path.parent_path());

  const fs::path draft =
      path.parent_path() / fmt::format(".plumbline-{}-{:x}.tmp", getpid(), std::random_device()());
  OpenFile file(draft, O_WRONLY | O_CREAT | O_EXCL);
  try {
    // Some file systems have no permissions, so this may fail.
    if (fs::exists(old)) fchmod(file.descriptor(), static_cast<mode_t>(old.permissions()));
    write_all(file.descriptor(), bytes);
    file.finish();
    fs::rename(draft, path);
  } catch (...) {
    unlink(draft.c_str());
    throw;
  }
}

}  // namespace

std::string read_file(const fs::path& path, std::size_t max_bytes) {
  const auto error = [&](std::string_view cause) {
    return Error(fmt::format("{}: {}", path.string(), cause));
  };
  try {
    const fs::file_status status = fs::status(path);
    if (!fs::exists(status)) throw error("no such file" + hint_on_letter_case(path));
    if (fs::is_directory(status)) throw error("is a folder, not a file");
    if (!fs::is_regular_file(status)) throw error("is not a regular file");
    // The name may lead to another file by now: take the size of the open one, and do not block.
    const OpenFile file(path, O_RDONLY | O_NONBLOCK);
    const std::size_t size = file.size();
    if (size > max_bytes) {
      throw error(fmt::format("the file is too large: it has {} bytes, and the limit is {} MiB",
                              size, static_cast<double>(max_bytes) / kMebibyte));
    }
    std::string bytes = read_up_to(file, size);
    if (is_lfs_pointer(bytes)) {
      throw error("is a Git LFS pointer, not the file itself; run `git lfs pull`");
    }
    return bytes;
  } catch (const std::system_error& failure) {
    throw error("cannot read: " + failure.code().message());
  } catch (const std::bad_alloc&) {
    throw error("not enough memory to read it");
  }
}

void write_file(const fs::path& path, std::string_view bytes) {
  try {
    if (path.empty()) throw Error("cannot write a file with an empty name");
    if (!path.has_filename()) throw_errno(EISDIR);
    const fs::path target = follow_links(path);
    const fs::file_status status = fs::status(target);
    if (names_a_descriptor(target)) {
      write_all(std::stoi(target.filename()), bytes);
    } else if (fs::exists(status) && !fs::is_regular_file(status)) {
      OpenFile file(target, O_WRONLY);
      write_all(file.descriptor(), bytes);
      file.finish();
    } else {
      replace_file(target, status, bytes);
    }
  } catch (const std::system_error& failure) {
    throw WriteError(fmt::format("{}: cannot write: {}", path.string(), failure.code().message()));
  }
}

FolderLock::FolderLock(const fs::path& folder)
    : descriptor_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  if (descriptor_ >= 0) flock(descriptor_, LOCK_EX);
}

FolderLock::~FolderLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

fs::path resolve_path(const fs::path& folder, std::string written) {
  if (written.empty()) throw Error("the path is empty");
  if (written.find('\0') != std::string::npos) throw Error("the path has a zero byte in it");
  std::replace(written.begin(), written.end(), '\\', '/');
  if (written.size() > 2 && written.compare(1, 2, ":/") == 0) {
    throw Error(fmt::format("'{}' is on a Windows drive; use a relative path", written));
  }
  return folder / written;
}

}  // namespace plumbline::detail
