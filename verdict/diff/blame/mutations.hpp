// The small edits of one line that undo the usual mistakes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail::diff {

struct Vocabulary {
  bool is_glsl = false;
  std::vector<std::string> new_numbers;  ///< that the original has and the port lacks
  std::vector<std::string> numbers;      ///< the original's others
  std::vector<std::string> names;        ///< of the port's variables, the likeliest first
};

struct Mutation {
  std::string line;
  int rarity;  ///< from 0 to `kMostRarity`: the rarer kinds are more numerous, and are tried later
};

inline constexpr int kMostRarity = 2;

std::vector<Mutation> mutations_of(std::string_view line, const Vocabulary& vocabulary);

/// The names in a line that are neither called nor follow a dot.
std::vector<std::string> variables_in(std::string_view line);

}  // namespace plumbline::detail::diff
