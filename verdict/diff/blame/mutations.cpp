#include "verdict/diff/blame/mutations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>

#include "files/text.hpp"
#include "language/source/lexer.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::diff {
namespace {

using language::Token;

/// Each word of a group may have been written for another.
constexpr auto kConfusedWords =
    word_list("+ - *", "* /", "< > <= >=", "== !=", "&& ||", "= += -= *=", "*= /=", "sin cos tan",
              "min max", "asin acos", "floor ceil round trunc", "floor fract frac", "exp exp2",
              "log log2", "sqrt inversesqrt rsqrt", "ddx ddy", "dFdx dFdy", "length normalize",
              "abs sign", "dot distance", "radians degrees", "any all", "true false",
              "break continue", "inverse transpose");
/// The engine's names, which a port may use without declaring them.
constexpr auto kConfusedUniforms = word_list(
    "object_to_world world_to_object view projection object_to_view world_to_clip object_to_clip",
    "unity_ObjectToWorld unity_WorldToObject UNITY_MATRIX_V UNITY_MATRIX_P UNITY_MATRIX_MV "
    "UNITY_MATRIX_VP UNITY_MATRIX_MVP UNITY_MATRIX_I_V",
    "modelMatrix viewMatrix projectionMatrix modelViewMatrix", "eye camera_up camera_forward",
    "uv uv1", "position normal");

struct Word {
  Token::Kind kind;
  std::size_t begin;
  std::size_t end;
};

std::vector<Word> words_of(std::string_view line) {
  std::vector<Word> words;
  for (std::size_t at = 0; at < line.size() && !line.substr(at).starts_with("//");) {
    if (line.substr(at).starts_with("/*")) {
      at = std::min(line.find("*/", at), line.size()) + 2;
    } else if (line[at] == ' ' || line[at] == '\t') {
      ++at;
    } else {
      const language::Lexeme lexeme = language::first_lexeme(line.substr(at));
      words.push_back({lexeme.kind, at, at + lexeme.bytes});
      at += lexeme.bytes;
    }
  }
  return words;
}

bool is_one_of(std::string_view word, std::string_view words) {
  return std::ranges::count(split_words(words), word) > 0;
}

/// Words go by their index, and a range of them includes both of its ends.
class Mutator {
 public:
  Mutator(std::string_view line, const Vocabulary& vocabulary)
      : line_(line), vocabulary_(vocabulary), words_(words_of(line)) {}

  std::vector<Mutation> run() {
    for (int i = 0; i < count(); ++i) {
      if (words_[i].kind == Token::Kind::Number) change_number(i);
      change_word(i);
      if (is_name(i) && text(i + 1) == "(" && !is_one_of(text(i), "if for while return switch"))
        change_call(i);
      if (is_name(i) && text(i - 1) == ".") change_swizzle(i);
      if (is_one_of(text(i), "+ - * /")) change_operator(i);
      if (is_one_of(text(i), "= += -= *= /= return")) change_assignment(i);
      if (is_variable(i)) change_variable(i);
    }
    return std::move(found_);
  }

  std::vector<std::string> variables() const {
    std::vector<std::string> names;
    for (int i = 0; i < count(); ++i) {
      if (is_variable(i)) names.emplace_back(text(i));
    }
    return names;
  }

 private:
  int count() const { return static_cast<int>(words_.size()); }
  bool has(int i) const { return i >= 0 && i < count(); }
  bool is_name(int i) const { return has(i) && words_[i].kind == Token::Kind::Name; }
  bool is_variable(int i) const {
    return is_name(i) && text(i + 1) != "(" && text(i - 1) != "." && text(i - 1) != "#" &&
           !is_name(i + 1) && !is_one_of(text(i), "return else discard break continue");
  }
  bool ends_operand(int i) const {
    return has(i) && text(i) != "return" &&
           (words_[i].kind != Token::Kind::Punctuation || is_one_of(text(i), ") ]"));
  }
  std::string_view text(int first, int last) const {
    return has(first) && has(last) && first <= last
               ? line_.substr(words_[first].begin, words_[last].end - words_[first].begin)
               : "";
  }
  std::string_view text(int i) const { return text(i, i); }

  void put(int rarity, int first, int last, std::string_view replacement) {
    if (!has(first) || !has(last) || first > last) return;
    std::string line = fmt::format("{}{}{}", line_.substr(0, words_[first].begin), replacement,
                                   line_.substr(words_[last].end));
    if (line != line_ && seen_.insert(line).second) found_.push_back({std::move(line), rarity});
  }

  /// The bracket that matches, going by `step`; outside the line if there is none.
  int matching(int i, int step) const {
    for (int depth = 0; has(i); i += step) {
      depth += is_one_of(text(i), "( [") ? step : is_one_of(text(i), ") ]") ? -step : 0;
      if (depth == 0) break;
    }
    return i;
  }

  /// Of the operand that starts at `i`, with its calls, indices and members.
  int operand_end(int i) const {
    if (is_one_of(text(i), "- !")) ++i;
    if (text(i) == "(") i = matching(i, 1);
    while (is_one_of(text(i + 1), "( [ .")) i = text(i + 1) == "." ? i + 2 : matching(i + 1, 1);
    return i;
  }

  int operand_start(int i) const {
    for (;;) {
      if (is_one_of(text(i), ") ]")) {
        i = matching(i, -1);
        if (!ends_operand(i - 1)) return i;
        --i;
      } else if (text(i - 1) == ".") {
        i -= 2;
      } else {
        return i;
      }
    }
  }

  /// The last word before one of `stops`, or before the bracket that closes around `i`.
  int last_before(int i, std::string_view stops) const {
    for (; has(i) && !is_one_of(text(i), stops) && !is_one_of(text(i), ") ]"); ++i) {
      if (is_one_of(text(i), "( [")) i = matching(i, 1);
    }
    return std::min(i, count()) - 1;
  }

  void change_number(int i) {
    const bool is_whole = std::ranges::all_of(text(i), is_digit);
    const auto use = [&](int rarity, std::string number) {
      if (is_whole && number.ends_with(".0")) number.resize(number.size() - 2);
      put(rarity, i, i, number);
    };
    for (const std::string& number : vocabulary_.new_numbers) use(0, number);
    for (const char* number : {"0.0", "1.0", "0.5", "2.0"}) use(1, number);
    for (const std::string& number : vocabulary_.numbers) use(1, number);
    if (const auto whole = parse_index(text(i)); whole && *whole > 0) {
      for (const std::size_t near : {*whole - 1, *whole + 1}) use(0, std::to_string(near));
    }
    put(1, i, i, fmt::format("-{}", text(i)));
  }

  void change_word(int i) {
    const auto use_group = [&](int rarity, std::string_view group) {
      if (!is_one_of(text(i), group)) return;
      for (const std::string_view other : split_words(group)) put(rarity, i, i, other);
    };
    for (const std::string_view group : kConfusedWords) use_group(text(i) == "=" ? 1 : 0, group);
    for (const std::string_view group : kConfusedUniforms) use_group(1, group);
    if (is_one_of(text(i), "- !") && !ends_operand(i - 1)) put(0, i, i, "");
    if (text(i) != "?") return;
    const int colon = last_before(i + 1, ":") + 1;
    const int end = last_before(colon + 1, "; ,");
    put(0, i + 1, end, fmt::format("{} : {}", text(colon + 1, end), text(i + 1, colon - 1)));
  }

  void change_call(int name) {
    const int close = matching(name + 1, 1);
    if (!has(close)) return;
    std::vector<std::array<int, 2>> arguments;
    for (int i = name + 2; i < close; i = arguments.back()[1] + 2)
      arguments.push_back({i, last_before(i, ",")});
    const auto argument = [&](std::size_t i) { return text(arguments[i][0], arguments[i][1]); };
    const auto bracketed = [&](std::size_t i) {
      return operand_end(arguments[i][0]) == arguments[i][1] ? std::string(argument(i))
                                                             : fmt::format("({})", argument(i));
    };
    for (std::size_t b = 0; b < arguments.size() && arguments.size() <= 4; ++b) {
      for (std::size_t a = 0; a < b; ++a) {
        const std::size_t gap = words_[arguments[a][1]].end;
        put(0, arguments[a][0], arguments[b][1],
            fmt::format("{}{}{}", argument(b),
                        line_.substr(gap, words_[arguments[b][0]].begin - gap), argument(a)));
      }
      wrap(2, arguments[b][0], arguments[b][1]);
    }
    if (!arguments.empty()) put(1, name, close, bracketed(0));
    if (arguments.size() == 2 && is_one_of(text(name), "mod fmod")) {
      put(0, name, close,
          fmt::format("({0} - {1} * {2}({0} / {1}))", bracketed(0), bracketed(1),
                      text(name) == "mod" ? "trunc" : "floor"));
    }
    // A straight ramp where a smooth one was meant.
    if (text(name) == "saturate" && arguments.size() == 1)
      put(0, name, close, fmt::format("smoothstep(0.0, 1.0, {})", argument(0)));
    if (text(name) == "clamp" && arguments.size() == 3)
      put(0, name, close,
          fmt::format("smoothstep({}, {}, {})", argument(1), argument(2), argument(0)));
    wrap(2, name, operand_end(name));
  }

  void change_swizzle(int i) {
    const std::string letters(text(i));
    for (const std::string_view set : word_list("xyzw", "rgba", "stpq")) {
      if (letters.size() > 4 || letters.find_first_not_of(set) != std::string::npos) continue;
      for (std::size_t k = 0; k < letters.size(); ++k) {
        std::string changed = letters;
        std::swap(changed[k], changed[(k + 1) % letters.size()]);
        put(0, i, i, changed);
        for (const char letter : set) {
          changed = letters;
          changed[k] = letter;
          put(letters.size() == 1 ? 0 : 1, i, i, changed);
        }
      }
      for (std::size_t k = 0; k + letters.size() <= 4; ++k)
        put(0, i, i, set.substr(k, letters.size()));
    }
  }

  void change_operator(int i) {
    if (!ends_operand(i - 1)) return;
    const int start = operand_start(i - 1);
    const int end = operand_end(i + 1);
    if (text(i) != "+")
      put(0, start, end, fmt::format("{} {} {}", text(i + 1, end), text(i), text(start, i - 1)));
    put(1, start, end, text(start, i - 1));
    put(1, start, end, text(i + 1, end));
    if (is_one_of(text(i), "+ -")) {
      put(1, i - 1, last_before(i + 1, "+ - ; , ? : < >"), text(i - 1));
      put(2, start, end, fmt::format("({})", text(start, end)));
    }
  }

  void change_assignment(int i) {
    const int end = last_before(i + 1, "; ,");
    wrap(1, i + 1, end);
    if (text(i) == "return" || text(end + 1) != ";") return;
    const int start = operand_start(i - 1);
    if (!has(start - 1) || is_one_of(text(start - 1), "; { }")) {
      put(1, start, end + 1, "");
      put(1, start, end + 1, fmt::format("{0} {0}", text(start, end + 1)));
    }
    put(2, end + 1, end + 1, fmt::format("; {0} *= {0};", text(start, i - 1)));
    for (const std::string& name : vocabulary_.names) {
      for (const char* operation : {"*", "+"})
        put(2, end, end, fmt::format("{} {} {}", text(end), operation, name));
    }
  }

  void change_variable(int i) {
    if (text(i + 1) == "=") return;
    for (std::size_t k = 0; k < vocabulary_.names.size(); ++k)
      put(k < 4 ? 1 : 2, i, i, vocabulary_.names[k]);
    put(1, i, i, fmt::format("transpose({})", text(i)));
    wrap(2, i, operand_end(i));
  }

  /// What is most often left out around a value.
  void wrap(int rarity, int first, int last) {
    const std::string_view inner = text(first, last);
    const std::string whole =
        operand_end(first) == last ? std::string(inner) : fmt::format("({})", inner);
    put(rarity, first, last, fmt::format("-{}", whole));
    for (const char* function : {"normalize", "abs"})
      put(rarity, first, last, fmt::format("{}({})", function, inner));
    put(rarity, first, last,
        vocabulary_.is_glsl ? fmt::format("clamp({}, 0.0, 1.0)", inner)
                            : fmt::format("saturate({})", inner));
    put(rarity, first, last, fmt::format("(1.0 - {})", whole));
    put(2, first, last, fmt::format("max({}, 0.0)", inner));
    put(2, first, last, fmt::format("{0} * {0}", whole));
    for (const std::string& number : vocabulary_.new_numbers)
      put(2, first, last, fmt::format("{} * {}", whole, number));
  }

  std::string_view line_;
  const Vocabulary& vocabulary_;
  std::vector<Word> words_;
  std::vector<Mutation> found_;
  std::set<std::string> seen_;
};

}  // namespace

std::vector<Mutation> mutations_of(std::string_view line, const Vocabulary& vocabulary) {
  return Mutator(line, vocabulary).run();
}

std::vector<std::string> variables_in(std::string_view line) {
  return Mutator(line, {}).variables();
}

}  // namespace plumbline::detail::diff
