#include "rasterizer/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace plumbline::detail {
namespace {

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Insertions, deletions, replacements and swaps of neighbours, ignoring letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return lower_letter(a[i - 1]) == lower_letter(b[j - 1]);
  };
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min(
          {cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::optional<std::string_view> nearest_name(std::string_view word,
                                             std::span<const std::string_view> valid) {
  constexpr std::size_t kLettersCompared = 64;
  std::optional<std::string_view> nearest;
  std::size_t least = 0;
  for (const std::string_view name : valid) {
    const std::string_view a = word.substr(0, kLettersCompared);
    const std::string_view b = name.substr(0, kLettersCompared);
    const std::size_t distance = edit_distance(a, b);
    const auto [shorter, longer] = std::minmax({a.size(), b.size()});
    const bool misspelt = distance <= std::max<std::size_t>(1, longer / 3) && distance < longer;
    const bool abbreviated = shorter >= 3 && distance == longer - shorter;
    if ((misspelt || abbreviated) && (!nearest || distance < least)) {
      nearest = name;
      least = distance;
    }
  }
  return nearest;
}

std::string name_of(const Blend& blend) {
  if (blend.color == BlendFactors{} && blend.alpha == BlendFactors{}) return "off";
  const auto pair = [](BlendFactors factors) {
    return fmt::format("{} {}", name_of(factors.source), name_of(factors.destination));
  };
  return pair(blend.color) + (blend.alpha == blend.color ? "" : ", " + pair(blend.alpha));
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower_letter(x) == lower_letter(y); });
}

std::string unknown_name(std::string_view kind, std::string_view word,
                         std::span<const std::string_view> valid) {
  constexpr std::size_t kMostListed = 48;
  const std::string start = fmt::format("unknown {} '{}'", kind, word);
  if (valid.empty()) return start + "; there are none";
  std::string list =
      fmt::format("{}", fmt::join(valid.first(std::min(valid.size(), kMostListed)), ", "));
  if (valid.size() > kMostListed) list += fmt::format(" and {} more", valid.size() - kMostListed);
  if (const auto nearest = nearest_name(word, valid)) {
    return fmt::format("{}; did you mean '{}'? (valid: {})", start, *nearest, list);
  }
  return fmt::format("{} (valid: {})", start, list);
}

}  // namespace plumbline::detail
