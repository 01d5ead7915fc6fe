#include "language/source/token_reader.hpp"

#include <fmt/core.h>

#include <charconv>
#include <limits>

#include "files/text.hpp"
#include "language/source/lexer.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language {

const Token& TokenReader::peek(std::size_t ahead) const {
  static constexpr Token kNone{};
  return at_ + ahead < tokens_.size() ? tokens_[at_ + ahead] : kNone;
}

bool TokenReader::sees(std::string_view text, std::size_t ahead) const {
  const std::string_view seen = peek(ahead).text;
  return seen.size() == text.size() && equal_ignoring_case(seen, text);
}

bool TokenReader::sees(Token::Kind kind, std::size_t ahead) const {
  return at_ + ahead < tokens_.size() && peek(ahead).kind == kind;
}

bool TokenReader::accept(std::string_view text) {
  const bool found = sees(text);
  if (found) ++at_;
  return found;
}

const Token& TokenReader::take() {
  if (is_done()) unexpected("more");
  return tokens_[at_++];
}

const Token& TokenReader::expect(std::string_view text) {
  if (!sees(text)) unexpected(fmt::format("'{}'", text));
  return take();
}

const Token& TokenReader::expect(Token::Kind kind, std::string_view what) {
  if (!sees(kind)) unexpected(what);
  return take();
}

std::span<const Token> TokenReader::take_group(std::string_view open, std::string_view close) {
  const Location opened_at = expect(open).location;
  const std::size_t start = at_;
  for (std::size_t depth = 1; at_ < tokens_.size(); ++at_) {
    if (tokens_[at_].text == open) ++depth;
    if (tokens_[at_].text == close && --depth == 0) return tokens_.subspan(start, at_++ - start);
  }
  fail(opened_at, fmt::format("this '{}' has no closing '{}'", open, close));
}

std::span<const Token> TokenReader::take_until(std::string_view stop) {
  const std::size_t start = at_;
  while (!is_done() && !sees(stop)) {
    if (sees("(")) {
      take_group("(", ")");
    } else if (sees("{")) {
      take_group("{", "}");
    } else if (sees("[")) {
      take_group("[", "]");
    } else {
      ++at_;
    }
  }
  return since(start);
}

bool TokenReader::sees_number() const {
  return sees(Token::Kind::Number, sees("-") || sees("+") ? 1 : 0);
}

double TokenReader::take_number() {
  const bool is_negative = accept("-");
  if (!is_negative) accept("+");
  const double value = number_token_value(expect(Token::Kind::Number, "a number"));
  return is_negative ? -value : value;
}

void TokenReader::unexpected(std::string_view wanted) const {
  if (is_done()) fail(end_, fmt::format("expected {}, but the text ends", wanted));
  refuse_stray_character(peek());
  fail(location(), fmt::format("expected {}, not '{}'", wanted, printable(peek().text)));
}

double number_token_value(const Token& token) {
  const bool is_hex = token.text.starts_with("0x") || token.text.starts_with("0X");
  std::string_view digits = token.text.substr(is_hex ? 2 : 0);
  digits = digits.substr(0, digits.find_last_not_of(is_hex ? "uUlL" : "uUlLfFhH") + 1);
  double value = 0;
  const char* last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(
      digits.data(), last, value, is_hex ? std::chars_format::hex : std::chars_format::general);
  if (error != std::errc() || end != last || value > std::numeric_limits<float>::max()) {
    fail(token.location, fmt::format("'{}' is not a number that a float holds", token.text));
  }
  return value;
}

}  // namespace plumbline::detail::language
