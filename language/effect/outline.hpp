// What an effect has besides plain HLSL, as it is written.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "language/source/token.hpp"

namespace plumbline::detail::language::effect {

using Words = std::span<const Token>;

/// `Name[index] = value;`, or the call `Name(value);`.
struct Setting {
  Token name;
  std::string key;  ///< the name in small letters
  Words index;
  Words value;  ///< not empty
};

/// What lies between the braces of a pass or a state block.
std::vector<Setting> read_settings(Words body);

struct Pass {
  std::string name;  ///< may be empty
  Location location;
  Words body;
};

struct Technique {
  std::string name;  ///< its index if it has none
  Location location;
  std::vector<Pass> passes;
};

struct Sampler {
  std::string_view name;
  int slot;  ///< its register, or else the first that is free
  Words body;
};

/// Its words point into the tokens that it was read from.
struct Outline {
  std::vector<Token> code;  ///< those tokens, without the rest of this
  std::vector<Technique> techniques;
  std::vector<Sampler> samplers;
  /// The bodies of BlendState, DepthStencilState and RasterizerState blocks.
  std::map<std::string_view, Words> state_blocks;
  /// Of global variables. Those that hold shaders are no longer in `code`.
  std::map<std::string_view, Words> initializers;
};

Outline read_outline(Words tokens);

}  // namespace plumbline::detail::language::effect
