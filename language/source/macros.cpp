#include "language/source/macros.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "language/source/limits.hpp"

namespace plumbline::detail::language {

/// Reads from a stack of replacements, and below them from the supply.
class Macros::Expander {
 public:
  struct Item {
    Token token;
    bool is_final = false;  ///< it was met inside its own macro, and is never replaced
  };
  using Items = std::vector<Item>;
  using Supply = std::function<std::optional<Token>()>;

  Expander(Macros& macros, const Supply& supply) : macros_(macros), supply_(&supply) {}
  Expander(Macros& macros, Items items, bool is_condition, int depth)
      : macros_(macros), is_condition_(is_condition), depth_(depth) {
    frames_.push_back({std::move(items)});
  }

  std::optional<Item> next() {
    while (std::optional<Item> item = pull()) {
      if (item->token.kind != Token::Kind::Name || item->is_final) return item;
      if (is_condition_ && item->token.text == "defined") return answer_defined(item->token);
      Macro* macro = macros_.find(item->token.text);
      if (macro == nullptr) return item;
      item->is_final = macro->is_being_replaced;
      if (item->is_final) return item;
      if (macro->kind == Macro::Kind::Line || macro->kind == Macro::Kind::File) {
        return place_of(item->token, macro->kind);
      }
      if (macro->kind == Macro::Kind::Function && !take_parenthesis()) return item;
      replace(*macro, item->token);
    }
    return std::nullopt;
  }

 private:
  struct Frame {
    Items items;
    Macro* macro = nullptr;
    std::size_t at = 0;
  };
  struct Argument {
    Items written{};
    std::optional<Items> expanded{};
  };

  Sources& sources() { return macros_.sources_; }

  std::optional<Item> pull() {
    for (; !frames_.empty(); frames_.pop_back()) {
      Frame& frame = frames_.back();
      if (frame.at < frame.items.size()) return frame.items[frame.at++];
      if (frame.macro != nullptr) frame.macro->is_being_replaced = false;
    }
    const std::optional<Token> token = supply_ != nullptr ? (*supply_)() : std::nullopt;
    return token ? std::optional(Item{*token}) : std::nullopt;
  }

  bool take_parenthesis() {
    const std::optional<Item> item = pull();
    if (!item) return false;
    if (item->token.text == "(") return true;
    frames_.push_back({{*item}});
    return false;
  }

  static Item made_from(Token token, Token::Kind kind, std::string_view text) {
    token.kind = kind;
    token.text = text;
    return {token};
  }

  Item answer_defined(const Token& word) {
    const bool has_parenthesis = take_parenthesis();
    const std::optional<Item> name = pull();
    if (!name || name->token.kind != Token::Kind::Name) {
      fail(word.location, "'defined' needs the name of a macro");
    }
    if (has_parenthesis) {
      const std::optional<Item> close = pull();
      if (!close || close->token.text != ")") fail(name->token.location, "expected ')' after this");
    }
    return made_from(word, Token::Kind::Number, macros_.is_defined(name->token.text) ? "1" : "0");
  }

  Item place_of(const Token& word, Macro::Kind kind) {
    const Location site = use_site(word.location);
    if (kind == Macro::Kind::File) {
      return made_from(word, Token::Kind::String,
                       sources().keep('"' + site.file->source->name + '"', site));
    }
    const std::int64_t line = site.line + macros_.line_shifts_[site.file];
    return made_from(word, Token::Kind::Number, sources().keep(std::to_string(line), site));
  }

  std::vector<Argument> read_arguments(const Macro& macro, const Token& name) {
    std::vector<Argument> arguments(1);
    for (int open = 0;;) {
      std::optional<Item> item = pull();
      if (!item) fail(name.location, fmt::format("the call of '{}' has no closing ')'", name.text));
      sources().count_tokens(1, name.location);
      const std::string_view text = item->token.text;
      if (text == ")" && open == 0) break;
      open += text == "(" ? 1 : text == ")" ? -1 : 0;
      const bool takes_rest = macro.is_variadic && arguments.size() == macro.parameter_count;
      if (text == "," && open == 0 && !takes_rest) {
        arguments.emplace_back();
        continue;
      }
      if (item->token.kind == Token::Kind::Name && !frames_.empty()) {
        const Macro* inner = macros_.find(text);
        item->is_final |= inner != nullptr && inner->is_being_replaced;
      }
      arguments.back().written.push_back(*item);
    }
    if (macro.parameter_count == 0 && arguments.size() == 1 && arguments[0].written.empty()) {
      return {};
    }
    if (macro.is_variadic && arguments.size() + 1 == macro.parameter_count) {
      arguments.emplace_back();
    }
    if (arguments.size() != macro.parameter_count) {
      const std::size_t needed = macro.parameter_count - (macro.is_variadic ? 1 : 0);
      fail(name.location, fmt::format("the macro '{}' takes {} argument{}, not {}", name.text,
                                      needed, needed == 1 ? "" : "s", arguments.size()));
    }
    return arguments;
  }

  const Items& expanded(Argument& argument, const Token& name) {
    if (argument.expanded) return *argument.expanded;
    if (depth_ == kMaxSourceNesting) {
      fail(name.location, fmt::format("macros are nested more than {} deep, which is the limit",
                                      kMaxSourceNesting));
    }
    Expander inner(macros_, argument.written, is_condition_, depth_ + 1);
    Items& items = argument.expanded.emplace();
    while (const std::optional<Item> item = inner.next()) items.push_back(*item);
    return items;
  }

  Item stringized(const Token& sign, const Items& items) {
    std::string text = "\"";
    for (const Item& item : items) {
      sources().count_text(item.token.text.size(), sign.location);
      if (item.token.follows_space && text.size() > 1) text += ' ';
      for (const char c : item.token.text) {
        if (item.token.kind == Token::Kind::String && (c == '"' || c == '\\')) text += '\\';
        text += c;
      }
    }
    return made_from(sign, Token::Kind::String, sources().keep(text + '"', sign.location));
  }

  /// Two that make no single token stay apart, as in Microsoft's preprocessor.
  bool paste(Item& left, const Token& right) {
    const Location at = left.token.location;
    const std::string_view text =
        sources().keep(std::string(left.token.text).append(right.text), at);
    if (text.size() > kMaxNameBytes) {
      fail(at, fmt::format("## makes a word of more than {} characters, which is the limit",
                           kMaxNameBytes));
    }
    const Lexeme lexeme = first_lexeme(text);
    if (lexeme.bytes == text.size()) left = made_from(left.token, lexeme.kind, text);
    return lexeme.bytes == text.size();
  }

  Items substitute(const Macro& macro, const Token& name, std::vector<Argument>& arguments) {
    const Expansion* expansion = sources().add_expansion(name.text, name.location);
    const auto parameter_at = [&](std::size_t i) {
      return i < macro.parameter_at.size() ? macro.parameter_at[i] : -1;
    };
    sources().count_tokens(macro.body.size() + 1, name.location);
    Items result;
    result.reserve(macro.body.size());
    bool is_pasting = false;
    bool has_left_side = false;  // an empty argument leaves ## none
    for (std::size_t i = 0; i < macro.body.size(); ++i) {
      Item own{macro.body[i]};
      own.token.location.expansion = expansion;
      if (own.token.text == "##") {
        is_pasting = true;
        continue;
      }
      std::span<const Item> piece(&own, 1);
      if (own.token.text == "#" && parameter_at(i + 1) >= 0) {
        own = stringized(own.token, arguments[parameter_at(++i)].written);
      } else if (parameter_at(i) >= 0) {
        Argument& argument = arguments[parameter_at(i)];
        const bool is_pasted =
            is_pasting || (i + 1 < macro.body.size() && macro.body[i + 1].text == "##");
        piece = is_pasted ? argument.written : expanded(argument, name);
        sources().count_tokens(piece.size(), name.location);
        // GCC's ", ## __VA_ARGS__" drops its comma if there are none.
        if (is_pasting && has_left_side && piece.empty() && macro.is_variadic &&
            &argument == &arguments.back() && result.back().token.text == ",") {
          result.pop_back();
          has_left_side = false;
        }
      }
      const bool is_joined =
          is_pasting && has_left_side && !piece.empty() && paste(result.back(), piece[0].token);
      const std::size_t start = result.size();
      result.insert(result.end(), piece.begin() + (is_joined ? 1 : 0), piece.end());
      if (!is_joined && !piece.empty()) result[start].token.follows_space = own.token.follows_space;
      has_left_side = !piece.empty() || (is_pasting && has_left_side);
      is_pasting = false;
    }
    if (!result.empty()) result[0].token.follows_space = name.follows_space;
    return result;
  }

  void replace(Macro& macro, const Token& name) {
    std::vector<Argument> arguments;
    if (macro.kind == Macro::Kind::Function) arguments = read_arguments(macro, name);
    frames_.push_back({substitute(macro, name, arguments), &macro});
    macro.is_being_replaced = true;
  }

  Macros& macros_;
  const Supply* supply_ = nullptr;
  bool is_condition_ = false;
  int depth_ = 0;
  std::vector<Frame> frames_;
};

Macros::Macros(Sources& sources) : sources_(sources) {
  by_name_["__LINE__"] = &all_.emplace_back(Macro{Macro::Kind::Line});
  by_name_["__FILE__"] = &all_.emplace_back(Macro{Macro::Kind::File});
}

Macros::Macro* Macros::find(std::string_view name) {
  has_tested_stage_ |= name.starts_with("SHADER_STAGE_");
  const auto found = by_name_.find(name);
  if (found == by_name_.end()) return nullptr;
  if (!std::exchange(found->second->is_found, true)) sources_.used_macros.emplace(name);
  return found->second;
}

void Macros::define(std::span<const Token> line, const Location& at) {
  if (line.empty() || line[0].kind != Token::Kind::Name) {
    if (!line.empty()) refuse_stray_character(line[0]);
    fail(line.empty() ? at : line[0].location, "#define needs a name");
  }
  Macro macro;
  std::map<std::string_view, int> parameters;
  std::size_t i = 1;
  if (i < line.size() && line[i].text == "(" && !line[i].follows_space) {
    macro.kind = Macro::Kind::Function;
    const auto word = [&]() -> const Token& {
      if (i == line.size()) fail(line[1].location, "the macro's parameters have no closing ')'");
      refuse_stray_character(line[i]);
      return line[i];
    };
    for (++i; word().text != ")";) {
      if (macro.is_variadic || (!parameters.empty() && word().text != ",")) {
        fail(word().location, macro.is_variadic ? "expected ')'" : "expected ',' or ')'");
      }
      if (!parameters.empty()) ++i;
      const Token& name = word();
      const bool is_named = name.kind == Token::Kind::Name;
      if (!is_named && name.text != "...") fail(name.location, "expected a parameter's name");
      const auto index = static_cast<int>(parameters.size());
      if (!parameters.emplace(is_named ? name.text : "__VA_ARGS__", index).second) {
        fail(name.location, fmt::format("the macro has two parameters named '{}'", name.text));
      }
      if (is_named) ++i;
      macro.is_variadic = word().text == "...";
      if (macro.is_variadic) ++i;
    }
    ++i;
  }
  macro.parameter_count = parameters.size();
  macro.body.assign(line.begin() + static_cast<std::ptrdiff_t>(i), line.end());
  if (!parameters.empty()) {
    macro.parameter_at.reserve(macro.body.size());
    for (const Token& token : macro.body) {
      const auto found = parameters.find(token.text);
      macro.parameter_at.push_back(found == parameters.end() ? -1 : found->second);
    }
  }
  by_name_[line[0].text] = &all_.emplace_back(std::move(macro));
}

std::vector<Token> Macros::expand(const std::function<std::optional<Token>()>& supply) {
  Expander expander(*this, supply);
  std::vector<Token> tokens;
  while (const auto item = expander.next()) tokens.push_back(item->token);
  return tokens;
}

std::vector<Token> Macros::expand(std::span<const Token> tokens, bool is_condition) {
  Expander::Items items;
  items.reserve(tokens.size());
  for (const Token& token : tokens) items.push_back({token});
  Expander expander(*this, std::move(items), is_condition, 0);
  std::vector<Token> result;
  while (const auto item = expander.next()) result.push_back(item->token);
  return result;
}

}  // namespace plumbline::detail::language
