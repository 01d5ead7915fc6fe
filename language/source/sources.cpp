#include "language/source/sources.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/file_io.hpp"
#include "files/text.hpp"
#include "language/source/limits.hpp"

namespace plumbline::detail::language {

const Inclusion* Sources::add(std::shared_ptr<const ShaderSource> source, const Location& at,
                              bool is_library) {
  if (inclusions_.size() >= kMaxInclusions && at.file != nullptr) {
    fail(at,
         fmt::format("files are included more than {} times, which is the limit", kMaxInclusions));
  }
  return &inclusions_.emplace_back(Inclusion{std::move(source), at, is_library});
}

const Inclusion* Sources::open(const std::filesystem::path& path, const Location& included_at) {
  std::error_code error;
  const std::filesystem::path identity = std::filesystem::canonical(path, error);
  std::shared_ptr<const ShaderSource>& source = files_[(error ? path : identity).string()];
  if (!source) {
    try {
      const auto given = given_texts_.find(path.string());
      std::string text = decode_text(
          given != given_texts_.end() ? given->second : read_file(path, kMaxShaderFileBytes),
          path.string());
      source = std::make_shared<ShaderSource>(ShaderSource{path.string(), std::move(text)});
    } catch (const Error& failure) {
      if (included_at.file == nullptr) throw;
      fail(included_at, failure.what());
    }
  }
  return add(source, included_at, false);
}

const Inclusion* Sources::open_text(std::string name, std::string text) {
  return add(std::make_shared<ShaderSource>(ShaderSource{std::move(name), std::move(text)}), {},
             false);
}

const Inclusion* Sources::open_embedded(const EmbeddedFile& file, const Location& at,
                                        bool is_library) {
  const std::string name =
      is_library ? fmt::format("<library>/{}", file.name)
                 : fmt::format("<shipped>/{}", file.name.substr(file.name.rfind('/') + 1));
  std::shared_ptr<const ShaderSource>& source = files_[name];
  if (!source) {
    source = std::make_shared<ShaderSource>(ShaderSource{name, std::string(file.content)});
  }
  return add(source, at, is_library);
}

const Expansion* Sources::add_expansion(std::string_view macro, const Location& used_at) {
  const int depth = used_at.expansion == nullptr ? 1 : used_at.expansion->depth + 1;
  if (depth > kMaxSourceNesting) {
    fail(used_at,
         fmt::format("macros are nested more than {} deep, which is the limit", kMaxSourceNesting));
  }
  return &expansions_.emplace_back(Expansion{macro, used_at, depth});
}

std::string_view Sources::keep(std::string text, const Location& at) {
  count_text(text.size(), at);
  return texts_.emplace_back(std::move(text));
}

void Sources::count_tokens(std::size_t count, const Location& at) {
  token_count_ += count;
  if (token_count_ > kMaxSourceTokens) {
    fail(at, fmt::format("with its includes and macros the shader has more than {} tokens, which "
                         "is the limit",
                         kMaxSourceTokens));
  }
}

void Sources::count_text(std::size_t bytes, const Location& at) {
  text_bytes_ += bytes;
  if (text_bytes_ > kMaxSourceTextBytes) {
    fail(at, fmt::format("with its includes and macros the shader has more than {} MiB of text, "
                         "which is the limit",
                         kMaxSourceTextBytes / kMebibyte));
  }
}

void Sources::warn(const Location& at, std::string_view cause) {
  constexpr std::size_t kMostWarnings = 100;
  if (warnings_.size() == kMostWarnings) return;
  std::string warning = fmt::format("{}: {}", place_text(at), cause);
  if (std::find(warnings_.begin(), warnings_.end(), warning) == warnings_.end()) {
    warnings_.push_back(std::move(warning));
  }
}

}  // namespace plumbline::detail::language
