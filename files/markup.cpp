#include "files/markup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

namespace plumbline::detail {
namespace {

constexpr std::string_view kReplacementUtf8 = "\xEF\xBF\xBD";

// The length of the character that starts `text`, or 0 if it is ill-formed.
std::size_t utf8_character_length(std::string_view text) {
  const auto lead = static_cast<std::uint8_t>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead > 0xF7 || text.size() < length) return 0;
  std::uint32_t code = lead & (0x7F >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto next = static_cast<std::uint8_t>(text[i]);
    if ((next & 0xC0) != 0x80) return 0;
    code = code << 6 | (next & 0x3F);
  }
  const bool overlong = code < (length == 2 ? 0x80U : length == 3 ? 0x800U : 0x10000U);
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return overlong || surrogate || code > 0x10FFFF ? 0 : length;
}

// C0, DEL and C1, and U+FFFE and U+FFFF, which XML forbids.
bool is_unprintable(std::string_view character) {
  if (character == "\t" || character == "\n") return false;
  return character < " " || (character >= "\x7F" && character <= "\xC2\x9F") ||
         character == "\xEF\xBF\xBE" || character == "\xEF\xBF\xBF";
}

// Calls `visit` with each character, and with U+FFFD for each byte that is part of none.
template <class Visit>
void for_each_character(std::string_view text, Visit visit) {
  while (!text.empty()) {
    const std::size_t length = utf8_character_length(text);
    visit(length == 0 ? kReplacementUtf8 : text.substr(0, length));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
}

}  // namespace

std::string valid_utf8(std::string_view text) {
  std::string result;
  for_each_character(text, [&](std::string_view character) { result += character; });
  return result;
}

std::string spell_controls(std::string_view text) {
  std::string result;
  for_each_character(text, [&](std::string_view character) {
    if (!is_unprintable(character)) {
      result += character;
      return;
    }
    for (const char byte : character) {
      result += fmt::format("\\x{:02x}", static_cast<std::uint8_t>(byte));
    }
  });
  return result;
}

std::string escape_markup(std::string_view text) {
  std::string result;
  for (const char c : spell_controls(text)) {
    switch (c) {
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"': result += "&quot;"; break;
      case '\'': result += "&#39;"; break;
      default: result += c;
    }
  }
  return result;
}

std::string json_for_script(std::string_view json) {
  std::string result;
  result.reserve(json.size());
  for (const char c : json) {
    // In JSON, '<' can only be inside a string.
    if (c == '<') {
      result += "\\u003c";
    } else {
      result += c;
    }
  }
  return result;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string result;
  result.reserve((bytes.size() + 2) / 3 * 4);
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - start);
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < count; ++i) {
      group |= std::uint32_t{static_cast<std::uint8_t>(bytes[start + i])} << (16 - 8 * i);
    }
    for (std::size_t i = 0; i < 4; ++i) {
      result += i <= count ? kDigits[group >> (18 - 6 * i) & 63] : '=';
    }
  }
  return result;
}

std::string data_url(std::string_view media_type, std::string_view bytes) {
  return fmt::format("data:{};base64,{}", media_type, base64(bytes));
}

std::string fill_template(
    std::string_view text,
    std::initializer_list<std::pair<std::string_view, std::string_view>> values) {
  std::string result;
  for (std::size_t open = text.find("{{"); open != std::string_view::npos; open = text.find("{{")) {
    const std::string_view rest = text.substr(open + 2);
    const auto* match = std::find_if(values.begin(), values.end(), [&](const auto& value) {
      return rest.starts_with(value.first) && rest.substr(value.first.size()).starts_with("}}");
    });
    if (match == values.end()) {
      result += text.substr(0, open + 1);
      text.remove_prefix(open + 1);
    } else {
      result.append(text.substr(0, open)).append(match->second);
      text = rest.substr(match->first.size() + 2);
    }
  }
  return result.append(text);
}

std::string shell_quote(std::string_view word) {
  constexpr std::string_view kPlain =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+=.,/:@%";
  if (!word.empty() && word.find_first_not_of(kPlain) == std::string_view::npos) {
    return std::string(word);
  }
  std::string result = "'";
  for (const char c : word) {
    result += c == '\'' ? std::string("'\\''") : std::string(1, c);
  }
  return result + "'";
}

}  // namespace plumbline::detail
