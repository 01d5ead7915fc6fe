// What the two stages of a pass build together.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "language/link/engine_names.hpp"
#include "language/link/texture_table.hpp"
#include "language/link/uniform_table.hpp"

namespace plumbline::detail::language::link {

enum class StageKind { Vertex, Fragment };

/// What the fragment stage needs to find an output of the vertex stage.
struct VaryingLink {
  Semantic semantic;
  std::optional<int> location;
  std::size_t index;  ///< in `ShaderCode::varyings`
  int first_number;
  bool has_twin;
  std::vector<bool> is_written;
};

struct Linkage {
  Linkage(const PassSource& pass, const UniformChoices& draw)
      : source(pass), choices(draw), uniforms(pass, code), textures(pass, code) {}

  void warn(std::string text) {
    if (std::ranges::find(code.warnings, text) == code.warnings.end())
      code.warnings.push_back(std::move(text));
  }

  const PassSource& source;
  const UniformChoices& choices;
  ShaderCode code{};
  UniformTable uniforms;
  TextureTable textures;
  std::vector<VaryingLink> varyings{};
};

}  // namespace plumbline::detail::language::link
