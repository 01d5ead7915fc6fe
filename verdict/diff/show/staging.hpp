// From an input that tells two shaders apart to a scene in which that can be seen.
#pragma once

#include <array>
#include <optional>
#include <plumbline/scene.hpp>

#include "verdict/diff/diff.hpp"

namespace plumbline::detail::diff {

inline constexpr std::string_view kSubjectName = "subject";

struct Showing {
  /// The original's, then the port's. Their meshes hold all but positions and tangents as named
  /// attributes.
  std::array<Scene, 2> scenes;
  std::array<Image, 2> pictures;
  int differing_pixels = 0;
};

/// Nothing if the original lacks a stage, and so cannot be drawn. For equal shaders, any scene that
/// shows them.
std::optional<Showing> stage_difference(const Findings& findings);

}  // namespace plumbline::detail::diff
