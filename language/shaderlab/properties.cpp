#include <fmt/core.h>

#include <algorithm>

#include "files/text.hpp"
#include "language/shaderlab/grammar.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language::shaderlab {
namespace {

/// As Unity makes a keyword of a name.
std::string keyword_spelling(std::string text) {
  for (char& c : text) {
    if (c >= 'a' && c <= 'z') c = static_cast<char>(c - 'a' + 'A');
    if (c == ' ') c = '_';
  }
  return text;
}

/// Unity's built-in textures. A name that it does not know is gray.
Rgba8 builtin_texel(std::string_view name) {
  if (name == "white") return {255, 255, 255, 255};
  if (name == "black") return {0, 0, 0, 0};
  if (name == "red") return {255, 0, 0, 0};
  if (name == "bump") return {128, 128, 255, 255};
  return {128, 128, 128, 128};
}

/// Most attributes are for Unity's inspector alone, and may hold any text.
void apply_attribute(std::span<const Token> words, const Location& at, Property& property,
                     Outline& outline) {
  if (words.empty()) return;
  std::string_view name = words[0].text;
  if (name.starts_with("Material")) name.remove_prefix(std::string_view("Material").size());
  std::vector<std::string> arguments;
  if (words.size() > 3 && words[1].text == "(" && words.back().text == ")") {
    TokenReader list(words.subspan(2, words.size() - 3), at);
    while (!list.is_done() && (name.starts_with("Toggle") || name == "KeywordEnum")) {
      arguments.push_back(spelling(list.take_until(",")));
      list.accept(",");
    }
  }
  const auto keyword = [&](const std::string& suffix) {
    return keyword_spelling(property.name + "_" + suffix);
  };
  if (name == "MainTexture") {
    property.is_main_texture = true;
  } else if (name == "Toggle") {
    outline.switches.push_back(
        {property.name, {"", arguments.empty() ? keyword("ON") : arguments[0]}, true, at});
  } else if (name == "ToggleOff") {
    outline.switches.push_back(
        {property.name, {arguments.empty() ? keyword("OFF") : arguments[0], ""}, true, at});
  } else if (name == "KeywordEnum") {
    for (std::string& argument : arguments) argument = keyword(argument);
    outline.switches.push_back({property.name, std::move(arguments), false, at});
  }
}

// default: number | "(" number ("," number)* ")"
void read_numeric_default(TokenReader& in, bool has_four, Property& property) {
  const Operand given = read_operand(in);
  if (given.numbers.empty() || given.numbers.size() > 4) {
    fail(given.location, has_four ? "expected four numbers in parentheses" : "expected a number");
  }
  property.value = given.numbers;
  property.value.resize(has_four ? 4 : 1);
  if (has_four && given.numbers.size() < 4) property.value[3] = 1;
}

// property: ("[" attribute "]")* name "(" string "," type ")" "=" default
void read_property(TokenReader& in, Outline& outline) {
  constexpr auto kTypes = word_list("Float", "Int", "Integer", "Range", "Color", "Vector", "2D",
                                    "3D", "Cube", "2DArray", "CubeArray", "Rect", "Any");
  constexpr std::ptrdiff_t kFirstTextureType = 6;
  std::vector<std::span<const Token>> attributes;
  while (in.sees("[")) attributes.push_back(in.take_group("[", "]"));
  const Token& name = in.expect(Token::Kind::Name, "a property's name");
  Property property{std::string(name.text)};
  in.expect("(");
  const std::string_view label = unquoted(in.expect(Token::Kind::String, "a label in quotes"));
  property.label = printable(label);
  in.expect(",");
  const auto* type =
      std::find_if(kTypes.begin(), kTypes.end(), [&](auto known) { return in.sees(known); });
  if (type == kTypes.end()) {
    fail(in.location(), unknown_name("type of property", printable(in.peek().text), kTypes));
  }
  in.take();
  if (*type == "Range") {
    const Operand range = read_operand(in);
    if (range.numbers.size() != 2) fail(range.location, "a Range needs two numbers");
    property.range = {range.numbers[0], range.numbers[1]};
  }
  if (*type == "Vector" && in.accept(",")) in.take_number();  // how many the inspector shows
  in.expect(")");
  in.expect("=");
  property.is_color = *type == "Color";
  if (type - kTypes.begin() < kFirstTextureType) {
    read_numeric_default(in, property.is_color || *type == "Vector", property);
  } else {
    const Token& texture = in.expect(Token::Kind::String, "a texture's name in quotes");
    property.fallback = builtin_texel(lower_case(std::string(unquoted(texture))));
    const bool has_options = in.sees("{") && !in.take_group("{", "}").empty();
    if (has_options || *type != "2D") outline.generated_coordinates.insert(property.name);
  }
  for (const std::span<const Token> attribute : attributes) {
    apply_attribute(attribute, name.location, property, outline);
  }
  constexpr std::size_t kMostProperties = 4096;
  std::vector<Property>& all = outline.properties;
  if (all.size() == kMostProperties) {
    fail(name.location,
         fmt::format("more than {} properties, which is the limit", kMostProperties));
  }
  // Unity keeps the first of two with one name.
  if (std::ranges::find(all, property.name, &Property::name) == all.end()) {
    all.push_back(std::move(property));
  }
}

}  // namespace

void read_properties(TokenReader& in, Outline& outline) {
  in.expect("{");
  while (!in.accept("}")) {
    if (!in.accept(";") && !in.accept(",")) read_property(in, outline);
  }
}

}  // namespace plumbline::detail::language::shaderlab
