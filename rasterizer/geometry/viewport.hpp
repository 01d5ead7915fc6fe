// From clip space to the grid of samples. Screen positions are integers, in 1/256 pixel, y down.
#pragma once

#include <array>
#include <plumbline/scene.hpp>
#include <span>

namespace plumbline::detail {

inline constexpr int kSubpixelBits = 8;
inline constexpr int kSubpixels = 1 << kSubpixelBits;
inline constexpr int kHalfPixel = kSubpixels / 2;

/// Triangles are clipped this far from the picture's centre. At 2^22, an edge's two ends are at
/// most 2^23 apart, which is exact in a float and keeps a tile's edge functions within 32 bits.
inline constexpr int kGuardBand = 16384 * kSubpixels;

struct ScreenPoint {
  int x;
  int y;
};

/// Within a pixel. The first is the highest.
template <int kSamples>
inline constexpr std::array<ScreenPoint, kSamples> kSamplePositions{{{kHalfPixel, kHalfPixel}}};
template <>
inline constexpr std::array<ScreenPoint, 4> kSamplePositions<4>{
    {{96, 32}, {224, 96}, {32, 160}, {160, 224}}};

/// The same, mirrored in y.
inline constexpr std::array<ScreenPoint, 4> kOpenGlSamplePositions{
    {{96, 224}, {224, 160}, {32, 96}, {160, 32}}};

/// Pixels from (left, top) up to, but without, (right, bottom).
struct Region {
  int left;
  int top;
  int right;
  int bottom;

  bool empty() const { return left >= right || top >= bottom; }
};

struct Viewport {
  /// With the samples of every convention but OpenGl.
  explicit Viewport(const Target& target)
      : pixels{0, 0, target.width, target.height},
        scale_x(static_cast<float>(target.width * kHalfPixel)),
        scale_y(static_cast<float>(-target.height * kHalfPixel)),
        guard_x(kGuardBand / scale_x),
        guard_y(kGuardBand / -scale_y) {
    const int shift = target.pixel_center == PixelCenter::D3d9 ? kHalfPixel : 0;
    centre = {target.width * kHalfPixel + shift, target.height * kHalfPixel + shift};
    samples = target.samples == 4 ? std::span<const ScreenPoint>(kSamplePositions<4>)
                                  : kSamplePositions<1>;
    sample_margin = samples[0].y;
  }

  explicit Viewport(const Scene& scene) : Viewport(scene.image) {
    if (scene.convention == Convention::OpenGl && samples.size() == 4) {
      samples = kOpenGlSamplePositions;
    }
  }

  Region pixels;
  float scale_x;  ///< from x / w to the offset from `centre`
  float scale_y;
  float guard_x;  ///< the guard band is |x| <= guard_x w
  float guard_y;
  ScreenPoint centre{};
  std::span<const ScreenPoint> samples;  ///< within a pixel
  int sample_margin = 0;                 ///< the least distance from a sample to its pixel's edge
};

}  // namespace plumbline::detail
