// A ShaderLab file as it is written, before a draw's parameters and keywords are known.
#pragma once

#include "language/pass.hpp"
#include "language/source/lexer.hpp"

namespace plumbline::detail::language::shaderlab {

/// A word, a string's content, a number, a tuple of numbers, or a [property].
struct Operand {
  std::string_view word{};
  std::vector<float> numbers{};
  bool is_property = false;
  Location location{};
  /// Those of a tuple's numbers that are a [property], by their places.
  std::map<std::size_t, std::string_view> properties{};
};

/// One term of a combiner: "one - texture alpha".
struct CombinerSource {
  std::string name;  ///< previous, primary, texture or constant
  bool is_inverted = false;
  bool is_alpha = false;
};

struct Combiner {
  std::vector<CombinerSource> sources;
  std::string signs;  ///< between the sources, joined: "*+"; or "lerp"
  int scale = 1;
};

struct TextureStage {
  Operand texture;
  std::optional<Operand> constant{};
  std::optional<Operand> matrix{};
  std::optional<Combiner> color{};
  std::optional<Combiner> alpha{};
  Location combined_at{};
};

struct Command {
  std::string name;  ///< in small letters, and with its block's: "stencil.ref"
  std::vector<Operand> operands;
  Location location;
};

/// The code between CGPROGRAM and ENDCG, or their like.
struct Code {
  enum class Language { Cg, Hlsl, Glsl };

  Language language;
  Excerpt text;
  Location location;
};

struct Block {
  enum class Kind { Shader, Category, SubShader, Pass, GrabPass, UsePass };

  Kind kind;
  Location location;
  std::string name{};    ///< of the shader or the pass
  std::string target{};  ///< a GrabPass's texture, or the path that a UsePass gives
  std::map<std::string, std::string> tags{};  ///< in small letters
  std::vector<Command> commands{};
  std::vector<TextureStage> stages{};
  std::vector<Code> includes{};
  std::optional<Code> program{};
  std::vector<Block> blocks{};
};

/// The keyword that each value of a [Toggle] or [KeywordEnum] property turns on; empty for none.
struct KeywordSwitch {
  std::string property;
  std::vector<std::string> keywords;
  bool is_toggle;  ///< then any value but 0 counts as 1
  Location location;
};

struct Outline {
  Block shader;
  std::vector<Property> properties{};
  std::vector<KeywordSwitch> switches{};
  /// Textures that a fixed-function pass could read only with coordinates from TexGen.
  std::set<std::string> generated_coordinates{};
};

Outline read_outline(Sources& sources, const Inclusion* file);

/// The name after the word "Shader", if the file starts so.
std::optional<std::string> declared_shader_name(Sources& sources, const Inclusion* file);

}  // namespace plumbline::detail::language::shaderlab
