// Recursive descent over preprocessed tokens. Each function is headed by its rule.
#pragma once

#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "language/syntax/tree.hpp"

namespace plumbline::detail::language::syntax {

/// Of statements, brackets and operators, one within another.
inline constexpr int kMaxSyntaxDepth = 300;

/// Adds to a module. The tokens must outlive it. Each function throws `Error` for a mistake.
class Parser {
 public:
  /// Only our own intrinsics may use the `Generic` types.
  Parser(Module& module, bool allows_generics)
      : module_(module), allows_generics_(allows_generics) {}

  void parse_file(std::span<const Token> tokens);
  /// Expressions with commas between them, which may name the file's types.
  std::vector<const Expr*> parse_arguments(std::span<const Token> tokens);

 private:
  class Nesting {
   public:
    explicit Nesting(Parser& parser);
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --parser_.depth_; }

   private:
    Parser& parser_;
  };

  // parser.cpp: the tokens.
  void start(std::span<const Token> tokens);
  const Token& peek(std::size_t ahead = 0) const;
  bool at_end() const { return next_ >= tokens_.size(); }
  bool at(std::string_view text, std::size_t ahead = 0) const { return peek(ahead).text == text; }
  bool at_name(std::size_t ahead = 0) const { return peek(ahead).kind == Token::Kind::Name; }
  const Token& take();
  bool accept(std::string_view text);
  void expect(std::string_view text);
  const Token& expect_name(std::string_view what);
  [[noreturn]] void fail_expecting(std::string_view what) const;
  void skip_brackets(std::string_view open, std::string_view close);
  bool is_hlsl() const { return module_.dialect == Dialect::Hlsl; }

  // parse_types.cpp
  bool at_qualifier() const;
  bool at_type(std::size_t ahead = 0) const;
  Qualifiers qualifiers();
  void layout(Qualifiers& result);
  TypeSpec type(const Qualifiers& given = {});
  TypeSpec named_type();
  void template_arguments(std::string_view word, TypeSpec& spec);
  void close_angle();
  const StructDecl& struct_body(std::string_view name);
  std::vector<const Expr*> lengths();

  // parse_declarations.cpp
  void top_level();
  bool special_declaration();
  void subroutine();
  void interface_block(const Qualifiers& given);
  void add_global(const Variable& variable, std::string_view key);
  Variable declarator(const TypeSpec& base, const Qualifiers& given);
  std::vector<Variable> declarators(const TypeSpec& base, const Qualifiers& given);
  std::string_view semantics();
  void function(const TypeSpec& result, std::optional<Dialect> only_in);
  std::optional<Dialect> attributes();

  // parse_statements.cpp
  const Stmt* statement();
  const Stmt* simple_statement();
  Stmt block();
  Stmt for_loop();
  Stmt switch_statement();
  const Expr* condition();
  const Stmt* keep(Stmt made) { return &module_.statements.emplace_back(std::move(made)); }

  // parse_expressions.cpp
  const Expr* expression();
  const Expr* assignment();
  const Expr* initializer();
  const Expr* binary(int least_precedence);
  const Expr* unary();
  const Expr* postfix();
  const Expr* primary();
  const Expr* literal();
  void call_arguments(Expr& call);
  bool at_cast() const;
  void note_written(const Expr* target);
  const Expr* keep(Expr made, std::size_t first_token);

  Module& module_;
  bool allows_generics_;
  std::span<const Token> tokens_;
  std::size_t next_ = 0;
  Token end_;
  int depth_ = 0;
  bool owes_angle_ = false;  ///< half of a `>>` has closed a template
  DeclaredPrecision float_precision_ = DeclaredPrecision::Full;  ///< GLSL's default
  std::unordered_map<std::string_view, TypeSpec> named_types_;
  std::unordered_set<std::string_view> block_instances_;
  std::unordered_set<std::string_view> declared_functions_;
  std::unordered_set<std::string_view> writing_functions_;  ///< have an `out` parameter
};

}  // namespace plumbline::detail::language::syntax
