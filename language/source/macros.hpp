// #define, and the replacement of macros as C defines it.
#pragma once

#include <functional>
#include <unordered_map>

#include "language/source/lexer.hpp"

namespace plumbline::detail::language {

class Macros {
 public:
  explicit Macros(Sources& sources);

  /// `line` is what follows the word "define", which stands at `at`.
  void define(std::span<const Token> line, const Location& at);
  void undefine(std::string_view name) { by_name_.erase(name); }
  bool is_defined(std::string_view name) { return find(name) != nullptr; }

  /// Replaces the macros in all that `supply` gives. It may define macros as it goes.
  std::vector<Token> expand(const std::function<std::optional<Token>()>& supply);
  /// In a condition, `defined NAME` becomes 1 or 0.
  std::vector<Token> expand(std::span<const Token> tokens, bool is_condition);

  /// What #line adds to __LINE__. Places keep the file's true lines, which people must find.
  void shift_lines(const Inclusion* file, std::int64_t shift) { line_shifts_[file] = shift; }
  /// Whether the result may depend on a SHADER_STAGE_ macro.
  bool has_tested_stage() const { return has_tested_stage_; }

 private:
  class Expander;

  struct Macro {
    enum class Kind { Object, Function, Line, File };

    Kind kind = Kind::Object;
    std::size_t parameter_count = 0;
    bool is_variadic = false;
    bool is_being_replaced = false;
    bool is_found = false;
    std::vector<Token> body{};
    std::vector<int> parameter_at{};  ///< of a function, for each token of the body; -1 for none
  };

  Macro* find(std::string_view name);

  Sources& sources_;
  std::deque<Macro> all_;  ///< a macro outlives its #undef, which may stand among its arguments
  std::unordered_map<std::string_view, Macro*> by_name_;
  std::map<const Inclusion*, std::int64_t> line_shifts_;
  bool has_tested_stage_ = false;
};

}  // namespace plumbline::detail::language
