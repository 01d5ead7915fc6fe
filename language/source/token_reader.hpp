// Steps through a list of tokens, for the readers of ShaderLab and effects.
#pragma once

#include <optional>
#include <span>

#include "language/source/token.hpp"

namespace plumbline::detail::language {

/// Both languages ignore the letter case of their own words, and so does this.
class TokenReader {
 public:
  /// `end` is blamed if the tokens stop short.
  TokenReader(std::span<const Token> tokens, const Location& end) : tokens_(tokens), end_(end) {}

  bool is_done() const { return at_ == tokens_.size(); }
  std::size_t position() const { return at_; }
  std::span<const Token> since(std::size_t start) const {
    return tokens_.subspan(start, at_ - start);
  }
  const Location& location() const { return is_done() ? end_ : tokens_[at_].location; }

  /// Past the end, a token with no text.
  const Token& peek(std::size_t ahead = 0) const;
  bool sees(std::string_view text, std::size_t ahead = 0) const;
  bool sees(Token::Kind kind, std::size_t ahead = 0) const;
  bool accept(std::string_view text);

  const Token& take();
  const Token& expect(std::string_view text);
  /// `what` is for the error: "a property's name".
  const Token& expect(Token::Kind kind, std::string_view what);
  /// Takes `open`, and all up to its own `close`. Returns what lies between them.
  std::span<const Token> take_group(std::string_view open, std::string_view close);
  /// Takes all up to `stop` or the end, but not `stop` itself, and any brackets whole.
  std::span<const Token> take_until(std::string_view stop);
  /// With its sign, if it has one.
  double take_number();
  bool sees_number() const;

  [[noreturn]] void unexpected(std::string_view wanted) const;

 private:
  std::span<const Token> tokens_;
  Location end_;
  std::size_t at_ = 0;
};

/// The value of a decimal or hexadecimal number, whatever its suffix.
double number_token_value(const Token& token);

}  // namespace plumbline::detail::language
