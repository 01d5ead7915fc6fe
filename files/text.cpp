#include "files/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <plumbline/error.hpp>

namespace plumbline::detail {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::string_view mark;
  std::size_t unit_bytes;
  bool big_endian;
};

// UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
constexpr std::array<WideEncoding, 4> kWideEncodings{{{"\xFF\xFE\0\0"sv, 4, false},
                                                      {"\0\0\xFE\xFF"sv, 4, true},
                                                      {"\xFF\xFE"sv, 2, false},
                                                      {"\xFE\xFF"sv, 2, true}}};
constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr char32_t kLastCodePoint = 0x10FFFF;
constexpr char32_t kReplacementCharacter = 0xFFFD;

bool is_surrogate(char32_t c) { return c >= 0xD800 && c < 0xE000; }

std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
  for (const WideEncoding& encoding : kWideEncodings) {
    if (bytes.starts_with(encoding.mark)) return encoding;
  }
  // Without a mark: each format that we read starts with an ASCII character.
  if (bytes.size() >= 4 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return WideEncoding{"", 2, bytes[0] == 0};
  }
  return std::nullopt;
}

void append_utf8(std::string& text, char32_t c) {
  constexpr std::array<char32_t, 4> kLeads{0x00, 0xC0, 0xE0, 0xF0};
  const int tail = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLeads[tail] | c >> (6 * tail));
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (c >> (6 * i) & 0x3F));
}

std::string narrow_text(std::string_view bytes, const WideEncoding& encoding) {
  const std::size_t width = encoding.unit_bytes;
  const auto unit_at = [&](std::size_t at) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) {
      unit = unit << 8 |
             static_cast<unsigned char>(bytes[at + (encoding.big_endian ? i : width - 1 - i)]);
    }
    return unit;
  };
  std::string text;
  text.reserve(bytes.size() / width);
  for (std::size_t at = encoding.mark.size(); at < bytes.size(); at += width) {
    char32_t c = unit_at(at);
    const char32_t next = is_surrogate(c) && at + width < bytes.size() ? unit_at(at + width) : 0;
    if (c < 0xDC00 && next >= 0xDC00 && is_surrogate(next)) {
      c = 0x10000 + ((c - 0xD800) << 10) + (next - 0xDC00);
      at += width;
    }
    append_utf8(text, is_surrogate(c) || c > kLastCodePoint ? kReplacementCharacter : c);
  }
  return text;
}

/// Any run of CRs before an LF is part of that line ending; converting twice leaves two.
void unify_line_endings(std::string& text) {
  std::size_t out = std::min(text.find('\r'), text.size());
  for (std::size_t in = out; in < text.size();) {
    if (text[in] != '\r') {
      text[out++] = text[in++];
      continue;
    }
    const std::size_t end = std::min(text.find_first_not_of('\r', in), text.size());
    if (text[end] == '\n') in = end;
    for (; in < end; ++in) text[out++] = '\n';
  }
  text.resize(out);
}

}  // namespace

std::string decode_text(std::string bytes, std::string_view name) {
  if (const auto encoding = wide_encoding_of(bytes)) {
    if (bytes.size() % encoding->unit_bytes != 0) {
      throw Error(fmt::format("{}: the file is UTF-{}, but ends in the middle of a character", name,
                              8 * encoding->unit_bytes));
    }
    bytes = narrow_text(bytes, *encoding);
  }
  std::size_t marks = 0;
  while (bytes.compare(marks, kUtf8Mark.size(), kUtf8Mark) == 0) marks += kUtf8Mark.size();
  bytes.erase(0, marks);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // the end-of-file mark of DOS tools
  unify_line_endings(bytes);
  return bytes;
}

std::optional<CodePoint> first_code_point(std::string_view text) {
  if (text.empty()) return std::nullopt;
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return CodePoint{lead, 1};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead >= 0xF8 || text.size() < bytes) return std::nullopt;
  char32_t value = lead & (0x7FU >> bytes);
  for (std::size_t i = 1; i < bytes; ++i) {
    if ((text[i] & 0xC0) != 0x80) return std::nullopt;
    value = value << 6 | (text[i] & 0x3F);
  }
  constexpr std::array<char32_t, 3> kSmallest{0x80, 0x800, 0x10000};
  if (value < kSmallest[bytes - 2] || value > kLastCodePoint || is_surrogate(value)) {
    return std::nullopt;
  }
  return CodePoint{value, bytes};
}

std::string printable(std::string_view text) {
  constexpr std::size_t kLongest = 100;
  std::string shown;
  while (!text.empty() && shown.size() < kLongest) {
    const auto c = first_code_point(text);
    const bool plain = c && c->value >= ' ' && (c->value < 0x7F || c->value >= 0xA0);
    shown += plain ? std::string(text.substr(0, c->bytes))
                   : fmt::format("\\x{:02X}", static_cast<unsigned char>(text[0]));
    text.remove_prefix(plain ? c->bytes : 1);
  }
  return text.empty() ? shown : shown + "...";
}

std::vector<std::string_view> split_words(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::size_t start = text.find_first_not_of(" \t"); start < text.size();) {
    words.push_back(text.substr(start, text.find_first_of(" \t", start) - start));
    start = text.find_first_not_of(" \t", start + words.back().size());
  }
  return words;
}

std::optional<std::size_t> parse_index(std::string_view text) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return index;
}

std::string lower_case(std::string text) {
  for (char& c : text) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return text;
}

}  // namespace plumbline::detail
