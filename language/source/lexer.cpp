#include "language/source/lexer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "files/text.hpp"
#include "language/source/limits.hpp"

namespace plumbline::detail::language {
namespace {

constexpr bool continues_name(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
constexpr bool is_ascii_byte(char c) { return static_cast<unsigned char>(c) < 0x80; }

/// In Shift-JIS, GBK and Big5, a character's second byte may be that of a backslash.
std::size_t double_byte_length(std::string_view text) {
  return !is_ascii_byte(text[0]) && text.size() > 1 && static_cast<unsigned char>(text[1]) >= 0x40
             ? 2
             : 1;
}

bool is_all_utf8(std::string_view text) {
  while (const auto c = first_code_point(text)) text.remove_prefix(c->bytes);
  return text.empty();
}

/// Shift-JIS has kana of one byte, where GBK has first bytes, so both readings are tried.
bool ends_in_second_byte(std::string_view line) {
  if (line.size() < 2 || is_ascii_byte(line[line.size() - 2]) || is_all_utf8(line)) return false;
  for (const bool has_single_kana : {false, true}) {
    std::size_t at = 0;
    while (at + 1 < line.size()) {
      const auto byte = static_cast<unsigned char>(line[at]);
      const bool is_kana = has_single_kana && byte >= 0xA1 && byte <= 0xDF;
      at += is_kana ? 1 : double_byte_length(line.substr(at));
    }
    if (at == line.size()) return true;
  }
  return false;
}

/// The length of a backslash that ends its line, with that line's end; else 0.
std::size_t continuation_length(std::string_view text) {
  if (!text.starts_with('\\')) return 0;
  const std::size_t end = text.find_first_not_of(" \t", 1);
  return end != std::string_view::npos && text[end] == '\n' ? end + 1 : 0;
}

/// The spaces that web pages and input methods leave in code; else 0.
std::size_t unusual_space_length(std::string_view text) {
  if (const auto c = first_code_point(text)) {
    const char32_t v = c->value;
    const bool is_space = v == 0xA0 || (v >= 0x2000 && v <= 0x200F) || v == 0x202F || v == 0x205F ||
                          v == 0x2060 || v == 0x3000 || v == 0xFEFF;
    return is_space ? c->bytes : 0;
  }
  if (text.starts_with("\xA1\xA1") || text.starts_with("\x81\x40")) return 2;  // GBK, Shift-JIS
  return text.starts_with('\xA0') ? 1 : 0;                                     // Latin-1
}

std::size_t number_token_length(std::string_view text) {
  const bool is_hex = text.starts_with("0x") || text.starts_with("0X");
  std::size_t end = 1;
  for (; end < text.size(); ++end) {
    const char c = text[end];
    const bool is_sign = (c == '+' || c == '-') && (text[end - 1] | 0x20) == 'e' && !is_hex;
    if (!continues_name(c) && c != '.' && !is_sign) break;
  }
  return end;
}

/// 0 if the line has no closing quote.
std::size_t string_token_length(std::string_view text) {
  std::size_t escaped_quote_end = 0;
  for (std::size_t at = 1; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == '"') return at + 1;
    if (text[at] != '\\' || at + 1 == text.size()) continue;
    if (text[at + 1] == '"') {
      if (!is_ascii_byte(text[at - 1])) return at + 2;
      escaped_quote_end = at + 2;
    }
    if (text[at + 1] != '\n') ++at;
  }
  return escaped_quote_end;
}

std::size_t punctuation_length(std::string_view text) {
  const char c = text[0];
  const char second = text.size() > 1 ? text[1] : ' ';
  if (second == c) {
    if (text.starts_with("<<=") || text.starts_with(">>=") || text.starts_with("...")) return 3;
    if (std::string_view("+-<>&|^:#=").find(c) != std::string_view::npos) return 2;
  }
  if (second == '=' && std::string_view("+-*/%<>&|^!").find(c) != std::string_view::npos) return 2;
  if (is_ascii_byte(c)) return 1;
  const auto point = first_code_point(text);
  return point ? point->bytes : double_byte_length(text);
}

/// The ASCII character that a typographic or full-width one stands for; else 0.
char plain_twin_of(std::string_view text) {
  const auto c = first_code_point(text);
  if (!c) {
    const auto second = static_cast<unsigned char>(text.back());
    const bool is_gbk_full_width = text[0] == '\xA3' && text.size() == 2 && second > 0xA0;
    return is_gbk_full_width && second < 0xFF ? static_cast<char>(second - 0x80) : '\0';
  }
  if (c->value > 0xFF00 && c->value < 0xFF5F) return static_cast<char>(c->value - 0xFEE0);
  switch (c->value) {
    case 0x2010:
    case 0x2013:
    case 0x2014:
    case 0x2212: return '-';
    case 0x201C:
    case 0x201D: return '"';
    case 0xD7: return '*';
    case 0x37E: return ';';
    case 0x3001: return ',';
    case 0x3002: return '.';
    default: return '\0';
  }
}

std::string name_of_sign(char c) {
  switch (c) {
    case ';': return "semicolon";
    case ',': return "comma";
    case ':': return "colon";
    case '(':
    case ')': return "parenthesis";
    default: return fmt::format("'{}'", c);
  }
}

}  // namespace

Lexeme first_lexeme(std::string_view text) {
  const char c = text[0];
  if (is_digit(c) || (c == '.' && text.size() > 1 && is_digit(text[1]))) {
    return {Token::Kind::Number, number_token_length(text)};
  }
  if (continues_name(c)) {
    std::size_t end = 1;
    while (end < text.size() && continues_name(text[end])) ++end;
    return {Token::Kind::Name, end};
  }
  if (c == '"') {
    if (const std::size_t bytes = string_token_length(text)) return {Token::Kind::String, bytes};
  }
  return {Token::Kind::Punctuation, punctuation_length(text)};
}

void refuse_stray_character(const Token& token) {
  if (token.kind != Token::Kind::Punctuation) return;
  const char c = token.text[0];
  if (c == '"') fail(token.location, "this string has no closing quote");
  if (c == '\\') fail(token.location, "a backslash continues a line only at the line's end");
  if (c > ' ' && c < 0x7F) return;
  if (is_ascii_byte(c)) {
    fail(token.location, fmt::format("unexpected control character {}; is this a text file?",
                                     printable(token.text)));
  }
  const auto point = first_code_point(token.text);
  const std::string code = point ? fmt::format("U+{:04X}", static_cast<std::uint32_t>(point->value))
                                 : printable(token.text);
  if (const char twin = plain_twin_of(token.text)) {
    const bool is_full_width = !point || point->value >= 0x3000;
    fail(token.location,
         fmt::format("a {} {} ({}); write '{}'", is_full_width ? "full-width" : "typographic",
                     name_of_sign(twin), code, twin));
  }
  fail(token.location,
       fmt::format("unexpected character {}; outside comments, code must be ASCII",
                   point ? fmt::format("'{}' ({})", printable(token.text), code) : code));
}

std::string spelling(std::span<const Token> tokens) {
  std::string text;
  for (const Token& token : tokens) {
    if (token.follows_space && !text.empty()) text += ' ';
    text += token.text;
  }
  return text;
}

Lexer::Lexer(Sources& sources, const Excerpt& excerpt)
    : sources_(&sources),
      file_(excerpt.file),
      text_(std::string_view(file_->source->text).substr(0, excerpt.end)),
      at_(excerpt.begin),
      line_start_(text_.substr(0, at_).rfind('\n') + 1),
      line_(excerpt.line) {
  sources.count_text(text_.size() - line_start_,
                     file_->included_at.file != nullptr ? file_->included_at : location());
}

void Lexer::move_to(std::size_t offset) {
  for (; at_ < offset; ++at_) {
    if (text_[at_] != '\n') continue;
    ++line_;
    line_start_ = at_ + 1;
  }
}

void Lexer::skip_line_comment() {
  while (true) {
    const std::size_t end = std::min(text_.find('\n', at_), text_.size());
    const std::string_view line = text_.substr(at_, end - at_);
    at_ = end;
    if (end == text_.size() || !line.ends_with('\\') || ends_in_second_byte(line)) return;
    move_to(end + 1);
  }
}

void Lexer::skip_block_comment() {
  const std::size_t end = text_.find("*/", at_ + 2);
  if (end == std::string_view::npos) fail(location(), "this comment has no closing */");
  move_to(end + 2);
}

bool Lexer::skip_space(bool may_leave_line) {
  while (at_ < text_.size()) {
    const char c = text_[at_];
    if (c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\r') {
      ++at_;
    } else if (c == '\n') {
      if (!may_leave_line) return false;
      move_to(at_ + 1);
      starts_line_ = true;
    } else if (c == '/' && text_.substr(at_).starts_with("//")) {
      skip_line_comment();
    } else if (c == '/' && text_.substr(at_).starts_with("/*")) {
      skip_block_comment();
    } else if (c == '\\') {
      const std::size_t bytes = continuation_length(text_.substr(at_));
      if (bytes == 0) return true;
      move_to(at_ + bytes);
      continue;
    } else {
      const std::size_t bytes = is_ascii_byte(c) ? 0 : unusual_space_length(text_.substr(at_));
      if (bytes == 0) return true;
      at_ += bytes;
    }
    follows_space_ = true;
  }
  return false;
}

void Lexer::join_continued(Token& token) {
  std::string joined(token.text);
  while (const std::size_t bytes = continuation_length(text_.substr(at_))) {
    move_to(at_ + bytes);
    for (; at_ < text_.size() && continues_name(text_[at_]); ++at_) joined += text_[at_];
  }
  if (joined.size() > token.text.size()) {
    token.text = sources_->keep(std::move(joined), token.location);
  }
}

std::optional<Token> Lexer::read(bool may_leave_line) {
  if (!skip_space(may_leave_line)) return std::nullopt;
  const Lexeme lexeme = first_lexeme(text_.substr(at_));
  Token token{lexeme.kind, follows_space_, starts_line_, text_.substr(at_, lexeme.bytes),
              location()};
  at_ += lexeme.bytes;
  follows_space_ = starts_line_ = false;
  if (token.kind == Token::Kind::Name || token.kind == Token::Kind::Number) {
    if (at_ < text_.size() && text_[at_] == '\\') join_continued(token);
    if (token.text.size() > kMaxNameBytes) {
      fail(token.location,
           fmt::format("this word has more than {} characters, which is the limit", kMaxNameBytes));
    }
  }
  sources_->count_tokens(1, token.location);
  return token;
}

std::optional<Token> Lexer::next() { return read(true); }

std::vector<Token> Lexer::rest_of_line() {
  std::vector<Token> tokens;
  while (const std::optional<Token> token = read(false)) tokens.push_back(*token);
  return tokens;
}

std::vector<DirectiveLine> directive_lines(Sources& sources, const Excerpt& excerpt) {
  std::vector<DirectiveLine> lines;
  Lexer lexer(sources, excerpt);
  while (const std::optional<Token> token = lexer.next()) {
    if (!token->starts_line || token->text != "#") continue;
    const Excerpt before{excerpt.file, excerpt.begin, lexer.rest().begin - 1, excerpt.line};
    std::vector<Token> words = lexer.rest_of_line();
    if (!words.empty()) lines.push_back({std::move(words), before, lexer.rest()});
  }
  return lines;
}

std::string plain_code_text(std::string name, std::string bytes) {
  Sources sources;
  std::string decoded = decode_text(std::move(bytes), name);
  Lexer lexer(sources, {sources.open_text(std::move(name), std::move(decoded))});
  std::string text;
  std::uint32_t line = 1;
  std::size_t line_start = 0;
  int open_conditionals = 0;
  int words_of_directive = 0;
  while (const std::optional<Token> token = lexer.next()) {
    if (token->starts_line) words_of_directive = 0;
    if (words_of_directive > 0 || (token->starts_line && token->text == "#")) ++words_of_directive;
    if (words_of_directive == 2 && token->text.starts_with("if")) ++open_conditionals;
    if (words_of_directive == 2 && token->text == "endif") --open_conditionals;
    if (words_of_directive == 0 && open_conditionals == 0) refuse_stray_character(*token);

    // A comment continues a directive in every version of GLSL, and a backslash does not.
    const bool continues = line < token->location.line && words_of_directive > 1;
    if (continues) text += " /*";
    for (; line < token->location.line; ++line) line_start = (text += '\n').size();
    if (continues) text += "*/";
    text.resize(std::max(text.size(), line_start + token->location.column - 1), ' ');
    text += token->text;
  }
  return text + '\n';
}

}  // namespace plumbline::detail::language
