#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <limits>

#include "language/suggestion.hpp"
#include "language/syntax/parser.hpp"
#include "language/syntax/type_words.hpp"

namespace plumbline::detail::language::syntax {
namespace {

/// From 1, the loosest; 0 for a token that is no binary operator.
int precedence_of(const Token& token) {
  constexpr std::array<std::pair<std::string_view, int>, 19> kLevels{{{"||", 1},
                                                                      {"^^", 2},
                                                                      {"&&", 3},
                                                                      {"|", 4},
                                                                      {"^", 5},
                                                                      {"&", 6},
                                                                      {"==", 7},
                                                                      {"!=", 7},
                                                                      {"<", 8},
                                                                      {">", 8},
                                                                      {"<=", 8},
                                                                      {">=", 8},
                                                                      {"<<", 9},
                                                                      {">>", 9},
                                                                      {"+", 10},
                                                                      {"-", 10},
                                                                      {"*", 11},
                                                                      {"/", 11},
                                                                      {"%", 11}}};
  for (const auto& [text, level] : kLevels) {
    if (token.text == text) return level;
  }
  return 0;
}

constexpr auto kAssignments =
    word_list("=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=");
constexpr auto kPrefixOperators = word_list("-", "+", "!", "~", "++", "--");
/// The intrinsics and methods that have an `out` parameter.
constexpr auto kWritingIntrinsics =
    word_list("sincos", "modf", "frexp", "GetDimensions", "uaddCarry", "usubBorrow", "umulExtended",
              "imulExtended");

bool read_whole_literal(std::string_view text, Expr& literal) {
  const int base = text.starts_with("0x")                                   ? 16
                   : text.size() > 1 && text[0] == '0' && is_digit(text[1]) ? 8
                                                                            : 10;
  std::uint32_t value = 0;
  const char* const end = text.data() + text.size();
  const auto [suffix, error] =
      std::from_chars(text.data() + (base == 16 ? 2 : 0), end, value, base);
  const std::string_view rest(suffix, end);
  if (error != std::errc() || !is_among(rest, word_list("", "u", "l", "ul", "lu"))) return false;
  literal.scalar = rest.find('u') == std::string_view::npos ? Scalar::Int : Scalar::Uint;
  literal.number = value;
  return true;
}

bool read_float_literal(std::string_view text, Expr& literal) {
  const char* const end = text.data() + text.size();
  float value = 0;
  const auto [suffix, error] = std::from_chars(text.data(), end, value);
  if (error == std::errc::result_out_of_range) {
    double wide = text.find("e-") == std::string_view::npos ? HUGE_VAL : 0;
    std::from_chars(text.data(), end, wide);
    value = wide > 1 ? std::numeric_limits<float>::infinity() : static_cast<float>(wide);
  } else if (error != std::errc()) {
    return false;
  }
  literal.scalar = Scalar::Float;
  literal.number = value;
  return is_among({suffix, end}, word_list("", "f", "h", "l", "lf"));
}

}  // namespace

const Expr* Parser::keep(Expr made, std::size_t first_token) {
  made.tokens = tokens_.subspan(first_token, next_ - first_token);
  for (const Expr* operand : made.operands)
    made.height = std::max(made.height, operand->height + 1);
  if (made.height > kMaxSyntaxDepth) {
    fail(made.location,
         fmt::format("this expression is more than {} operations deep; split it", kMaxSyntaxDepth));
  }
  return &module_.expressions.emplace_back(std::move(made));
}

void Parser::note_written(const Expr* target) {
  using Kind = Expr::Kind;
  while (target->kind == Kind::Member || target->kind == Kind::Index ||
         target->kind == Kind::Cast) {
    target = target->operands[0];
  }
  if (target->kind == Kind::Name) module_.written_names.insert(target->text);
}

// expression = assignment ("," assignment)*
const Expr* Parser::expression() {
  const std::size_t first = next_;
  const Expr* left = assignment();
  while (at(",")) {
    const Token& comma = take();
    left = keep({Expr::Kind::Binary, comma.location, comma.text, {left, assignment()}}, first);
  }
  return left;
}

// assignment = binary ("?" expression ":" assignment | assignment-operator assignment)?
const Expr* Parser::assignment() {
  const Nesting nesting(*this);
  const std::size_t first = next_;
  const Expr* left = binary(0);
  if (at("?")) {
    Expr choice{Expr::Kind::Conditional, take().location, "?", {left, expression()}};
    expect(":");
    choice.operands.push_back(assignment());
    return keep(std::move(choice), first);
  }
  if (!is_among(peek().text, kAssignments)) return left;
  const Token& sign = take();
  note_written(left);
  return keep({Expr::Kind::Assign, sign.location, sign.text, {left, assignment()}}, first);
}

// initializer = assignment | "{" (initializer ","?)* "}"
const Expr* Parser::initializer() {
  if (!at("{")) return assignment();
  const Nesting nesting(*this);
  const std::size_t first = next_;
  Expr list{Expr::Kind::List, take().location};
  while (!accept("}")) {
    list.operands.push_back(initializer());
    if (!at("}")) expect(",");
  }
  return keep(std::move(list), first);
}

// binary = unary (operator unary)*
const Expr* Parser::binary(int least_precedence) {
  const std::size_t first = next_;
  const Expr* left = unary();
  for (int level = precedence_of(peek()); level > least_precedence; level = precedence_of(peek())) {
    const Token& sign = take();
    left = keep({Expr::Kind::Binary, sign.location, sign.text, {left, binary(level)}}, first);
  }
  return left;
}

bool Parser::at_cast() const {
  if (!is_hlsl() || !at("(")) return false;
  const std::size_t word = at("const", 1) ? 2 : 1;
  if (!at_type(word)) return false;
  if (at("unsigned", word)) return true;
  // These are also what people call their variables.
  if (is_among(peek(word).text, word_list("vector", "matrix", "Matrix", "texture", "Texture"))) {
    return at("<", word + 1) ||
           (at(")", word + 1) &&
            (at("(", word + 2) || peek(word + 2).kind != Token::Kind::Punctuation));
  }
  return at(")", word + 1) || at("[", word + 1);
}

// unary = prefix-operator unary | "(" type ")" unary | postfix
const Expr* Parser::unary() {
  const std::size_t first = next_;
  if (is_among(peek().text, kPrefixOperators)) {
    const Nesting nesting(*this);
    const Token& sign = take();
    const Expr* operand = unary();
    if (sign.text.size() == 2) note_written(operand);
    return keep({Expr::Kind::Prefix, sign.location, sign.text, {operand}}, first);
  }
  if (!at_cast()) return postfix();
  const Nesting nesting(*this);
  Expr cast{Expr::Kind::Cast, take().location};
  qualifiers();
  cast.type = &module_.types.emplace_back(type());
  expect(")");
  cast.operands.push_back(unary());
  return keep(std::move(cast), first);
}

// postfix = primary ("[" expression "]" | "." name arguments? | "++" | "--")*
const Expr* Parser::postfix() {
  const std::size_t first = next_;
  const Expr* object = primary();
  while (true) {
    Expr made{Expr::Kind::Postfix, peek().location, peek().text, {object}};
    if (accept("[")) {
      made.kind = Expr::Kind::Index;
      made.operands.push_back(expression());
      expect("]");
    } else if (accept(".")) {
      const Token& name = expect_name("a member's name");
      made = {
          at("(") ? Expr::Kind::Method : Expr::Kind::Member, name.location, name.text, {object}};
      if (at("(")) call_arguments(made);
    } else if (accept("++") || accept("--")) {
      note_written(object);
    } else {
      return object;
    }
    object = keep(std::move(made), first);
  }
}

// primary = literal | "(" expression ")" | type arguments | name arguments?
const Expr* Parser::primary() {
  const std::size_t first = next_;
  const Token& token = peek();
  if (token.kind == Token::Kind::Number || at("true") || at("false")) return literal();
  if (token.kind == Token::Kind::String) return keep({Expr::Kind::String, take().location}, first);
  if (at("(")) return condition();
  if (!at_name()) fail_expecting("an expression");

  // In GLSL, texture2D is both a type and a function.
  const Type* builtin = builtin_type(token.text, module_.dialect);
  const bool is_lookup =
      builtin != nullptr && builtin->kind == Type::Kind::Texture && builtin->unsupported.empty();
  if (at_type() && !is_lookup &&
      (at("(", 1) || (is_hlsl() ? at("<", 1) && at_type(2) : at("[", 1)))) {
    Expr construct{Expr::Kind::Construct, token.location, token.text};
    construct.type = &module_.types.emplace_back(type({.precision = DeclaredPrecision::Full}));
    call_arguments(construct);
    return keep(std::move(construct), first);
  }
  Expr made{Expr::Kind::Name, token.location, take().text};
  if (at("(")) {
    made.kind = Expr::Kind::Call;
    made.follows_declaration = declared_functions_.contains(made.text);
    call_arguments(made);
  } else if (block_instances_.contains(made.text) && at(".") && at_name(1)) {
    const auto member = module_.global_named.find(fmt::format("{}.{}", made.text, peek(1).text));
    if (member != module_.global_named.end()) {
      made.text = member->first;
      next_ += 2;
    }
  }
  return keep(std::move(made), first);
}

const Expr* Parser::literal() {
  const std::size_t first = next_;
  const Token& token = take();
  Expr made{Expr::Kind::Literal, token.location};
  if (token.kind == Token::Kind::Name) {
    made.scalar = Scalar::Bool;
    made.number = token.text == "true" ? 1 : 0;
    return keep(std::move(made), first);
  }
  // C reads `0.5.xx` and `1.xxx` as one token. Both are a number and a swizzle.
  std::string_view digits = token.text;
  std::string_view swizzle;
  if (const std::size_t dot = digits.rfind('.');
      dot != std::string_view::npos && dot > 0 && dot + 1 < digits.size() &&
      digits.find_first_not_of("xr", dot + 1) == std::string_view::npos) {
    swizzle = digits.substr(dot + 1);
    digits = digits.substr(0, dot);
  }
  const std::string text = lower_case(std::string(digits));
  if (!read_whole_literal(text, made) && !read_float_literal(text, made)) {
    fail(token.location,
         fmt::format("'{}' is not a number that fits in 32 bits", printable(token.text)));
  }
  const Expr* number = keep(std::move(made), first);
  return swizzle.empty() ? number
                         : keep({Expr::Kind::Member, token.location, swizzle, {number}}, first);
}

// arguments = "(" ("void" | assignment ("," assignment)*)? ")"
void Parser::call_arguments(Expr& call) {
  expect("(");
  if (at("void") && at(")", 1)) take();
  if (accept(")")) return;
  const bool may_write =
      writing_functions_.contains(call.text) || is_among(call.text, kWritingIntrinsics);
  do {
    call.operands.push_back(assignment());
    if (may_write) note_written(call.operands.back());
  } while (accept(","));
  expect(")");
}

}  // namespace plumbline::detail::language::syntax
