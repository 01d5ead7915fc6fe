// A clipped triangle on the screen: which samples it covers, and its values there.
#pragma once

#include <array>
#include <optional>

#include "rasterizer/geometry/assembly.hpp"
#include "rasterizer/geometry/viewport.hpp"

namespace plumbline::detail {

/// Bounds both w and 1 / w from below, so that neither's inverse is infinite.
inline constexpr float kLeastW = 0x1p-100F;

/// Of `DepthOffset::units`.
inline constexpr float kDepthUnit = 0x1p-24F;

/// A value at the triangle's first corner, and its change for each 1/256 pixel from there.
/// Nothing is ever stepped from pixel to pixel, so no result depends on where a loop began.
struct Plane {
  float origin;
  float per_x;
  float per_y;

  float at(float dx, float dy) const { return origin + (per_x * dx + per_y * dy); }
};

struct Triangle {
  std::array<ScreenPoint, 3> corners;
  bool clockwise;
  bool front;
  Region pixels;  ///< those of the picture that have a sample in the triangle's bounding box
  Plane depth;
  Plane inverse_w;
  /// The slopes are those of (varying - origin) / w, so a constant varying stays exact.
  std::array<Plane, std::tuple_size_v<Varyings>> varyings;
  int varying_count;
  VaryingModes modes;
  std::span<const ScreenPoint> samples;  ///< within a pixel

  /// By the top-left rule.
  bool covers(ScreenPoint sample) const;
  float depth_at(ScreenPoint sample) const;
  float inverse_w_at(ScreenPoint sample) const;
  /// At a pixel's centre, which may lie outside the triangle; or a centroid varying at the first
  /// covered sample, unless all are.
  void interpolate(int x, int y, Varyings& result) const;

  bool culled_by(Cull cull) const { return cull == (front ? Cull::Front : Cull::Back); }
};

/// Where a clipped vertex lies on the screen.
ScreenPoint snap(const std::array<float, 4>& clip, const Viewport& viewport);

/// Gives nothing if the triangle has no area or no `pixels`.
std::optional<Triangle> set_up(const std::array<const ClipVertex*, 3>& vertices, int varying_count,
                               const Viewport& viewport, const Assembly& assembly = {});

}  // namespace plumbline::detail
