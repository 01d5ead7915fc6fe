// The owner of all that tokens point to.
#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "files/embedded.hpp"
#include "language/source/token.hpp"

namespace plumbline::detail {

std::span<const EmbeddedFile> library_files();       ///< language/library/
std::span<const EmbeddedFile> shipped_port_files();  ///< ports/

namespace language {

/// Also holds a shader to the limits of limits.hpp, so use a new one for each shader.
class Sources {
 public:
  /// `texts` are files that are not on disk, by their paths.
  explicit Sources(std::vector<std::filesystem::path> include_folders = {},
                   std::map<std::string, std::string> texts = {})
      : include_folders_(std::move(include_folders)), given_texts_(std::move(texts)) {}
  Sources(const Sources&) = delete;
  Sources& operator=(const Sources&) = delete;

  const Inclusion* open(const std::filesystem::path& path, const Location& included_at = {});
  /// Text that is in no file.
  const Inclusion* open_text(std::string name, std::string text);
  /// By its file name, in any folder of the library. Null if there is none.
  const Inclusion* open_library(std::string_view name);
  /// The file that `#include "written"` means.
  const Inclusion* open_include(std::string_view written, const Location& at);

  const Expansion* add_expansion(std::string_view macro, const Location& used_at);
  /// Text for a token that no file spells.
  std::string_view keep(std::string text, const Location& at);

  void count_tokens(std::size_t count, const Location& at);
  void count_text(std::size_t bytes, const Location& at);

  /// The macros that some code has tested or used while they were defined.
  std::set<std::string_view> used_macros;

  /// Each warning is kept once.
  void warn(const Location& at, std::string_view cause);
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  const Inclusion* add(std::shared_ptr<const ShaderSource> source, const Location& at,
                       bool is_library);
  const Inclusion* open_embedded(const EmbeddedFile& file, const Location& at, bool is_library);
  std::optional<std::filesystem::path> find_on_disk(const std::string& path, const Location& at);

  std::vector<std::filesystem::path> include_folders_;
  std::map<std::string, std::string> given_texts_;
  std::map<std::string, std::shared_ptr<const ShaderSource>> files_;
  std::deque<Inclusion> inclusions_;
  std::deque<Expansion> expansions_;
  std::deque<std::string> texts_;
  std::vector<std::string> warnings_;
  std::size_t token_count_ = 0;
  std::size_t text_bytes_ = 0;
};

}  // namespace language
}  // namespace plumbline::detail
