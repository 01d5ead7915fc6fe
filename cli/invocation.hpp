#pragma once

#include <array>
#include <filesystem>
#include <limits>
#include <map>
#include <optional>
#include <plumbline/error.hpp>
#include <plumbline/render.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "files/json.hpp"

namespace plumbline::detail {

class Console;
struct Outcomes;

/// The values given for each option that was used, by `Option::key`. A flag has one, empty.
using Arguments = std::map<std::string, std::vector<std::string>, std::less<>>;

/// Read the whole of `text`, in any locale, or throw `Error` that names `option`.
int parse_integer(std::string_view option, std::string_view text,
                  int least = std::numeric_limits<int>::min(),
                  int most = std::numeric_limits<int>::max());
/// The result is finite.
double parse_number(std::string_view option, std::string_view text);
/// "FROM:TO"
std::array<double, 2> parse_range(std::string_view option, std::string_view text);

/// One run of one command: what it was given, and where it prints. Options go by their long names,
/// "--output" or "SCENE". A value that cannot be read throws `Error`.
class Invocation {
 public:
  Invocation(std::string program, Arguments arguments, const Catalog& catalog, Console& console);

  bool has(std::string_view option) const { return arguments_.contains(option); }
  /// Empty if the option was not given; a value that was given is never empty.
  std::string text(std::string_view option) const;
  std::vector<std::string> texts(std::string_view option) const;
  std::optional<int> integer(std::string_view option, int least = std::numeric_limits<int>::min(),
                             int most = std::numeric_limits<int>::max()) const;
  std::optional<double> number(std::string_view option) const;
  /// Two integers, of any sign: "X,Y", or "I/N" with the separator '/'.
  std::optional<std::array<int, 2>> pair(std::string_view option, char separator = ',') const;
  /// The index of the value among `words`, in any letter case.
  std::optional<std::size_t> choice(std::string_view option,
                                    std::span<const std::string_view> words) const;

  /// Throws `Error` if the option `output` names the same file as one of the options `inputs`.
  void protect_inputs(std::string_view output,
                      std::initializer_list<std::string_view> inputs) const;

  const Catalog& catalog() const { return catalog_; }
  /// Each --set, then --time, as `plumbline::load_scene` takes them.
  std::vector<std::string> settings() const;
  /// Loads with `settings()`, and then `more`.
  Scene load_scene(const std::filesystem::path& path,
                   const std::vector<std::string>& more = {}) const;
  /// From --threads and --simd.
  RenderOptions render_options() const;

  /// A line to paste into a shell: this program, `words`, and this run's --time and --set.
  std::string replay(const std::vector<std::string>& words) const;
  /// As it was typed.
  const std::string& program() const { return program_; }

  // A command calls both `print` and `print_json`: --json decides which one is heard. Control
  // characters in text are spelt out. All three may be called from any thread.
  bool json() const { return has("--json"); }
  /// Adds no line feed.
  void print(std::string_view text) const;
  /// Call it once, last.
  void print_json(const Json& value) const;
  /// "warning: ...", on standard error.
  void warn(std::string_view message) const;
  void warn(const std::vector<std::string>& messages) const;
  /// "error: ...", on standard error, for a command that goes on to other scenes.
  void error(std::string_view message) const;
  /// A bar on standard error, if that is a terminal. It goes when `done` reaches `total`.
  void progress(std::size_t done, std::size_t total) const;

  /// Writes the files that --junit and --report ask for.
  void write_reports(const Outcomes& outcomes) const;

 private:
  std::string program_;
  Arguments arguments_;
  const Catalog& catalog_;
  Console& console_;
};

}  // namespace plumbline::detail
