#include "inspect/sources.hpp"

#include <plumbline/error.hpp>

#include "files/embedded.hpp"
#include "files/file_io.hpp"
#include "files/text.hpp"

namespace plumbline::detail {

std::span<const EmbeddedFile> shader_sources();

namespace {

std::string_view without_parents(std::string_view path) {
  while (path.starts_with("../")) path.remove_prefix(3);
  return path;
}

const EmbeddedFile* find_own_source(std::string_view file) {
  for (const EmbeddedFile& source : shader_sources()) {
    const std::string_view path = without_parents(source.name);
    // An installed header has lost the name of its room.
    const std::size_t include = path.find("/include/");
    if (include != std::string_view::npos && file.ends_with(path.substr(include))) return &source;
    if (without_parents(file) == path) return &source;
  }
  return nullptr;
}

}  // namespace

SourceLine source_line(const SourcePlace& place) {
  const EmbeddedFile* own = find_own_source(place.file);
  return {std::string(own != nullptr ? without_parents(own->name) : place.file), place.line};
}

std::optional<std::string> source_text(std::string_view file) {
  constexpr std::size_t kLongestSource = 1 << 20;
  if (const EmbeddedFile* own = find_own_source(file)) return std::string(own->content);
  try {
    return decode_text(read_file(file, kLongestSource), file);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace plumbline::detail
