#include <fmt/core.h>

#include <algorithm>

#include "files/text.hpp"
#include "language/suggestion.hpp"
#include "language/syntax/parser.hpp"
#include "language/syntax/type_words.hpp"

namespace plumbline::detail::language::syntax {
namespace {

constexpr auto kHlslQualifiers =
    word_list("static", "const", "uniform", "extern", "shared", "volatile", "inline", "precise",
              "groupshared", "row_major", "column_major", "in", "out", "inout", "nointerpolation",
              "noperspective", "centroid", "linear", "sample", "snorm", "unorm", "point", "line",
              "triangle", "lineadj", "triangleadj");
constexpr auto kGlslQualifiers = word_list(
    "const", "uniform", "attribute", "varying", "buffer", "in", "out", "inout", "flat", "smooth",
    "noperspective", "centroid", "sample", "patch", "shared", "invariant", "precise", "highp",
    "mediump", "lowp", "readonly", "writeonly", "restrict", "coherent", "volatile");
/// Those that would change the picture, and that we cannot honour.
constexpr auto kUnsupportedLayouts =
    word_list("origin_upper_left", "pixel_center_integer", "early_fragment_tests", "local_size_x",
              "max_vertices", "vertices", "triangles", "points", "lines", "component");

Generic generic_named(std::string_view word) {
  constexpr auto kWords = word_list("auto", "numbers", "floats", "wholes", "bools");
  const auto* found = std::ranges::find(kWords, word);
  return found == kWords.end() ? Generic::None : static_cast<Generic>(found - kWords.begin() + 1);
}

void apply_qualifier(std::string_view word, Qualifiers& result) {
  result.is_static |= word == "static";
  result.is_const |= word == "const";
  result.is_uniform |= word == "uniform";
  result.is_in |= word == "in" || word == "inout" || word == "attribute";
  result.is_out |= word == "out" || word == "inout";
  result.is_varying |= word == "varying";
  result.is_buffer |= word == "buffer";
  result.is_row_major |= word == "row_major";
  result.centroid |= word == "centroid";
  if (word == "flat" || word == "nointerpolation") result.interpolation = Interpolation::Flat;
  if (word == "noperspective") result.interpolation = Interpolation::NoPerspective;
  if (word == "highp") result.precision = DeclaredPrecision::Full;
  if (word == "mediump") result.precision = DeclaredPrecision::Half;
  if (word == "lowp") result.precision = DeclaredPrecision::Fixed;
  if (word == "sample" || word == "patch" || word == "groupshared") result.unsupported = word;
}

}  // namespace

// People name variables `sample`, `line` and `point`, but never put another name right after one.
bool Parser::at_qualifier() const {
  if (!is_hlsl() && at("layout") && at("(", 1)) return true;
  if (!at_name() ||
      !(at_name(1) || (!is_hlsl() && at(";", 1) && (at("in") || at("out") || at("uniform"))))) {
    return false;
  }
  return is_hlsl() ? is_among(peek().text, kHlslQualifiers)
                   : is_among(peek().text, kGlslQualifiers);
}

bool Parser::at_type(std::size_t ahead) const {
  const std::string_view word = peek(ahead).text;
  return at_name(ahead) &&
         (builtin_type(word, module_.dialect) != nullptr || named_types_.contains(word) ||
          word == "struct" || (is_hlsl() && (word == "unsigned" || word == "ConstantBuffer")) ||
          (allows_generics_ && generic_named(word) != Generic::None));
}

// qualifiers = (qualifier | layout)*
Qualifiers Parser::qualifiers() {
  Qualifiers result;
  while (at_qualifier()) {
    if (accept("layout")) {
      layout(result);
    } else {
      apply_qualifier(take().text, result);
    }
  }
  return result;
}

// layout = "layout" "(" name ("=" value)? ("," name ("=" value)?)* ")"
void Parser::layout(Qualifiers& result) {
  expect("(");
  do {
    const Token& key = expect_name("a layout qualifier");
    const Expr* value = accept("=") ? binary(0) : nullptr;
    if (is_among(key.text, kUnsupportedLayouts)) {
      fail(key.location, fmt::format("the layout qualifier '{}' is not supported", key.text));
    }
    if (value == nullptr || value->kind != Expr::Kind::Literal) continue;
    if (key.text == "location") result.location = static_cast<int>(std::min(value->number, 1024.0));
    if (key.text == "index" && value->number != 0) result.unsupported = "index";
  } while (accept(","));
  expect(")");
}

// type = ("struct" name? struct-body? | named-type) lengths
TypeSpec Parser::type(const Qualifiers& given) {
  const Nesting nesting(*this);
  TypeSpec spec;
  const Location location = peek().location;
  if (accept("struct") && (at("{") || at("{", 1) || at(":", 1))) {
    const std::string_view name = at("{") ? "struct" : expect_name("the struct's name").text;
    if (at(":")) fail(peek().location, "a struct that inherits is not supported");
    spec.structure = &struct_body(name);
    named_types_[name] = spec;
  } else {
    spec = named_type();
  }
  spec.location = location;
  if (!is_hlsl() && spec.type.is_numeric() && spec.type.scalar == Scalar::Float) {
    spec.type.precision = given.precision.value_or(float_precision_);
  }
  const std::vector<const Expr*> outer = lengths();
  spec.lengths.insert(spec.lengths.begin(), outer.begin(), outer.end());
  return spec;
}

// named-type = "unsigned"? name ("<" template-arguments ">")?
TypeSpec Parser::named_type() {
  if (is_hlsl() && accept("unsigned")) {
    TypeSpec spec{at_type() ? type().type : numeric_type(Scalar::Uint)};
    spec.type.scalar = Scalar::Uint;
    return spec;
  }
  if (!at_name()) fail_expecting("a type");
  if (!at_type()) {
    std::vector<std::string_view> known = builtin_type_names(module_.dialect);
    for (const auto& [name, spec] : named_types_) known.push_back(name);
    fail(peek().location, unknown_with_suggestion("type", peek().text, known));
  }
  const std::string_view word = take().text;
  if (const auto named = named_types_.find(word); named != named_types_.end()) return named->second;
  TypeSpec spec;
  if (const Type* builtin = builtin_type(word, module_.dialect)) {
    spec.type = *builtin;
  } else {
    spec.generic = generic_named(word);
  }
  if (is_hlsl() && accept("<")) template_arguments(word, spec);
  return spec;
}

// template-arguments = qualifiers type ("," count)*
void Parser::template_arguments(std::string_view word, TypeSpec& spec) {
  qualifiers();
  const TypeSpec& element = module_.types.emplace_back(type());
  std::vector<int> counts;
  while (!owes_angle_ && accept(",")) {
    const Token& count = take();
    const std::size_t value = parse_index(count.text).value_or(0);
    if (spec.type.is_numeric() && (value < 1 || value > 4))
      fail(count.location, "expected 1, 2, 3 or 4");
    counts.push_back(static_cast<int>(value));
  }
  close_angle();
  if (word == "ConstantBuffer") {
    spec = element;
  } else if (spec.type.is_numeric()) {
    const bool is_matrix = spec.type.kind == Type::Kind::Matrix;
    if (counts.size() != (is_matrix ? 2U : 1U) || element.type.kind != Type::Kind::Number) {
      fail(element.location, "expected vector<float, 4> or matrix<float, 4, 4>, or the like");
    }
    spec.type = is_matrix ? matrix_type(counts[0], counts[1], element.type.scalar)
                          : numeric_type(element.type.scalar, counts[0]);
    spec.type.precision = element.type.precision;
  } else if (spec.type.unsupported.empty()) {
    spec.element = &element;
  }
}

void Parser::close_angle() {
  if (owes_angle_) {
    owes_angle_ = false;
  } else if (accept(">>")) {
    owes_angle_ = true;
  } else {
    expect(">");
  }
}

// struct-body = "{" (qualifiers type declarators)* "}"
const StructDecl& Parser::struct_body(std::string_view name) {
  StructDecl& declared = module_.structs.emplace_back(StructDecl{name});
  expect("{");
  while (!accept("}")) {
    if (accept(";")) continue;
    attributes();
    const Qualifiers given = qualifiers();
    const TypeSpec base = type(given);
    if (at("(", 1)) {
      fail(peek().location, "member functions are not supported; pass the struct to a function");
    }
    for (const Variable& member : declarators(base, given)) declared.members.push_back(member);
  }
  return declared;
}

// lengths = ("[" expression? "]")*
std::vector<const Expr*> Parser::lengths() {
  constexpr std::size_t kMostDimensions = 8;
  std::vector<const Expr*> result;
  while (accept("[")) {
    if (result.size() == kMostDimensions) {
      fail(peek().location,
           fmt::format("an array may have at most {} dimensions", kMostDimensions));
    }
    result.push_back(at("]") ? nullptr : assignment());
    expect("]");
  }
  return result;
}

}  // namespace plumbline::detail::language::syntax
