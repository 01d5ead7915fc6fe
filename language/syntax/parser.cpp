#include "language/syntax/parser.hpp"

#include <fmt/core.h>

#include "files/text.hpp"

namespace plumbline::detail::language::syntax {

std::string source_text(const Expr& expression) {
  constexpr std::size_t kLongest = 100;
  std::string text;
  for (const Token& token : expression.tokens) {
    if (text.size() > kLongest) return text + " ...";
    if (!text.empty() && (token.follows_space || token.starts_line)) text += ' ';
    text += token.text;
  }
  return text;
}

Parser::Nesting::Nesting(Parser& parser) : parser_(parser) {
  if (parser.depth_ == kMaxSyntaxDepth) {
    fail(parser.peek().location, fmt::format("this is nested more than {} deep", kMaxSyntaxDepth));
  }
  ++parser.depth_;
}

void Parser::parse_file(std::span<const Token> tokens) {
  start(tokens);
  while (!at_end()) top_level();
}

std::vector<const Expr*> Parser::parse_arguments(std::span<const Token> tokens) {
  start(tokens);
  std::vector<const Expr*> arguments;
  while (!at_end()) {
    if (!arguments.empty()) expect(",");
    arguments.push_back(assignment());
  }
  return arguments;
}

void Parser::start(std::span<const Token> tokens) {
  tokens_ = tokens;
  next_ = 0;
  if (!tokens.empty()) end_.location = tokens.back().location;
}

const Token& Parser::peek(std::size_t ahead) const {
  return next_ + ahead < tokens_.size() ? tokens_[next_ + ahead] : end_;
}

const Token& Parser::take() {
  if (at_end()) fail_expecting("more");
  return tokens_[next_++];
}

bool Parser::accept(std::string_view text) {
  if (!at(text)) return false;
  ++next_;
  return true;
}

void Parser::expect(std::string_view text) {
  if (accept(text)) return;
  // The line that lacks its semicolon is the one before.
  if (text == ";" && next_ > 0 && peek().starts_line) {
    Location after = tokens_[next_ - 1].location;
    after.column += static_cast<std::uint32_t>(tokens_[next_ - 1].text.size());
    fail(after, "expected ';' at the end of this line");
  }
  fail_expecting(fmt::format("'{}'", text));
}

const Token& Parser::expect_name(std::string_view what) {
  if (!at_name()) fail_expecting(what);
  return take();
}

void Parser::fail_expecting(std::string_view what) const {
  fail(peek().location, at_end()
                            ? fmt::format("expected {}, but the code ends here", what)
                            : fmt::format("expected {}, not '{}'", what, printable(peek().text)));
}

void Parser::skip_brackets(std::string_view open, std::string_view close) {
  const Location opened_at = peek().location;
  expect(open);
  for (int unclosed = 1; unclosed > 0; ++next_) {
    if (at_end()) fail(opened_at, fmt::format("this '{}' has no '{}'", open, close));
    unclosed += at(open) ? 1 : at(close) ? -1 : 0;
  }
}

}  // namespace plumbline::detail::language::syntax
