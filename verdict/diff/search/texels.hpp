// The textures of a search: smooth, with no symmetry, and different in each channel, so that any
// wrong coordinate or channel shows.
#pragma once

#include <array>
#include <span>

#include "rasterizer/shader/bindings.hpp"
#include "verdict/diff/search/machine.hpp"

namespace plumbline::detail::diff {

inline constexpr glm::ivec2 kTextureSize{128, 64};

struct SearchTexture {
  int phases = -1;  ///< where its four start in a sample; without them it is white
  int pattern = 0;
  TextureShape shape = TextureShape::Flat;
  TextureSource source = TextureSource::Image;
  std::array<Wrap, 3> wrap{};
  bool flips_v = false;

  std::array<double, 4> read(std::span<const double> sample, const TexelRequest& request) const;
  /// A flat texture as a picture.
  Image image(std::span<const double> sample, bool v_runs_up) const;
};

}  // namespace plumbline::detail::diff
