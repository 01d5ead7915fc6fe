// The profiles as numbers. Every width in a range comes from here; docs/verify.md has the sources.
#pragma once

#include <plumbline/verify.hpp>

namespace plumbline::detail::oracle {

/// One unit in the last place of a float, relative to its value, at its largest.
inline constexpr double kUlp = 0x1p-23;

/// How a shader stage computes. Errors are relative unless said otherwise.
struct Arithmetic {
  int fraction_bits;
  double smallest;  ///< smaller magnitudes may be flushed to zero
  double largest;   ///< larger ones may overflow
  double rounding;  ///< of an addition or a multiplication
  double divide;
  double sqrt;
  double sine;        ///< absolute, for sin and cos
  double sine_range;  ///< the largest angle for which that is promised
  double exp_log;
  double arctangent;
  /// Whether `min`, `max`, `saturate` and the target treat NaN as we do; and likewise conversions
  /// that overflow, long shifts and fetches outside a texture.
  bool defines_nan;

  bool is_float() const { return fraction_bits == 23; }
};

struct Precision {
  Arithmetic vertex;
  Arithmetic fragment;
  /// Absolute error of texels, of a varying named "color" and of the fragment's colour, and the
  /// magnitude at which they may be clamped. The error is 0 where they are plain floats.
  double lowp_error;
  double lowp_largest;

  double snap;                 ///< pixels by which a vertex may move along each axis
  double sprite_shift;         ///< pixels by which the place in a point may be off, with 4 samples
  bool clips_linear_varyings;  ///< if not, two cuts may spoil one that has no perspective
  double depth_step;           ///< of the depth buffer
  bool is_depth_per_sample;    ///< if not, a sample's depth may be that of any of its pixel's
  double texel_step;           ///< texels by which a lookup's position may be off
  double coordinate_step;      ///< the same again, as a part of the texture's side
  bool offsets_once;           ///< if not, the coarser of two levels may get the finer's offset too
  bool is_level_per_pixel;     ///< if not, an explicit level may be that of any pixel of the quad
  double level_step;           ///< mip levels by which the level of detail may be off
  double logarithm;            ///< mip levels by which it may be lower still
  float filter_rounding;       ///< levels, for each stage of filtering in 8 bits
  float filter_truncation;     ///< levels that filtering in 16 bits may lose
  float srgb_decode;           ///< encoded levels
  float store;                 ///< levels, from a float to the target
  float srgb_store;            ///< the same, for a colour channel of an sRGB target
  float product_rounding;      ///< levels, for each product of blending in 8 bits
  float resolve;               ///< levels, for the average of four samples
};

const Precision& precision_of(Profile profile);

}  // namespace plumbline::detail::oracle
