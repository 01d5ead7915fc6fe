#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "files/file_io.hpp"
#include "tests/support/bad_input.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::test {

namespace fs = std::filesystem;
using detail::read_file;
using detail::write_file;

TEST_CASE("only a regular file within the limit is read") {
  const TempDir folder;
  const auto refusal = [](const fs::path& path) {
    return error_from([&] { read_file(path, 200); });
  };
  REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
  CHECK_THAT(refusal(folder / "pipe"), Contains("not a regular file"));
  CHECK_THAT(refusal("/dev/zero"), Contains("not a regular file"));
  CHECK_THAT(refusal(folder.path()), Contains("is a folder"));
  CHECK_THAT(refusal(folder.write("long", std::string(201, 'a'))), Contains("too large"));
  CHECK(read_file(folder / "long", 201) == std::string(201, 'a'));
  const std::string pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n";
  CHECK_THAT(refusal(folder.write("golden.png", pointer)), Contains("Git LFS pointer"));
}

TEST_CASE("a missing file that differs only in letter case is suggested") {
  const TempDir folder;
  const fs::path real = folder.write("Art/glow.png", "");
  CHECK_THAT(error_from([&] { read_file(folder / "art/Glow.PNG"); }),
             Contains("did you mean '" + real.string() + "'?"));
  CHECK_THAT(error_from([&] { read_file(folder / "art/other.png"); }), !Contains("did you mean"));
}

TEST_CASE("writing makes folders, keeps permissions and leaves nothing else behind") {
  const TempDir folder;
  const fs::path file = folder / "a/b" / std::string(255, 'n');
  write_file(file, "first and longer");
  fs::permissions(file, fs::perms::owner_all);
  write_file(file, "second");
  CHECK(read_file(file) == "second");
  CHECK(fs::status(file).permissions() == fs::perms::owner_all);
  CHECK(std::distance(fs::directory_iterator(folder / "a/b"), {}) == 1);
}

TEST_CASE("writing goes through a link, even to a file that does not exist yet") {
  const TempDir folder;
  fs::create_symlink("real", folder / "link");
  write_file(folder / "link", "bytes");
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(read_file(folder / "real") == "bytes");
  fs::create_symlink("loop", folder / "loop");
  CHECK_THROWS_AS(write_file(folder / "loop", ""), Error);
}

TEST_CASE("a pipe or an open descriptor is written to, not replaced") {
  const TempDir folder;
  REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
  const int reader = open((folder / "pipe").c_str(), O_RDONLY | O_NONBLOCK);
  write_file(folder / "pipe", "abc");
  std::string received(4, ' ');
  CHECK(read(reader, received.data(), 4) == 3);
  close(reader);

  const int log = open(folder.write("log", "before ").c_str(), O_WRONLY | O_APPEND);
  write_file("/dev/fd/" + std::to_string(log), "after");
  close(log);
  CHECK(read_file(folder / "log") == "before after");
}

TEST_CASE("a write that fails says why, and leaves the old file") {
  const TempDir folder;
  const fs::path file = folder.write("golden.png", "old");
  CHECK_THAT(error_from([&] { write_file(folder.path(), "x"); }), Contains("Is a directory"));
  CHECK_THAT(error_from([&] { write_file(file / "below", "x"); }), Contains("cannot write"));

  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit tight{100, before.rlim_max};
  setrlimit(RLIMIT_FSIZE, &tight);
  const std::string message = error_from([&] { write_file(file, std::string(101, 'n')); });
  setrlimit(RLIMIT_FSIZE, &before);
  CHECK_THAT(message, StartsWith(file.string()) && Contains("too large"));
  CHECK(read_file(file) == "old");
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("a file is whole while it is being replaced, and after a kill") {
  const TempDir folder;
  const std::array<std::string, 2> versions{std::string(1 << 20, 'a'), std::string(1 << 21, 'b')};
  const fs::path file = folder.write("golden.png", versions[0]);
  const pid_t writer = fork();
  REQUIRE(writer >= 0);
  if (writer == 0) {
    for (int i = 1; i < 1000; ++i) write_file(file, versions[i % 2]);
    _exit(0);
  }
  int torn = 0;
  const auto look = [&] {
    const std::string seen = read_file(file);
    if (seen != versions[0] && seen != versions[1]) ++torn;
  };
  for (int i = 0; i < 100; ++i) look();
  kill(writer, SIGKILL);
  waitpid(writer, nullptr, 0);
  look();
  CHECK(torn == 0);
}

}  // namespace plumbline::test
