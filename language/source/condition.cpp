#include "language/source/condition.hpp"

#include <fmt/core.h>

#include <charconv>

#include "files/text.hpp"
#include "language/source/lexer.hpp"
#include "language/source/limits.hpp"

namespace plumbline::detail::language {
namespace {

class ConditionReader {
 public:
  ConditionReader(std::span<const Token> tokens, const Location& at) : tokens_(tokens), end_(at) {}

  std::int64_t read() {
    const Value value = choice(true, 0);
    if (at_ < tokens_.size()) unexpected("an operator");
    return value.as_signed();
  }

 private:
  struct Value {
    std::uint64_t bits = 0;
    bool is_unsigned = false;

    std::int64_t as_signed() const { return static_cast<std::int64_t>(bits); }
  };

  static Value truth(bool holds) { return {holds ? 1U : 0U}; }

  /// 0 for what is no binary operator.
  static int binding_of(std::string_view sign) {
    constexpr std::array<std::array<std::string_view, 4>, 10> kLevels{{{"||"},
                                                                       {"&&"},
                                                                       {"|"},
                                                                       {"^"},
                                                                       {"&"},
                                                                       {"==", "!="},
                                                                       {"<", ">", "<=", ">="},
                                                                       {"<<", ">>"},
                                                                       {"+", "-"},
                                                                       {"*", "/", "%"}}};
    for (std::size_t level = 0; level < kLevels.size(); ++level) {
      for (const std::string_view known : kLevels[level]) {
        if (known == sign) return static_cast<int>(level) + 1;
      }
    }
    return 0;
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    if (at_ == tokens_.size())
      fail(end_, fmt::format("the expression ends where {} is due", wanted));
    refuse_stray_character(tokens_[at_]);
    fail(tokens_[at_].location,
         fmt::format("expected {}, not '{}'", wanted, printable(tokens_[at_].text)));
  }

  bool accept(std::string_view text) {
    const bool found = at_ < tokens_.size() && tokens_[at_].text == text;
    if (found) ++at_;
    return found;
  }

  static Value number(const Token& token) {
    std::string_view digits = token.text.substr(0, token.text.find_last_not_of("uUlL") + 1);
    Value value{0, token.text.find_first_of("uU") != std::string_view::npos};
    const bool is_hex = digits.starts_with("0x") || digits.starts_with("0X");
    const int base = is_hex ? 16 : digits.starts_with('0') ? 8 : 10;
    if (is_hex) digits.remove_prefix(2);
    const char* last = digits.data() + digits.size();
    const auto [end, error] = std::from_chars(digits.data(), last, value.bits, base);
    if (error != std::errc() || end != last) {
      fail(token.location, fmt::format("'{}' is not a whole number", printable(token.text)));
    }
    value.is_unsigned |= value.as_signed() < 0;
    return value;
  }

  // operand: ("+" | "-" | "~" | "!") operand | "(" choice ")" | number | name
  Value operand(bool is_live, int depth) {
    if (depth > kMaxSourceNesting) {
      fail(end_, fmt::format("the expression is nested more than {} deep, which is the limit",
                             kMaxSourceNesting));
    }
    if (accept("+")) return operand(is_live, depth + 1);
    if (accept("!")) return truth(operand(is_live, depth + 1).bits == 0);
    if (const bool negates = accept("-"); negates || accept("~")) {
      const Value value = operand(is_live, depth + 1);
      return {~value.bits + (negates ? 1 : 0), value.is_unsigned};
    }
    if (accept("(")) {
      const Value value = choice(is_live, depth + 1);
      if (!accept(")")) unexpected("')'");
      return value;
    }
    if (at_ < tokens_.size() && tokens_[at_].kind == Token::Kind::Number) {
      return number(tokens_[at_++]);
    }
    if (at_ == tokens_.size() || tokens_[at_].kind != Token::Kind::Name) unexpected("a number");
    const Token& name = tokens_[at_++];
    if (accept("(")) fail(name.location, fmt::format("there is no macro '{}'", name.text));
    return {};
  }

  static Value divide(const Token& sign, Value a, Value b, bool is_live) {
    if (b.bits == 0 && is_live) fail(sign.location, "division by zero");
    const bool is_unsigned = a.is_unsigned || b.is_unsigned;
    const bool is_quotient = sign.text == "/";
    if (b.bits == 0) return {0, is_unsigned};
    if (is_unsigned) return {is_quotient ? a.bits / b.bits : a.bits % b.bits, true};
    if (b.as_signed() == -1) return {is_quotient ? 0 - a.bits : 0};
    return {static_cast<std::uint64_t>(is_quotient ? a.as_signed() / b.as_signed()
                                                   : a.as_signed() % b.as_signed())};
  }

  static Value apply(const Token& token, Value a, Value b, bool is_live) {
    const std::string_view sign = token.text;
    const bool is_unsigned = a.is_unsigned || b.is_unsigned;
    const bool is_less = is_unsigned ? a.bits < b.bits : a.as_signed() < b.as_signed();
    if (sign == "||") return truth(a.bits != 0 || b.bits != 0);
    if (sign == "&&") return truth(a.bits != 0 && b.bits != 0);
    if (sign == "==") return truth(a.bits == b.bits);
    if (sign == "!=") return truth(a.bits != b.bits);
    if (sign == "<") return truth(is_less);
    if (sign == ">=") return truth(!is_less);
    if (sign == "<=") return truth(is_less || a.bits == b.bits);
    if (sign == ">") return truth(!is_less && a.bits != b.bits);
    if (sign == "<<") return {a.bits << (b.bits & 63), a.is_unsigned};
    if (sign == ">>" && a.is_unsigned) return {a.bits >> (b.bits & 63), true};
    if (sign == ">>") return {static_cast<std::uint64_t>(a.as_signed() >> (b.bits & 63))};
    if (sign == "|") return {a.bits | b.bits, is_unsigned};
    if (sign == "^") return {a.bits ^ b.bits, is_unsigned};
    if (sign == "&") return {a.bits & b.bits, is_unsigned};
    if (sign == "+") return {a.bits + b.bits, is_unsigned};
    if (sign == "-") return {a.bits - b.bits, is_unsigned};
    if (sign == "*") return {a.bits * b.bits, is_unsigned};
    return divide(token, a, b, is_live);
  }

  // binary: operand (operator operand)*, of the operators that bind more than `floor`
  Value binary(int floor, bool is_live, int depth) {
    Value left = operand(is_live, depth);
    while (at_ < tokens_.size()) {
      const Token& sign = tokens_[at_];
      const int binding = binding_of(sign.text);
      if (binding <= floor) break;
      ++at_;
      const bool is_settled = sign.text == (left.bits != 0 ? "||" : "&&");
      left = apply(sign, left, binary(binding, is_live && !is_settled, depth + 1), is_live);
    }
    return left;
  }

  // choice: binary ("?" choice ":" choice)?
  Value choice(bool is_live, int depth) {
    const Value test = binary(0, is_live, depth);
    if (!accept("?")) return test;
    const Value yes = choice(is_live && test.bits != 0, depth + 1);
    if (!accept(":")) unexpected("':'");
    const Value no = choice(is_live && test.bits == 0, depth + 1);
    return {test.bits != 0 ? yes.bits : no.bits, yes.is_unsigned || no.is_unsigned};
  }

  std::span<const Token> tokens_;
  Location end_;
  std::size_t at_ = 0;
};

}  // namespace

std::int64_t evaluate_condition(std::span<const Token> tokens, const Location& at) {
  return ConditionReader(tokens, at).read();
}

}  // namespace plumbline::detail::language
