// The names by which shaders ask for what an engine would supply.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "language/type.hpp"

namespace plumbline::detail::language::link {

/// A run of the draw's uniform slots.
struct BaseUniform {
  std::string_view name;
  int slot;
  int size;  ///< 16 for a matrix
  /// Whether a user's uniform of this name gets it unasked. The others' names are too ordinary.
  bool binds_by_name;

  Type type() const { return size == 16 ? matrix_type(4, 4) : numeric_type(Scalar::Float, size); }
};

std::span<const BaseUniform> base_uniforms();
const BaseUniform* base_uniform(std::string_view name);

struct MatrixName {
  const BaseUniform* base;
  bool is_transposed;
};

/// World, View, Projection and their products, inverses and transposes, as XNA effects and OpenGL
/// tutorials spell them: "WorldViewProj", "xView", "u_modelViewMatrix", "MVP",
/// "WorldInverseTranspose".
std::optional<MatrixName> matrix_named(std::string_view name);

/// What an effect's annotation of a uniform asks for, if that is not a matrix: "TIME".
const BaseUniform* uniform_with_semantic(std::string_view semantic);

/// In capitals and with its number, split: "TexCoord" gives {"TEXCOORD", 0}.
struct Semantic {
  std::string word;
  int number = 0;

  static Semantic of(std::string_view written);
  std::string text() const { return word.empty() ? "" : word + std::to_string(number); }
  bool operator==(const Semantic&) const = default;
};

/// By the semantic if there is one, else by the name.
StandardAttribute standard_attribute(std::string_view name, const Semantic& semantic);

/// Whether two names are one but for letter case, underscores and a prefix such as "v" or "out".
bool names_agree(std::string_view a, std::string_view b);

/// The frame's depth or colour, for the names under which Unity offers them.
TextureSource frame_texture_named(std::string_view name);

/// Unity reads a sampler's state from a name such as "sampler_point_clamp".
SamplerState sampler_in_name(std::string_view name);

}  // namespace plumbline::detail::language::link
