#include "verdict/diff/pairing/likeness.hpp"

#include <algorithm>
#include <numeric>

#include "rasterizer/names.hpp"
#include "scenes/preview/name_words.hpp"

namespace plumbline::detail::diff {
namespace {

std::vector<std::string> stem_words(std::string_view name) {
  constexpr auto kPrefixes = word_list("u", "x", "g", "m", "i", "f", "a", "v", "o", "s", "t", "in",
                                       "out", "vs", "fs", "uniform");
  std::vector<std::string> words = name_words(name.substr(name.rfind('.') + 1));
  if (words.size() > 1 && std::ranges::count(kPrefixes, words[0]) > 0) words.erase(words.begin());
  return words;
}

/// "dist" meets "distance".
double share_found(const std::vector<std::string>& words, const std::vector<std::string>& in) {
  const std::string joined = std::accumulate(in.begin(), in.end(), std::string());
  double found = 0;
  double all = 0;
  for (const std::string& word : words) {
    const auto meets = [&](const std::string& other) {
      return other == word || (other.size() >= 3 && word.starts_with(other));
    };
    const bool is_found = std::ranges::any_of(in, meets) ||
                          (word.size() >= 3 && joined.find(word) != std::string::npos);
    found += is_found ? static_cast<double>(word.size()) : 0;
    all += static_cast<double>(word.size());
  }
  return all == 0 ? 0 : found / all;
}

}  // namespace

std::string name_stem(std::string_view name) {
  const std::vector<std::string> words = stem_words(name);
  return std::accumulate(words.begin(), words.end(), std::string());
}

double name_likeness(std::string_view a, std::string_view b) {
  const std::vector<std::string> first = stem_words(a);
  const std::vector<std::string> second = stem_words(b);
  const auto [less, more] = std::minmax({share_found(first, second), share_found(second, first)});
  return 0.75 * more + 0.25 * less;
}

}  // namespace plumbline::detail::diff
