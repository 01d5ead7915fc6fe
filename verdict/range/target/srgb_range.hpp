// The sRGB curve for ranges. Both sides are on a scale of 0 to 255, and alpha is never converted.
#pragma once

#include <array>

#include "verdict/range/target/color_range.hpp"

namespace plumbline::detail::oracle {

double srgb_to_linear(double level);
double linear_to_srgb(double value);

class SrgbCurve {
 public:
  static const SrgbCurve& get();

  Channels decode(Rgba8 stored) const {
    return Channels{decoded_[stored[0]], decoded_[stored[1]], decoded_[stored[2]],
                    static_cast<float>(stored[3])};
  }

  // These two are within a hundredth of a level.
  ColorRange decode(const ColorRange& stored) const {
    return {decode(stored.low), decode(stored.high)};
  }
  ColorRange encode(const ColorRange& linear) const {
    return {encode(linear.low), encode(linear.high)};
  }

  /// How far a mix of decoded values is off if each is off by up to `tolerance` encoded levels.
  /// Black and white decode exactly.
  static Channels decoding_error(const ColorRange& linear, float tolerance);

 private:
  static constexpr int kSteps = 1024;

  SrgbCurve();

  Channels decode(Channels stored) const;
  Channels encode(Channels linear) const;

  std::array<float, 256 + 1> decoded_{};
  std::array<float, kSteps + 2> encoded_{};  ///< by the square root of the value
};

}  // namespace plumbline::detail::oracle
