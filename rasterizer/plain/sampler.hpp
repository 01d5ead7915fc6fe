// Texture filtering, one lookup at a time.
#pragma once

#include <array>

#include "rasterizer/pixels/color.hpp"
#include "rasterizer/pixels/sampling.hpp"
#include "rasterizer/pixels/texture.hpp"

namespace plumbline::detail {

using Uv = std::array<float, 2>;
using Uvw = std::array<float, 3>;

struct LookupRequest {
  /// `Implicit`, `Bias` and `Gradients` all take their level from `steps`.
  LookupSite::Kind kind = LookupSite::Kind::Implicit;
  Uvw coordinates{};            ///< a fetch's are whole numbers, as is its level
  std::array<Uvw, 2> steps{};   ///< of the coordinates, along x and along y
  float level = 0;              ///< or the bias
  std::array<int, 3> offset{};  ///< a cube ignores it
};

/// One texel's part in a lookup.
struct Tap {
  int x;       ///< outside the level for the border, and past the edge of a cube's face
  int y;       ///< counted from v = 0
  int weight;  ///< of `kWholeWeight`, within its level and layer
  Rgba8 texel;
  bool is_border;
  int layer;    ///< a cube's face, or a volume's slice
  float depth;  ///< in place of `texel`, from a depth buffer
};

/// A lookup's result, and how it came about.
struct Lookup {
  Uv uv;            ///< a fetch's texel, as numbers
  int detail;       ///< the level of detail in 256ths: the second level's weight is its low byte
  int level_count;  ///< 1 or 2, starting at level `detail / 256`; 0 for a fetch outside
  int tap_count;    ///< in each level: 1 or 4, or 8 in two slices of a volume
  std::array<std::array<Tap, 8>, 2> taps;
  Color color;
  float third;                      ///< the coordinate that cubes and volumes add
  std::array<int, 2> slice_weight;  ///< in each level, of the last four of 8 taps, in 256ths
  std::uint32_t site;               ///< an index into `Program::lookups`
};

class Sampler {
 public:
  Sampler() = default;
  /// `bound.texture` must outlive it.
  Sampler(const Scene& scene, const BoundTexture& bound);

  bool has_mipmaps() const { return levels_->level_count > 1; }
  /// In 256ths of a level.
  int level_of_detail(const LookupRequest& request) const;
  /// Sets all of `lookup` but its site.
  void look_up(const LookupRequest& request, int detail, Lookup& lookup) const;

 private:
  float squared_step(const Uvw& coordinates, const Uvw& step) const;
  Color filter_level(const LookupRequest& request, int which, Lookup& lookup) const;
  Color filter_layer(int level, int layer, int s, int t, Tap* taps) const;
  Color weighted_sum(const Tap* taps, int count) const;
  Tap tap_at(int level, int layer, int x, int y, int weight) const;
  Color fetch(const LookupRequest& request, Lookup& lookup) const;

  const TextureLevels* levels_ = nullptr;
  ResolvedSampler state_{};
  Rgba8 border_{};
  ColorSpace color_space_ = ColorSpace::Gamma;
};

}  // namespace plumbline::detail
