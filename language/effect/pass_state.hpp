// Direct3D's render states, as the passes of an effect set them.
#pragma once

#include "language/effect/values.hpp"

namespace plumbline::detail::language::effect {

/// Like a device, it keeps each state until a later pass sets it again.
class PassState {
 public:
  PassState(const Outline& outline, Values& values) : outline_(outline), values_(values) {}

  /// Direct3D 9's `ZEnable = false`, or Direct3D 10's `SetBlendState(...)`.
  void apply(const Setting& setting);
  void write_to(PassSource& source);

 private:
  struct Blending {
    Blend blend{};
    std::optional<bool> is_on{};  ///< if unsaid, it is on once a factor is set, as in XNA 4
    std::optional<Location> turned_on_at{};
    bool has_factors = false;
    bool has_own_alpha = false;
    std::array<float, 4> color{};
    std::array<bool, 4> mask{true, true, true, true};
    bool alpha_to_coverage = false;
  };
  struct Depth {
    bool is_on = true;
    bool writes = true;
    DepthTest test = DepthTest::LEqual;
    bool has_stencil = false;
    bool has_own_back = false;
    Stencil stencil{};
  };
  struct Raster {
    Cull cull = Cull::Back;
    bool has_swapped_faces = false;
    DepthOffset offset{};
    bool counts_bias_in_units = false;
  };

  void apply_block(const Setting& call);
  void apply_assignment(const Setting& setting);
  // Each says whether the setting is one of its own.
  bool apply_blending(const Setting& setting);
  bool apply_depth(const Setting& setting);
  bool apply_stencil(const Setting& setting);
  bool apply_raster(const Setting& setting);
  bool apply_alpha_test(const Setting& setting);

  const Outline& outline_;
  Values& values_;
  Blending blending_;
  Depth depth_;
  Raster raster_;
  bool has_point_sprites_ = false;
  bool tests_alpha_ = false;
  AlphaTest alpha_test_;
};

}  // namespace plumbline::detail::language::effect
