// ShaderLab ends no command with a sign or a line, so each has its own grammar.
#include <algorithm>

#include "files/text.hpp"
#include "language/shaderlab/grammar.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language::shaderlab {
namespace {

/// Takes one of `words`, and returns it in small letters.
std::string take_one_of(TokenReader& in, std::string_view kind,
                        std::span<const std::string_view> words) {
  if (!in.sees(Token::Kind::Name)) in.unexpected("a " + std::string(kind));
  if (std::ranges::none_of(words, [&](std::string_view word) { return in.sees(word); })) {
    fail(in.location(), unknown_name(kind, in.peek().text, words));
  }
  return lower_case(std::string(in.take().text));
}

// source: ("one" "-")? name "alpha"?
CombinerSource read_combiner_source(TokenReader& in) {
  CombinerSource source;
  source.is_inverted = in.accept("one");
  if (source.is_inverted) in.expect("-");
  source.name =
      take_one_of(in, "combiner source", word_list("previous", "primary", "texture", "constant"));
  source.is_alpha = in.accept("alpha");
  return source;
}

// combiner: source ("lerp" "(" source ")" source | (sign source){0,2}) ("double" | "quad")?
Combiner read_combiner(TokenReader& in) {
  const Location start = in.location();
  Combiner combiner{{read_combiner_source(in)}, ""};
  if (in.accept("lerp")) {
    in.expect("(");
    combiner.sources.push_back(read_combiner_source(in));
    in.expect(")");
    combiner.sources.push_back(read_combiner_source(in));
    combiner.signs = "lerp";
  } else {
    while (in.sees("*") || in.sees("+") || in.sees("-")) {
      combiner.signs += in.take().text;
      if (combiner.signs.ends_with('+') && in.accept("-")) combiner.signs += '-';
      combiner.sources.push_back(read_combiner_source(in));
    }
    const std::size_t count = combiner.sources.size();
    if (count > 3 || (count == 3 && (combiner.signs[0] != '*' || combiner.signs[1] == '*'))) {
      fail(start, "a combiner of three sources is a * b + c, or a lerp(b) c");
    }
  }
  combiner.scale = in.accept("double") ? 2 : in.accept("quad") ? 4 : 1;
  return combiner;
}

TextureStage read_texture_stage(TokenReader& in) {
  TextureStage stage{read_operand(in)};
  if (!stage.texture.is_property) fail(stage.texture.location, "expected a texture's [property]");
  stage.combined_at = stage.texture.location;
  if (!in.accept("{")) return stage;
  while (!in.accept("}")) {
    const Location at = in.location();
    const std::string word =
        take_one_of(in, "SetTexture command", word_list("combine", "constantColor", "matrix"));
    if (word == "combine") {
      stage.combined_at = at;
      stage.color = read_combiner(in);
      if (in.accept(",")) stage.alpha = read_combiner(in);
    } else {
      (word == "matrix" ? stage.matrix : stage.constant) = read_operand(in);
    }
  }
  return stage;
}

void read_operand_pair(TokenReader& in, Command& command) {
  command.operands.push_back(read_operand(in));
  in.accept(",");
  command.operands.push_back(read_operand(in));
}

void read_command_block(TokenReader& in, const std::string& prefix,
                        std::span<const std::string_view> words, Block& block) {
  in.expect("{");
  while (!in.accept("}")) {
    Command command{"", {}, in.location()};
    command.name = prefix + "." + take_one_of(in, prefix + " command", words);
    if (prefix == "bindchannels") {
      read_operand_pair(in, command);
    } else {
      command.operands.push_back(read_operand(in));
    }
    block.commands.push_back(std::move(command));
  }
}

/// Says whether the command is for the first render target, which is the only one.
bool read_blend_operands(TokenReader& in, Command& command) {
  const bool is_first = !in.sees(Token::Kind::Number) || in.take_number() == 0;
  const std::size_t count = command.name == "blend" && !in.sees("off") ? 2 : 1;
  do {
    for (std::size_t i = 0; i < count; ++i) command.operands.push_back(read_operand(in));
  } while (command.operands.size() == count && in.accept(","));
  return is_first;
}

}  // namespace

Operand read_operand(TokenReader& in) {
  Operand operand{.location = in.location()};
  if (in.accept("[")) {
    operand.word = in.expect(Token::Kind::Name, "a property's name").text;
    operand.is_property = true;
    in.expect("]");
  } else if (in.accept("(")) {
    do {
      const bool is_property = in.sees("[");
      if (is_property) operand.properties[operand.numbers.size()] = read_operand(in).word;
      operand.numbers.push_back(is_property ? 0 : static_cast<float>(in.take_number()));
    } while (in.accept(","));
    in.expect(")");
  } else if (in.sees_number()) {
    operand.numbers = {static_cast<float>(in.take_number())};
  } else if (in.sees(Token::Kind::Name) || in.sees(Token::Kind::String)) {
    operand.word = unquoted(in.take());
  } else {
    in.unexpected("a value");
  }
  return operand;
}

void read_command(TokenReader& in, Block& block) {
  constexpr auto kCommands =
      word_list("Pass", "SubShader", "Tags", "Name", "Blend", "BlendOp", "Cull", "ZTest", "ZWrite",
                "ZClip", "Offset", "ColorMask", "Stencil", "AlphaToMask", "Conservative", "LOD",
                "AlphaTest", "Lighting", "Material", "ColorMaterial", "SeparateSpecular", "Color",
                "Fog", "BindChannels", "SetTexture", "CGPROGRAM", "HLSLPROGRAM");
  Command command{"", {}, in.location()};
  command.name = take_one_of(in, "ShaderLab command", kCommands);
  const std::string& name = command.name;
  if (name.ends_with("program")) fail(command.location, "this word must be in capitals");
  if (name == "fog") {
    in.take_group("{", "}");
  } else if (name == "settexture") {
    block.stages.push_back(read_texture_stage(in));
  } else if (name == "stencil") {
    read_command_block(in, name,
                       word_list("Ref", "ReadMask", "WriteMask", "Comp", "Pass", "Fail", "ZFail",
                                 "CompFront", "PassFront", "FailFront", "ZFailFront", "CompBack",
                                 "PassBack", "FailBack", "ZFailBack"),
                       block);
  } else if (name == "material") {
    read_command_block(in, name,
                       word_list("Diffuse", "Ambient", "Specular", "Shininess", "Emission"), block);
  } else if (name == "bindchannels") {
    read_command_block(in, name, word_list("Bind"), block);
  } else if (name == "blend" || name == "blendop") {
    if (!read_blend_operands(in, command)) return;
  } else if (name == "offset") {
    read_operand_pair(in, command);
  } else {
    const bool has_reference = name == "alphatest" && !in.sees("off");
    command.operands.push_back(read_operand(in));
    if (has_reference && (in.sees("[") || in.sees_number())) {
      command.operands.push_back(read_operand(in));
    }
    if (name == "colormask" && in.sees(Token::Kind::Number) && in.take_number() != 0) return;
  }
  if (!command.operands.empty()) block.commands.push_back(std::move(command));
}

}  // namespace plumbline::detail::language::shaderlab
