// What the target may hold after a blend, and after four samples are averaged.
#pragma once

#include <array>
#include <plumbline/scene.hpp>

#include "verdict/interval/precision.hpp"
#include "verdict/range/color_range.hpp"
#include "verdict/range/srgb_range.hpp"

namespace plumbline::detail::oracle {

/// Stored ranges are encoded where the target is sRGB; sources never are. A GPU may round after
/// each blend, or keep a tile in floats until it is written out, so stored ranges have fractions.
class BlendRange {
 public:
  BlendRange(const Blend& blend, ColorSpace space, const Precision& precision);

  ColorRange blend(const ColorRange& source, const ColorRange& stored) const {
    if (curve_ != nullptr || !has_plain_factors_) return blend_generally(source, stored);
    const Channels kept = destination_.constant;
    return maybe_rounded({clamp_levels(source.low * source_.constant + stored.low * kept),
                          clamp_levels(source.high * source_.constant + stored.high * kept)},
                         splat(precision_.store));
  }

  /// The whole levels that a sample may end as.
  ColorRange written_out(const ColorRange& stored) const {
    return whole_levels(stored, splat(precision_.store));
  }

  /// Takes and returns whole levels.
  ColorRange resolve(const std::array<ColorRange, 4>& samples) const;

 private:
  /// What a factor may depend on.
  enum Variable { kSource, kTarget, kSourceAlpha, kTargetAlpha, kSaturated, kVariables };
  using Variables = std::array<ColorRange, kVariables>;

  /// In each channel, `constant` plus one variable, or minus it, or neither.
  struct Factor {
    Channels constant{};
    std::array<Channels, kVariables> weights{};

    void set(int channel, BlendFactor factor);
    ColorRange range(const Variables& variables) const;
  };

  [[gnu::noinline]] ColorRange blend_generally(const ColorRange& fragment,
                                               const ColorRange& stored) const;
  ColorRange exact_blend(const Variables& variables, const ColorRange& source_factor,
                         const ColorRange& target_factor) const;
  ColorRange stored_as_srgb(const ColorRange& exact, const Variables& variables,
                            const ColorRange& target_factor) const;

  Factor source_;
  Factor destination_;
  bool has_plain_factors_ = true;  ///< each is Zero or One
  const SrgbCurve* curve_;         ///< null in gamma colour
  const Precision& precision_;
};

}  // namespace plumbline::detail::oracle
