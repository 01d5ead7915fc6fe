// Text as people save it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail {

/// Turns UTF-16 and UTF-32 into UTF-8, drops a byte-order mark, and ends every line with '\n'.
/// Other bytes stay as they are, so comments in a legacy code page do no harm. `name` is for
/// errors.
std::string decode_text(std::string bytes, std::string_view name);

inline constexpr std::string_view kDecimalCommaHint = "is that a decimal comma? Write 0.5, not 0,5";

struct CodePoint {
  char32_t value;
  std::size_t bytes;
};

/// The character that `text` starts with, if that is valid UTF-8.
std::optional<CodePoint> first_code_point(std::string_view text);

/// A piece of a user's file, fit for a one-line message: shortened, with odd bytes as \xNN.
std::string printable(std::string_view text);

/// Lowers ASCII letters only, whatever the locale.
std::string lower_case(std::string text);

/// The pieces between spaces and tabs.
std::vector<std::string_view> split_words(std::string_view text);

/// The value of a text that is decimal digits and nothing else.
std::optional<std::size_t> parse_index(std::string_view text);

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

}  // namespace plumbline::detail
