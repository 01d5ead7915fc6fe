#include "scenes/preview/name_words.hpp"

#include <algorithm>

#include "files/text.hpp"

namespace plumbline::detail {

std::vector<std::string> name_words(std::string_view name) {
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  const auto is_part = [](char c) { return is_letter(c) || is_digit(c) || (c & 0x80) != 0; };
  std::vector<std::string> words;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const char c = name[i];
    if (!is_part(c)) continue;
    const char before = i > 0 ? name[i - 1] : '_';
    const char after = i + 1 < name.size() ? name[i + 1] : '_';
    const bool starts_hump =
        is_capital(c) && (!is_capital(before) || (is_letter(after) && !is_capital(after)));
    if (!is_part(before) || starts_hump || is_digit(c) != is_digit(before)) words.emplace_back();
    words.back() += c;
  }
  for (std::string& word : words) word = lower_case(word);
  return words;
}

bool name_fits(std::string_view name, std::string_view pattern) {
  const std::vector<std::string> words = name_words(name);
  std::string letters;
  for (const std::string& word : words) letters += word;
  bool is_met = false;
  for (const std::string_view wanted : split_words(pattern)) {
    if (wanted == "+") {
      if (!is_met) return false;
      is_met = false;
    } else if (wanted.starts_with('*')) {
      is_met |= letters.find(wanted.substr(1)) != std::string::npos;
    } else {
      is_met |= std::find(words.begin(), words.end(), wanted) != words.end();
    }
  }
  return is_met;
}

}  // namespace plumbline::detail
