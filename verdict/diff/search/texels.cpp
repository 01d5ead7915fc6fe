#include "verdict/diff/search/texels.hpp"

#include <algorithm>
#include <numbers>

#include "verdict/diff/search/space.hpp"

namespace plumbline::detail::diff {
namespace {

double wrapped(double x, Wrap wrap) {
  if (wrap == Wrap::Repeat) return x;
  if (wrap == Wrap::Mirror) return std::abs(x - 2 * std::round(x / 2));
  return std::clamp(x, 0.0, 1.0);
}

double wave(double turns) { return std::sin(2 * std::numbers::pi * turns); }

}  // namespace

std::array<double, 4> SearchTexture::read(std::span<const double> sample,
                                          const TexelRequest& request) const {
  if (phases < 0) return {1, 1, 1, 1};
  const glm::ivec2 size = source == TextureSource::Image ? kTextureSize : kPictureSize;
  std::array<double, 3> at = request.at;
  const double length = std::hypot(at[0], at[1], at[2]);
  for (int axis = 0; axis < 3; ++axis) {
    if (shape == TextureShape::Cube) {
      at[axis] /= 3 * length;
      continue;
    }
    const int texels = size[axis % 2];
    if (request.site.kind == LookupKind::Fetch && (axis < 2 || request.site.third))
      at[axis] = (at[axis] + 0.5) / texels;
    at[axis] =
        wrapped(at[axis] + static_cast<double>(request.site.offset[axis]) / texels, wrap[axis]);
  }
  const double u = at[0];
  const double v = flips_v ? 1 - at[1] : at[1];
  const double shift = 0.37 * pattern + 0.11 * request.level + at[2];
  std::array<double, 4> color{};
  for (int i = 0; i < 4; ++i) {
    // Whole numbers of turns, so that it repeats; and it reaches both 0 and 1.
    const double along_u = wave(u + i % 2 * v + shift + 0.21 * i + sample[phases + i]);
    const double along_v =
        wave(v - (i < 2 ? 0 : u) + 1.7 * shift + 0.13 + 0.31 * i + 2 * sample[phases + i]);
    color[i] = std::clamp(0.5 + 0.34 * along_u + 0.24 * along_v, 0.0, 1.0);
  }
  // Most of a depth buffer's values lie near 1.
  if (source == TextureSource::Depth) return {1 - std::pow(10, -0.3 - 2 * color[0]), 0, 0, 1};
  return color;
}

Image SearchTexture::image(std::span<const double> sample, bool v_runs_up) const {
  Image picture(kTextureSize.x, kTextureSize.y);
  const LookupSite site;
  for (int y = 0; y < kTextureSize.y; ++y) {
    for (int x = 0; x < kTextureSize.x; ++x) {
      const double down = (y + 0.5) / kTextureSize.y;
      const auto color =
          read(sample, {site, {(x + 0.5) / kTextureSize.x, v_runs_up ? 1 - down : down, 0}, 0});
      for (int i = 0; i < 4; ++i)
        picture.at(x, y)[i] = static_cast<std::uint8_t>(std::lround(255 * color[i]));
    }
  }
  return picture;
}

}  // namespace plumbline::detail::diff
