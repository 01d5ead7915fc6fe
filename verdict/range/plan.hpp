// What the ranges are worked out for: a scene, perhaps with a porting mistake made on purpose.
#pragma once

#include <cstdint>
#include <optional>
#include <plumbline/scene.hpp>
#include <span>
#include <vector>

#include "verdict/interval/interval.hpp"
#include "verdict/range/texture/drawn_texture.hpp"

namespace plumbline::detail::oracle {

/// Mistakes that a scene has no words for. The defaults are no mistake.
struct Deviation {
  glm::dvec2 pixel_shift{0.0};  ///< right and down
  glm::dvec2 mirror{1.0};       ///< multiplies the clip position's x and y
  glm::dvec2 texel_shift{0.0};
  bool flips_u = false;
  bool flips_v = false;
  bool flips_drawn_v = false;  ///< of the frame and of other scenes; the others are of images
  std::array<std::size_t, 2> swapped_textures{};
  bool negates_ddy = false;
  bool swaps_texel_red_blue = false;
  bool swaps_output_red_blue = false;
  bool premultiplies = false;
  bool premultiplies_texels = false;
  bool floors_fmod = false;
  Interval gain = {1, 1};
  bool gain_scales_alpha = false;
  std::optional<Interval> time;
};

/// A run of one draw's triangles or points, which are numbered on from one instance to the next.
struct Pass {
  std::size_t draw = 0;
  std::size_t first = 0;
  std::size_t end = 0;
  /// If not empty, `first` and `end` index this ascending list, and not the mesh's triangles.
  std::span<const std::uint32_t> selection;
  DrawState state;
  ColorSpace texture_space = ColorSpace::Gamma;
  ColorSpace mip_space = ColorSpace::Gamma;  ///< in which the smaller levels were averaged
  Deviation deviation;

  std::uint32_t triangle(std::size_t i) const {
    return selection.empty() ? static_cast<std::uint32_t>(i) : selection[i];
  }
};

struct Plan {
  /// One pass for each draw. Throws `Error` if the scene is not valid.
  static Plan of(const Scene& scene, const Precision& precision);
  static Plan of(const Scene& scene, Profile profile) { return of(scene, precision_of(profile)); }

  const Scene* scene;
  const Precision* precision;
  Target target;
  std::vector<Pass> passes;
  /// From `frame_range`. A texture that is missing here may hold anything.
  DrawnTextures drawn{};
  /// A sample's depth may also be that at its mirror image in the pixel, which shows where depth is
  /// read or compared more finely than by functors that only draw.
  bool mirrors_depth_samples = false;
  bool keeps_drawn = false;  ///< if not, `frame_range` keeps only what vertex stages may read
};

}  // namespace plumbline::detail::oracle
