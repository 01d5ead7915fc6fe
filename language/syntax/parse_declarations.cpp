#include <fmt/core.h>

#include "language/suggestion.hpp"
#include "language/syntax/parser.hpp"

namespace plumbline::detail::language::syntax {

// top-level = attributes (special-declaration | qualifiers (interface-block | type (function |
// declarators)))
void Parser::top_level() {
  const Nesting nesting(*this);
  const std::optional<Dialect> only_in = attributes();
  if (special_declaration()) return;
  const bool is_qualified = at_qualifier();
  const Qualifiers given = qualifiers();
  if (!is_hlsl() && accept("subroutine")) return subroutine();
  if (!is_hlsl() && is_qualified) {
    if (accept(";")) return;
    if (at_name() && !at_type() && at("{", 1)) return interface_block(given);
    if (at_name() && !at_type() && (at(";", 1) || at(",", 1))) {  // as in `invariant gl_Position;`
      while (!accept(";")) take();
      return;
    }
  }
  const TypeSpec base = type(given);
  if (at_name() && at("(", 1)) return function(base, only_in);
  for (const Variable& variable : declarators(base, given)) add_global(variable, variable.name);
}

// special-declaration = ";" | "precision" qualifier type ";" | "typedef" qualifiers type
// declarators
//                     | ("cbuffer" | "tbuffer") name semantics "{" top-level* "}"
bool Parser::special_declaration() {
  if (accept(";")) return true;
  if (!is_hlsl()) {
    if (!at("precision") || !at_name(1)) return false;
    take();
    const Qualifiers given = qualifiers();
    if (!given.precision) fail_expecting("highp, mediump or lowp");
    if (take().text == "float") float_precision_ = *given.precision;
    expect(";");
    return true;
  }
  if (at_name(1) && is_among(peek().text, word_list("namespace", "class", "interface", "enum"))) {
    fail(peek().location, fmt::format("'{}' is not supported", peek().text));
  }
  if (at("template") && at("<", 1)) fail(peek().location, "templates are not supported");
  if (accept("typedef")) {
    const Qualifiers given = qualifiers();
    for (const Variable& alias : declarators(type(given), given))
      named_types_[alias.name] = alias.type;
    return true;
  }
  if (!accept("cbuffer") && !accept("tbuffer")) return false;
  if (at_name()) take();
  semantics();
  expect("{");
  while (!accept("}")) top_level();
  return true;
}

// subroutine = "uniform" name name ";" | ("(" name ("," name)* ")")? qualifiers type function
void Parser::subroutine() {
  if (accept("uniform")) {
    const std::string_view kind = expect_name("a subroutine type").text;
    const Token& name = expect_name("a name");
    expect(";");
    module_.subroutines[name.text] = kind;
    writing_functions_.insert(name.text);
    return add_global({name.text, name.location, {numeric_type(Scalar::Int)}, {.is_uniform = true}},
                      name.text);
  }
  std::vector<std::string_view> kinds;
  if (accept("(")) {
    do {
      kinds.push_back(expect_name("a subroutine type").text);
    } while (accept(","));
    expect(")");
  }
  const std::size_t defined = module_.functions.size();
  function(type(qualifiers()), std::nullopt);
  if (module_.functions.size() > defined) module_.functions.back().subroutine_types = kinds;
}

// interface-block = name struct-body name? ";"
// Each member becomes a global of its own, since each is bound by its own name.
void Parser::interface_block(const Qualifiers& given) {
  const StructDecl& block = struct_body(take().text);
  const std::string_view instance = at_name() ? take().text : "";
  if (at("[")) fail(peek().location, "arrays of blocks are not supported");
  expect(";");
  if (!instance.empty()) block_instances_.insert(instance);
  for (Variable member : block.members) {
    Qualifiers& own = member.qualifiers;
    own.is_uniform = given.is_uniform;
    own.is_buffer = given.is_buffer;
    own.is_in = given.is_in;
    own.is_out = given.is_out;
    own.centroid |= given.centroid;
    if (own.interpolation == Interpolation::Smooth) own.interpolation = given.interpolation;
    add_global(member, instance.empty() ? member.name
                                        : std::string_view(module_.texts.emplace_back(
                                              fmt::format("{}.{}", instance, member.name))));
  }
}

void Parser::add_global(const Variable& variable, std::string_view key) {
  // Declaring gl_Position or gl_FragDepth again changes nothing that we model.
  if (!is_hlsl() && variable.name.starts_with("gl_") && !variable.qualifiers.is_uniform) return;
  Variable& kept = module_.globals.emplace_back(variable);
  kept.key = key;
  module_.global_named[key] = &kept;
}

// declarator = name lengths semantics annotations? ("=" initializer)?
Variable Parser::declarator(const TypeSpec& base, const Qualifiers& given) {
  const Token& name = expect_name("a name");
  Variable variable{name.text, name.location, base, given};
  const std::vector<const Expr*> outer = lengths();
  variable.type.lengths.insert(variable.type.lengths.begin(), outer.begin(), outer.end());
  variable.semantic = semantics();
  if (is_hlsl() && at("<")) skip_brackets("<", ">");
  if (accept("=")) {
    variable.initializer = initializer();
    if (variable.semantic.empty()) variable.semantic = semantics();
  }
  return variable;
}

// declarators = (declarator ("," declarator)*)? ";"
std::vector<Variable> Parser::declarators(const TypeSpec& base, const Qualifiers& given) {
  std::vector<Variable> variables;
  if (base.structure != nullptr && accept(";")) return variables;
  do {
    variables.push_back(declarator(base, given));
  } while (accept(","));
  expect(";");
  return variables;
}

// semantics = (":" name ("(" ... ")")?)*
std::string_view Parser::semantics() {
  std::string_view semantic;
  while (is_hlsl() && accept(":")) {
    const std::string_view word = expect_name("a semantic").text;
    if (at("(")) {
      skip_brackets("(", ")");  // a register or a packoffset
    } else {
      semantic = word;
    }
  }
  return semantic;
}

// function = name "(" (parameter ("," parameter)*)? ")" semantics (block | ";")
// parameter = attributes qualifiers type declarator?
void Parser::function(const TypeSpec& result, std::optional<Dialect> only_in) {
  const Token& name = take();
  Function made{.name = name.text, .location = name.location, .result = result, .only_in = only_in};
  expect("(");
  if (at("void") && at(")", 1)) take();
  while (!accept(")")) {
    if (!made.parameters.empty()) expect(",");
    attributes();
    const Qualifiers given = qualifiers();
    const TypeSpec base = type(given);
    made.parameters.push_back(at_name() ? declarator(base, given)
                                        : Variable{"", base.location, base, given});
    if (given.is_out) writing_functions_.insert(made.name);
  }
  declared_functions_.insert(made.name);
  made.semantic = semantics();
  if (accept(";")) return;
  made.body = keep(block());
  module_.functions_named[made.name].push_back(&module_.functions.emplace_back(made));
}

// attributes = ("[" ... "]")*
// They are hints to a compiler. On our intrinsics, they name the one dialect that has them.
std::optional<Dialect> Parser::attributes() {
  std::optional<Dialect> only_in;
  while (at("[")) {
    if (allows_generics_) only_in = at("glsl", 1) ? Dialect::Glsl : Dialect::Hlsl;
    skip_brackets("[", "]");
  }
  return only_in;
}

}  // namespace plumbline::detail::language::syntax
