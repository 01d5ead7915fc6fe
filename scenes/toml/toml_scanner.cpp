#include "scenes/toml/toml_scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <plumbline/error.hpp>

#include "files/limits.hpp"
#include "files/text.hpp"

namespace plumbline::detail {
namespace {

bool starts_toml_key(char c) {
  return is_digit(c) || is_letter(c) || c == '_' || c == '-' || c == '"' || c == '\'';
}

bool is_curly_quote(char32_t c) {
  return (c >= U'\u2018' && c <= U'\u201F') || c == U'\u00AB' || c == U'\u00BB';
}

bool is_odd_space(char32_t c) {
  return c == U'\u00A0' || (c >= U'\u2000' && c <= U'\u200B') || c == U'\u202F' || c == U'\u3000' ||
         c == U'\uFEFF';
}

/// Why a character that TOML allows only in strings and comments may have got in.
std::string stray_character(char32_t c, std::string_view spelling) {
  if (is_curly_quote(c)) {
    return fmt::format("{} is a curly quote; TOML needs straight quotes (\")", spelling);
  }
  if (c == U'\u2212' || (c >= U'\u2010' && c <= U'\u2015')) {
    return fmt::format("{} is a typographic dash; TOML needs a plain minus sign (-)", spelling);
  }
  if (c >= U'\uFF01' && c <= U'\uFF5E') {
    return fmt::format("{} is a full-width character; TOML needs a plain {}", spelling,
                       static_cast<char>(c - U'\uFF01' + '!'));
  }
  return fmt::format("{} (U+{:04X}) may stand only in a string value or a comment",
                     printable(spelling), static_cast<unsigned>(c));
}

/// Under `textures` and in lists, no key says that a string is a path.
bool ends_as_image_file(std::string_view text) {
  const std::size_t dot = text.rfind('.');
  if (dot == std::string_view::npos || text.size() - dot > 5) return false;
  const std::string extension = lower_case(std::string(text.substr(dot + 1)));
  return extension == "png" || extension == "jpg" || extension == "jpeg" || extension == "tga" ||
         extension == "bmp";
}

/// One pass that tells keys, values and comments apart.
class TomlScanner {
 public:
  TomlScanner(std::string& text, std::string_view name) : text_(text), name_(name) {}

  void scan() {
    while (at_ < text_.size()) {
      const char c = text_[at_];
      if (c == '#') {
        blank(std::min(text_.find('\n', at_), text_.size()) - at_);
      } else if (c == '"' || c == '\'') {
        scan_string(c);
        last_ = c;
      } else if ((c & 0x80) != 0) {
        scan_stray_character();
      } else {
        scan_code(c);
      }
    }
  }

 private:
  static constexpr char kHeader = 'h';  ///< in `open_`, a bracket of [table] or [[table]]

  [[noreturn]] void fail(std::string_view cause) const {
    const std::string_view before = std::string_view(text_).substr(0, at_);
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    const auto starts_character = [](char c) { return (c & 0xC0) != 0x80; };
    throw Error(fmt::format("{}:{}:{}: {}", name_,
                            1 + std::count(before.begin(), before.end(), '\n'),
                            1 + std::count_if(line.begin(), line.end(), starts_character), cause));
  }

  std::string_view rest() const { return std::string_view(text_).substr(at_); }

  void blank(std::size_t bytes) {
    std::fill_n(text_.data() + at_, bytes, ' ');
    at_ += bytes;
  }

  CodePoint character() const {
    if (const auto c = first_code_point(rest())) return *c;
    const bool quote = text_[at_] >= '\x91' && text_[at_] <= '\x94';  // in Windows-1252
    fail(fmt::format("the byte {} is not UTF-8{}; save the file as UTF-8",
                     printable(rest().substr(0, 1)), quote ? " (a curly quote?)" : ""));
  }

  void scan_stray_character() {
    const CodePoint c = character();
    if (!is_odd_space(c.value)) fail(stray_character(c.value, rest().substr(0, c.bytes)));
    blank(c.bytes);
  }

  bool in(char bracket) const { return !open_.empty() && open_.back() == bracket; }
  bool value_is_due() const { return last_ == '=' || (in('[') && (last_ == '[' || last_ == ',')); }

  /// toml++ 3.3 assumes that none of these happen.
  void check_syntax(char c) const {
    if (in(kHeader) && last_ == '[' && !starts_toml_key(c) && (c != '[' || open_.size() > 1)) {
      fail("syntax error: expected the name of a table");
    }
    if (c == '}' && in('[')) fail("syntax error: a list ends with ']', not '}'");
    if (!value_is_due() || !(is_digit(c) || c == '+' || c == '-')) return;
    constexpr std::size_t kLookAhead = 128;  // of toml++, as it decides a value's type
    std::string_view word = rest().substr(0, kLookAhead);
    word = word.substr(0, word.find_first_of(" \t\n,]}#"));
    const bool is_like_date = std::count(word.begin() + 1, word.end(), '-') > 1;
    if (is_like_date || word.find_first_of(":tTzZ") != std::string_view::npos) {
      fail(fmt::format("{} is not a number; a word needs quotes", printable(word)));
    }
  }

  void scan_code(char c) {
    if (c == '\0') fail("a zero byte: this is not a text file");
    const bool blank = c == ' ' || c == '\t';
    if (!blank) check_syntax(c);
    if (c == '[' || c == '{') open_ += c == '{' || value_is_due() ? c : kHeader;
    if ((c == ']' || c == '}') && !open_.empty()) open_.pop_back();
    if (c == '\n') dots_ = 0;
    if (c == '[' || c == '{' || c == ',' || c == '=' || c == '.') count_value(c == '.');
    if (!blank && (c != '\n' || !in('['))) last_ = c;
    ++at_;
  }

  /// A number has one dot; more are those of a key, and each makes a table.
  void count_value(bool dot) {
    dots_ = dot ? dots_ + 1 : 0;
    if (dots_ != 1) ++values_;
    if (open_.size() + dots_ > kMaxNesting) {
      fail(fmt::format("nested too deeply: the limit is {} levels", kMaxNesting));
    }
    if (values_ > kMaxValues) {
      fail(fmt::format("too many values: the limit is {}; put large meshes in files", kMaxValues));
    }
  }

  /// Whether the string that starts here is the value of a key that names a file.
  bool starts_path() const {
    const auto trim_end = [](std::string_view text) {
      return text.substr(0, text.find_last_not_of(" \t") + 1);
    };
    std::string_view before = trim_end(std::string_view(text_).substr(0, at_));
    if (ends_as_image_file(rest().substr(0, rest().find_first_of("\"'\n", 1)))) return true;
    if (!before.ends_with('=')) return false;
    before = trim_end(before.substr(0, before.size() - 1));
    constexpr std::array<std::string_view, 8> kKeys{
        "texture", "mesh", "shader", "vertex", "fragment", "file", "scene", "include_folders"};
    return std::any_of(kKeys.begin(), kKeys.end(),
                       [&](std::string_view key) { return before.ends_with(key); });
  }

  /// In "art\tree.png" nobody means a tab. Programs that write TOML use these escapes, though.
  bool is_meant_as_escape() const {
    const std::string_view after = rest().substr(1);
    if (after.starts_with('\\') || after.starts_with('"')) return true;
    const std::size_t digits = after.starts_with('u') ? 4 : after.starts_with('U') ? 8 : 0;
    return digits > 0 && after.find_first_not_of("0123456789abcdefABCDEF", 1) > digits;
  }

  void scan_string(char quote) {
    const std::string triple(3, quote);
    const bool multiline = rest().starts_with(triple);
    const bool path = !multiline && starts_path();
    std::size_t curly_quote = 0;
    at_ += multiline ? 3 : 1;
    while (at_ < text_.size() && (multiline || text_[at_] != '\n')) {
      if (multiline ? rest().starts_with(triple) : text_[at_] == quote) {
        // Up to two quotes before the closing three belong to the string.
        at_ += multiline ? std::min({rest().find_first_not_of(quote), std::size_t{5}}) : 1;
        return;
      }
      if (text_[at_] == '\\' && quote == '"') {
        scan_backslash(path);
        continue;
      }
      const CodePoint c = character();
      if (is_curly_quote(c.value)) curly_quote = at_;
      // toml++ 3.3 has undefined behaviour where it asks whether such a character is a space.
      if (c.bytes > 1 && !value_is_due()) fail(stray_character(c.value, rest().substr(0, c.bytes)));
      at_ += c.bytes;
    }
    if (curly_quote == 0) fail("the string has no closing quote");
    at_ = curly_quote;
    scan_stray_character();
  }

  void scan_backslash(bool in_path) {
    if (in_path && !is_meant_as_escape()) text_[at_] = '/';
    const std::size_t next = rest().find_first_not_of(" \t\n", 1);
    if (rest()[0] == '\\' && next != std::string_view::npos && (rest()[next] & 0x80) != 0) {
      fail("a backslash must be followed by an ASCII character; use single quotes");
    }
    at_ += rest().starts_with("\\\\") || rest().starts_with("\\\"") ? 2 : 1;
  }

  std::string& text_;
  std::string_view name_;
  std::size_t at_ = 0;
  std::size_t values_ = 0;
  std::string open_;      ///< the brackets that are open here
  char last_ = '\n';      ///< of code, but for spaces
  std::size_t dots_ = 0;  ///< in the current key or number
};

}  // namespace

void prepare_toml(std::string& text, std::string_view name) { TomlScanner(text, name).scan(); }

}  // namespace plumbline::detail
