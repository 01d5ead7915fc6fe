// Runs build/plumbline as a user would. A suite that includes this needs
// `add_dependencies(test_NAME plumbline)`.
#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "files/markup.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::test {

struct Run {
  int status;  ///< 128 and more for a signal
  std::string out;
  std::string err;
};

inline std::string content_of(const std::filesystem::path& file) {
  std::ostringstream content;
  content << std::ifstream(file, std::ios::binary).rdbuf();
  return content.str();
}

/// Runs a line of `sh` in `folder`, with no standard input.
inline Run run_shell(const std::string& line, const std::filesystem::path& folder = ".") {
  using detail::shell_quote;
  const TempDir streams;
  const std::string whole = "cd " + shell_quote(folder.string()) + " && (" + line +
                            "\n) </dev/null >" + shell_quote((streams / "out").string()) + " 2>" +
                            shell_quote((streams / "err").string());
  const int status = std::system(whole.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          content_of(streams / "out"), content_of(streams / "err")};
}

/// The shell line that runs build/plumbline with `arguments`.
inline std::string plumbline_line(const std::vector<std::string>& arguments) {
  std::string line = detail::shell_quote((binary_dir() / "plumbline").string());
  for (const std::string& argument : arguments) line.append(" ") += detail::shell_quote(argument);
  return line;
}

/// `run_plumbline({"render", scene, "-o", dir / "out.png"})`
inline Run run_plumbline(const std::vector<std::string>& arguments,
                         const std::filesystem::path& folder = ".") {
  return run_shell(plumbline_line(arguments), folder);
}

}  // namespace plumbline::test
