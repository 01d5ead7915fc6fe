// Looking words up in lists, and help where they are not there.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "files/text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language {

inline bool is_among(std::string_view word, std::span<const std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// "unknown function 'saturat'; did you mean 'saturate'?" A language has too many names to list.
inline std::string unknown_with_suggestion(std::string_view kind, std::string_view word,
                                           std::vector<std::string_view> known) {
  std::erase_if(known, [&](std::string_view name) {
    return 3 * std::min(name.size(), word.size()) < 2 * std::max(name.size(), word.size());
  });
  std::ranges::sort(known);  // so that a tie does not depend on a hash table's order
  const auto nearest = nearest_name(word, known);
  return fmt::format("unknown {} '{}'{}", kind, printable(word),
                     nearest ? fmt::format("; did you mean '{}'?", *nearest) : "");
}

}  // namespace plumbline::detail::language
