#include "cli/console.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

#include "files/file_io.hpp"

namespace plumbline::detail {
namespace {

bool write_all(std::FILE* stream, std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size();
}

}  // namespace

void Console::out(std::string_view text) {
  const std::lock_guard lock(mutex_);
  erase_bar();
  wrote_output_ = true;
  if (!write_all(stdout, text)) output_errno_ = errno;
}

void Console::err(std::string_view text) {
  const std::lock_guard lock(mutex_);
  erase_bar();
  flush();
  write_all(stderr, text);
}

void Console::progress(std::size_t done, std::size_t total) {
  constexpr std::size_t kCells = 30;
  const std::lock_guard lock(mutex_);
  erase_bar();
  flush();
  if (done >= total || isatty(STDERR_FILENO) == 0) return;
  const std::string bar =
      fmt::format("[{:.<{}}] {}/{}", std::string(kCells * done / total, '#'), kCells, done, total);
  write_all(stderr, bar);
  bar_length_ = bar.size();
}

void Console::finish() {
  const std::lock_guard lock(mutex_);
  erase_bar();
  flush();
  if (output_errno_ != 0) {
    throw WriteError("cannot write to standard output: " +
                     std::generic_category().message(output_errno_));
  }
}

void Console::erase_bar() {
  if (bar_length_ > 0) write_all(stderr, fmt::format("\r{:{}}\r", "", bar_length_));
  bar_length_ = 0;
}

void Console::flush() {
  if (std::fflush(stdout) != 0) output_errno_ = errno;
}

}  // namespace plumbline::detail
