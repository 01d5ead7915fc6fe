#include "language/source/preprocessor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>
#include <set>

#include "files/text.hpp"
#include "language/source/condition.hpp"
#include "language/source/limits.hpp"
#include "language/source/macros.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language {
namespace {

class Preprocessor {
 public:
  Preprocessor(Sources& sources, std::span<const Excerpt> excerpts)
      : sources_(sources), macros_(sources), waiting_(excerpts) {}

  Preprocessed run() {
    result_.tokens = macros_.expand([this] { return next_token(); });
    for (const Token& token : result_.tokens) refuse_stray_character(token);
    result_.tests_stage = macros_.has_tested_stage();
    return std::move(result_);
  }

 private:
  using Words = std::span<const Token>;

  struct Conditional {
    Token opening;
    bool is_taken;    ///< the branch being read
    bool is_settled;  ///< no later branch can be taken
    bool has_else = false;
  };
  struct Reading {
    Lexer lexer;
    std::vector<Conditional> conditionals{};
  };

  std::vector<Conditional>& conditionals() { return readings_.back().conditionals; }
  bool is_skipping() { return !conditionals().empty() && !conditionals().back().is_taken; }

  std::optional<Token> next_token() {
    while (!readings_.empty() || !waiting_.empty()) {
      if (readings_.empty()) {
        readings_.push_back({Lexer(sources_, waiting_.front())});
        waiting_ = waiting_.subspan(1);
      }
      const std::optional<Token> token = readings_.back().lexer.next();
      if (!token) {
        if (!conditionals().empty()) {
          const Token& opening = conditionals().back().opening;
          fail(opening.location, fmt::format("this #{} has no #endif", opening.text));
        }
        readings_.pop_back();
      } else if (token->starts_line && token->text == "#") {
        const std::vector<Token> line = readings_.back().lexer.rest_of_line();
        if (!line.empty()) obey(line[0], Words(line).subspan(1));
      } else if (!is_skipping()) {
        return token;
      }
    }
    return std::nullopt;
  }

  static std::string_view macro_name_in(const Token& directive, Words words) {
    if (words.empty() || words[0].kind != Token::Kind::Name) {
      fail(directive.location, fmt::format("#{} needs the name of a macro", directive.text));
    }
    return words[0].text;
  }

  bool holds(const Token& directive, Words words) {
    if (directive.text.ends_with("def")) {
      return macros_.is_defined(macro_name_in(directive, words)) !=
             directive.text.ends_with("ndef");
    }
    return evaluate_condition(macros_.expand(words, true), directive.location) != 0;
  }

  /// Says whether the directive is one of #if's family.
  bool obey_conditional(const Token& directive, Words words) {
    const std::string_view name = directive.text;
    if (name == "if" || name == "ifdef" || name == "ifndef") {
      const bool is_skipped = is_skipping();
      const bool is_taken = !is_skipped && holds(directive, words);
      conditionals().push_back({directive, is_taken, is_skipped || is_taken});
      return true;
    }
    const bool is_elif = name == "elif" || name == "elifdef" || name == "elifndef";
    if (!is_elif && name != "else" && name != "endif") return false;
    if (conditionals().empty()) fail(directive.location, fmt::format("#{} without #if", name));
    if (name == "endif") {
      conditionals().pop_back();
      return true;
    }
    Conditional& conditional = conditionals().back();
    if (conditional.has_else) fail(directive.location, fmt::format("#{} after #else", name));
    conditional.has_else = !is_elif;
    conditional.is_taken = !conditional.is_settled && (!is_elif || holds(directive, words));
    conditional.is_settled |= conditional.is_taken;
    return true;
  }

  void include(const Token& directive, Words written) {
    std::vector<Token> words(written.begin(), written.end());
    if (!words.empty() && words[0].kind == Token::Kind::Name)
      words = macros_.expand(written, false);
    const auto close = std::find_if(words.begin(), words.end(),
                                    [](const Token& word) { return word.text == ">"; });
    std::string path;
    if (!words.empty() && words[0].kind == Token::Kind::String) {
      path = unquoted(words[0]);
    } else if (close != words.end() && words[0].text == "<") {
      for (const Token& word : words) sources_.count_text(word.text.size(), directive.location);
      path = spelling({words.begin() + 1, close});
    } else {
      if (!words.empty()) refuse_stray_character(words[0]);
      fail(directive.location, "#include needs a file's name in quotes");
    }
    const Location at = written[0].location;
    const Inclusion* file = sources_.open_include(path, at);
    if (read_once_.contains(file->source.get())) return;
    if (readings_.size() > kMaxIncludeDepth) {
      const bool is_cycle = std::any_of(readings_.begin(), readings_.end(), [&](const Reading& r) {
        return r.lexer.location().file->source == file->source;
      });
      fail(at, fmt::format("includes are nested more than {} deep, which is the limit{}",
                           kMaxIncludeDepth,
                           is_cycle ? ": the file includes itself. Add #pragma once to it" : ""));
    }
    readings_.push_back({Lexer(sources_, {file})});
  }

  void set_line(const Token& directive, Words written) {
    const std::vector<Token> words = macros_.expand(written, false);
    const auto line = words.empty() ? std::nullopt : parse_index(words[0].text);
    if (!line || *line > INT32_MAX) fail(directive.location, "#line needs a line's number");
    macros_.shift_lines(directive.location.file,
                        static_cast<std::int64_t>(*line) - directive.location.line - 1);
  }

  void obey(const Token& directive, Words words) {
    if (obey_conditional(directive, words) || is_skipping()) return;
    const std::string_view name = directive.text;
    if (name == "define") {
      macros_.define(words, directive.location);
    } else if (name == "undef") {
      macros_.undefine(macro_name_in(directive, words));
    } else if (name == "include" || name == "include_with_pragmas") {
      include(directive, words);
    } else if (name == "pragma") {
      if (!words.empty() && words[0].text == "once") {
        read_once_.insert(directive.location.file->source.get());
      } else if (!words.empty()) {
        result_.pragmas.emplace_back(words.begin(), words.end());
      }
    } else if (name == "line") {
      set_line(directive, words);
    } else if (name == "error" && directive.location.file->is_library &&
               directive.location.file->included_at.file != nullptr) {
      fail(directive.location.file->included_at, spelling(words));
    } else if (name == "error") {
      fail(directive.location, "#error " + printable(spelling(words)));
    } else if (name == "warning") {
      sources_.warn(directive.location, "#warning " + printable(spelling(words)));
    } else if (name != "version" && name != "extension" && directive.kind != Token::Kind::Number) {
      // #version is read beforehand, and what an extension adds is refused where it is used.
      constexpr auto kKnown =
          word_list("define", "undef", "include", "if", "ifdef", "ifndef", "elif", "else", "endif",
                    "pragma", "line", "error", "version", "extension");
      refuse_stray_character(directive);
      fail(directive.location, unknown_name("directive", printable(name), kKnown));
    }
  }

  Sources& sources_;
  Macros macros_;
  std::span<const Excerpt> waiting_;
  std::vector<Reading> readings_;
  std::set<const ShaderSource*> read_once_;
  Preprocessed result_;
};

std::string define_line_for(std::string_view definition) {
  const std::size_t equals = definition.find('=');
  const std::string_view name = definition.substr(0, equals);
  if (name.empty() || first_lexeme(name).kind != Token::Kind::Name ||
      first_lexeme(name).bytes != name.size() ||
      definition.find_first_of("\n\\") != std::string_view::npos) {
    throw Error(
        fmt::format("the keyword '{}' is neither NAME nor NAME=VALUE", printable(definition)));
  }
  return fmt::format("#define {} {}\n", name,
                     equals == std::string_view::npos ? "1" : definition.substr(equals + 1));
}

}  // namespace

Preprocessed preprocess(Sources& sources, std::span<const Excerpt> excerpts,
                        std::span<const std::string> definitions) {
  std::string defines;
  for (const std::string& definition : definitions) defines += define_line_for(definition);
  std::vector<Excerpt> all{{sources.open_text("<keywords>", std::move(defines))}};
  all.insert(all.end(), excerpts.begin(), excerpts.end());
  return Preprocessor(sources, all).run();
}

std::vector<Token> preprocess_text(Sources& sources, std::string name, std::string text) {
  const Excerpt whole{sources.open_text(std::move(name), std::move(text))};
  return preprocess(sources, {&whole, 1}).tokens;
}

std::vector<Token> preprocess_library_file(Sources& sources, std::string_view name) {
  const Excerpt whole{sources.open_library(name)};
  if (whole.file == nullptr) throw Error(fmt::format("the library has no file '{}'", name));
  return preprocess(sources, {&whole, 1}).tokens;
}

}  // namespace plumbline::detail::language
