// From text to tokens, for shader code and for ShaderLab alike.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "language/source/sources.hpp"

namespace plumbline::detail::language {

/// A run of a file's text; by default all of it.
struct Excerpt {
  const Inclusion* file = nullptr;
  std::size_t begin = 0;
  std::size_t end = std::string_view::npos;
  std::uint32_t line = 1;  ///< of `begin`
};

struct Lexeme {
  Token::Kind kind;
  std::size_t bytes;
};

/// The token at the start of `text`, which is not empty. A character that belongs to no token is
/// punctuation, because it is a mistake only where it is compiled.
Lexeme first_lexeme(std::string_view text);

/// Throws `Error`, naming the character, for a token that no shading language has.
void refuse_stray_character(const Token& token);

/// The text between a string's quotes.
inline std::string_view unquoted(const Token& token) {
  return token.kind == Token::Kind::String ? token.text.substr(1, token.text.size() - 2)
                                           : token.text;
}

/// The tokens' text, with a space wherever the source had some.
std::string spelling(std::span<const Token> tokens);

class Lexer {
 public:
  Lexer(Sources& sources, const Excerpt& excerpt);

  std::optional<Token> next();
  /// Stops at the end of a line that no backslash continues.
  std::vector<Token> rest_of_line();

  /// What has not been read.
  Excerpt rest() const { return {file_, at_, text_.size(), line_}; }
  Location location() const {
    return {file_, line_, static_cast<std::uint32_t>(at_ - line_start_ + 1)};
  }

 private:
  std::optional<Token> read(bool may_leave_line);
  /// Says whether a token follows.
  bool skip_space(bool may_leave_line);
  void skip_line_comment();
  void skip_block_comment();
  void move_to(std::size_t offset);
  /// Joins a name or a number that backslashes spread over several lines.
  void join_continued(Token& token);

  Sources* sources_;
  const Inclusion* file_;
  std::string_view text_;  ///< from the start of the file
  std::size_t at_;
  std::size_t line_start_;
  std::uint32_t line_;
  bool starts_line_ = true;
  bool follows_space_ = false;
};

/// The lines that start with '#', without it, whether or not an #if would skip them.
struct DirectiveLine {
  std::vector<Token> words;  ///< at least one
  Excerpt before;            ///< all of the excerpt before the line
  Excerpt after;
};
std::vector<DirectiveLine> directive_lines(Sources& sources, const Excerpt& excerpt);

/// A file's code for another compiler: each token on its line and in its column, with plain spaces
/// in place of comments and unusual spaces. Throws `Error` for a stray character that is neither
/// under an #if nor in a directive.
std::string plain_code_text(std::string name, std::string bytes);

}  // namespace plumbline::detail::language
