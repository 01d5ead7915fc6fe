#include "language/syntax/parser.hpp"

namespace plumbline::detail::language::syntax {

// statement = attributes (block | if | for | while | do | switch | jump | simple-statement)
const Stmt* Parser::statement() {
  using Kind = Stmt::Kind;
  const Nesting nesting(*this);
  attributes();
  const Location location = peek().location;
  if (at("{")) return keep(block());
  if (accept("for")) return keep(for_loop());
  if (accept("switch")) return keep(switch_statement());
  if (accept("if")) {
    Stmt branch{Kind::If, location, condition()};
    branch.body.push_back(statement());
    if (accept("else")) branch.body.push_back(statement());
    return keep(std::move(branch));
  }
  if (accept("while")) {
    Stmt loop{Kind::Loop, location, condition()};
    loop.body.push_back(statement());
    return keep(std::move(loop));
  }
  if (accept("do")) {
    Stmt loop{
        .kind = Kind::Loop, .location = location, .body = {statement()}, .tests_first = false};
    expect("while");
    loop.value = condition();
    expect(";");
    return keep(std::move(loop));
  }
  for (const auto& [word, kind] : {std::pair{"break", Kind::Break},
                                   {"continue", Kind::Continue},
                                   {"discard", Kind::Discard},
                                   {"return", Kind::Return}}) {
    if (!accept(word)) continue;
    const Expr* value = kind == Kind::Return && !at(";") ? expression() : nullptr;
    expect(";");
    return keep({kind, location, value});
  }
  if (at("else")) fail(location, "this 'else' has no 'if'");
  if (at("case") || at("default")) fail(location, "a label must stand directly in its switch");
  return simple_statement();
}

// simple-statement = special-declaration | qualifiers type declarators | expression ";"
const Stmt* Parser::simple_statement() {
  const Location location = peek().location;
  if (special_declaration()) return keep({Stmt::Kind::Block, location});
  const bool opens_type = at_type() && (is_hlsl() ? at("<", 1) : at("[", 1));
  if (at_qualifier() || at("struct") || opens_type ||
      (at_name() && at_name(1) && !peek(1).starts_line) || (at_type() && at_name(1))) {
    const Qualifiers given = qualifiers();
    return keep({.kind = Stmt::Kind::Declare,
                 .location = location,
                 .variables = declarators(type(given), given)});
  }
  const Expr* value = expression();
  expect(";");
  return keep({Stmt::Kind::Expression, location, value});
}

// block = "{" statement* "}"
Stmt Parser::block() {
  Stmt made{Stmt::Kind::Block, peek().location};
  expect("{");
  const DeclaredPrecision outer_precision = float_precision_;
  while (!accept("}")) {
    if (at_end()) fail(made.location, "this '{' has no '}'");
    made.body.push_back(statement());
  }
  float_precision_ = outer_precision;
  return made;
}

// for = "for" "(" simple-statement expression? ";" expression? ")" statement
Stmt Parser::for_loop() {
  Stmt loop{Stmt::Kind::Loop, tokens_[next_ - 1].location};
  expect("(");
  const Stmt* start = simple_statement();
  if (!at(";")) loop.value = expression();
  expect(";");
  if (!at(")")) loop.step = expression();
  expect(")");
  loop.body.push_back(statement());
  // In HLSL, what the start declares lives on after the loop.
  return {.kind = is_hlsl() ? Stmt::Kind::Sequence : Stmt::Kind::Block,
          .location = loop.location,
          .body = {start, keep(loop)}};
}

// switch = "switch" condition "{" (("case" expression | "default") ":" | statement)* "}"
Stmt Parser::switch_statement() {
  Stmt made{Stmt::Kind::Switch, tokens_[next_ - 1].location};
  made.value = condition();
  expect("{");
  while (!accept("}")) {
    const Location location = peek().location;
    if (at("case") || at("default")) {
      made.body.push_back(
          keep({Stmt::Kind::Case, location, take().text == "case" ? binary(0) : nullptr}));
      expect(":");
    } else {
      made.body.push_back(statement());
    }
  }
  return made;
}

// condition = "(" expression ")"
const Expr* Parser::condition() {
  expect("(");
  const Expr* value = expression();
  expect(")");
  return value;
}

}  // namespace plumbline::detail::language::syntax
