// What the target may hold after a blend, and after four samples are averaged.
#pragma once

#include <array>
#include <plumbline/scene.hpp>

#include "verdict/interval/precision.hpp"
#include "verdict/range/target/color_range.hpp"
#include "verdict/range/target/srgb_range.hpp"

namespace plumbline::detail::oracle {

/// Stored ranges are encoded where the target is sRGB; sources never are. A GPU may round after
/// each blend, or keep a tile in floats until it is written out, so stored ranges have fractions.
class BlendRange {
 public:
  BlendRange(const DrawState& state, ColorSpace space, const Precision& precision);

  ColorRange blend(const ColorRange& source, const ColorRange& stored) const {
    if (!is_plain_) return blend_generally(source, stored);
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
    Channels slack{};          ///< by which the constant may be rounded
    Channels sign = splat(1);  ///< of its product in the sum

    void set(int channel, BlendFactor factor, const std::array<float, 4>& color);
    ColorRange range(const Variables& variables) const;
  };

  [[gnu::noinline]] ColorRange blend_generally(const ColorRange& fragment,
                                               const ColorRange& stored) const;
  ColorRange blend_linearly(const ColorRange& fragment, const ColorRange& stored) const;
  [[gnu::noinline]] ColorRange with_other_channels(ColorRange blended, const ColorRange& fragment,
                                                   const ColorRange& stored) const;
  ColorRange stored_alone(const ColorRange& fragment) const;
  ColorRange exact_blend(const Variables& variables, const ColorRange& source_factor,
                         const ColorRange& target_factor) const;
  ColorRange stored_as_srgb(const ColorRange& exact, const Variables& variables,
                            const ColorRange& target_factor) const;

  Factor source_;
  Factor destination_;
  // Masks of the channels that are not a sum of two products.
  WholeChannels takes_least_{};
  WholeChannels takes_most_{};
  WholeChannels is_masked_{};
  bool has_other_channels_ = false;
  bool subtracts_ = false;
  bool is_plain_;           ///< in gamma colour, a sum whose factors are each Zero or One
  const SrgbCurve* curve_;  ///< null in gamma colour
  const Precision& precision_;
};

}  // namespace plumbline::detail::oracle
