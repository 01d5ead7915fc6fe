#include "language/effect/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "files/text.hpp"
#include "language/source/condition.hpp"
#include "language/source/token_reader.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language::effect {
namespace {

constexpr int kLongestVariableChain = 32;
constexpr double kLargestStateNumber = 0xFFFFFFFF;

std::string bare_state_word(std::string_view word) {
  if (word.starts_with("D3D")) word.remove_prefix(word.find('_') + 1);
  std::string bare = lower_case(std::string(word));
  std::erase(bare, '_');
  return bare;
}

}  // namespace

Words unwrapped(Words value) {
  for (int depth = 0; depth < kLongestVariableChain && value.size() > 2; ++depth) {
    const bool is_angled = value.front().text == "<" && value.back().text == ">";
    if (!is_angled && value.front().text != "(") break;
    TokenReader in(value, value.back().location);
    if (!is_angled && in.take_group("(", ")").size() + 2 != value.size()) break;
    value = value.subspan(1, value.size() - 2);
  }
  return value;
}

std::vector<Words> split_at_commas(Words list) {
  std::vector<Words> pieces;
  TokenReader in(list, list.empty() ? Location{} : list.back().location);
  while (!in.is_done()) {
    if (in.sees(",")) in.unexpected("a value");
    pieces.push_back(in.take_until(","));
    in.accept(",");
  }
  return pieces;
}

Words Values::resolved(Words value, int depth) {
  const Location at = value[0].location;
  request_.sources.count_tokens(value.size(), at);
  if (depth > kLongestVariableChain)
    fail(at, "this value is defined by itself, or nested too deep");
  value = unwrapped(value);
  const auto variable = outline_.initializers.find(value[0].text);
  if (variable == outline_.initializers.end() || variable->second.empty()) return value;
  const Words held = variable->second;
  if (value.size() == 1) return resolved(held, depth + 1);
  TokenReader in(value.subspan(1), at);
  if (!in.sees("[") || held.front().text != "{" || held.back().text != "}") return value;
  const Words index = in.take_group("[", "]");
  if (!in.is_done() || index.empty()) return value;
  request_.sources.count_tokens(held.size(), at);
  const std::vector<Words> elements = split_at_commas(held.subspan(1, held.size() - 2));
  const double number = evaluate(index, depth + 1);
  if (!(number >= 0 && number < static_cast<double>(elements.size()))) {
    fail(index[0].location, fmt::format("the index is {}, but '{}' has {} elements", number,
                                        value[0].text, elements.size()));
  }
  return resolved(elements[static_cast<std::size_t>(number)], depth + 1);
}

double Values::whole_expression(Words value, int depth) {
  std::vector<Token> tokens;
  TokenReader in(value, value.back().location);
  while (!in.is_done()) {
    const std::size_t start = in.position();
    Token token = in.take();
    if (token.kind == Token::Kind::Name) {
      if (in.sees("[")) in.take_group("[", "]");
      if (in.since(start).size() == value.size()) {
        fail(token.location, fmt::format("'{}' is no array of numbers", token.text));
      }
      const double number = evaluate(in.since(start), depth + 1);
      if (number < 0) tokens.push_back({.text = "-", .location = token.location});
      token.kind = Token::Kind::Number;
      token.text = request_.sources.keep(fmt::format("{}", std::abs(number)), token.location);
    }
    tokens.push_back(token);
  }
  return static_cast<double>(evaluate_condition(tokens, value.back().location));
}

double Values::evaluate(Words value, int depth) {
  value = unwrapped(value);
  const Token& first = value[0];
  if (value.size() == 1 && first.kind == Token::Kind::Name) {
    constexpr auto kWords = word_list("false", "true", "red", "green", "blue", "alpha");
    const std::string name(first.text);
    const auto is_name = [&](const Token& token) { return token.text == name; };
    const bool is_variable = outline_.initializers.contains(name);
    const auto* word = std::ranges::find(kWords, lower_case(name));
    if (word != kWords.end() && !is_variable) {
      const auto index = static_cast<int>(word - kWords.begin());
      return index < 2 ? index : 1 << (index - 2);  // the bits of ColorWriteEnable
    }
    description_.numbers_read.insert(name);
    const auto given = request_.shader.numbers.find(name);
    if (given != request_.shader.numbers.end()) return given->second;
    if (!is_variable) {
      if (std::ranges::none_of(outline_.code, is_name)) {
        fail(first.location, fmt::format("expected a number, true or false, not '{}'", name));
      }
      warn(first.location, fmt::format("'{}' has no value, so it is 0", name));
      return 0;
    }
  }
  const Words held = resolved(value, depth + 1);
  if (held.data() != value.data() || held.size() != value.size()) return evaluate(held, depth + 1);
  TokenReader in(value, value.back().location);
  if (in.sees_number()) {
    const double number = in.take_number();
    if (in.is_done()) return number;
  }
  return whole_expression(value, depth);
}

std::uint32_t Values::bits(Words value) {
  const double whole = std::trunc(number(value));
  if (!(std::abs(whole) <= kLargestStateNumber)) {
    fail(value[0].location, fmt::format("{} does not fit in 32 bits", whole));
  }
  return static_cast<std::uint32_t>(static_cast<std::int64_t>(whole));
}

std::array<float, 4> Values::color(Words value) {
  const Words held = resolved(value);
  const std::size_t opening = held[0].text == "float4" ? 2 : held[0].text == "{" ? 1 : 0;
  std::array<float, 4> color{};
  if (opening == 0) {
    const std::uint32_t argb = bits(value);
    constexpr std::array<unsigned, 4> kShifts{16, 8, 0, 24};
    for (std::size_t i = 0; i < 4; ++i) {
      color[i] = static_cast<float>(argb >> kShifts[i] & 0xFFU) / 255;
    }
    return color;
  }
  const std::vector<Words> parts =
      held.size() > opening ? split_at_commas(held.subspan(opening, held.size() - opening - 1))
                            : std::vector<Words>{};
  if (parts.size() != 4) fail(value[0].location, "a colour needs four numbers");
  for (std::size_t i = 0; i < 4; ++i) color[i] = static_cast<float>(number(parts[i]));
  return color;
}

std::size_t Values::index_of_choice(const Setting& setting,
                                    std::span<const NamedValue<bool>> names) {
  const Words value = unwrapped(setting.value);
  std::vector<std::string_view> valid;
  for (const NamedValue<bool>& each : names) {
    if (value.size() == 1 && bare_state_word(value[0].text) == bare_state_word(each.name)) {
      return valid.size();
    }
    valid.push_back(each.name);
  }
  // A variable stands in brackets.
  const bool is_word = setting.value.size() == 1 && value[0].kind == Token::Kind::Name;
  if (!is_word || outline_.initializers.contains(value[0].text)) {
    const double given = number(value);
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (names[i].number == given) return i;
    }
  }
  fail(value[0].location, unknown_name(fmt::format("or unsupported {}", setting.name.text),
                                       printable(spelling(value)), valid));
}

}  // namespace plumbline::detail::language::effect
