#include "scenes/draw/patterns.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace plumbline::detail {
namespace {

constexpr int kPatternSide = 128;
constexpr int kPatternVolumeSide = 32;

/// Rises smoothly from 0 at `from` to 1 at `to`.
double eased(double from, double to, double x) {
  const double t = std::clamp((x - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

double distance_from(double x, double y, const glm::dvec3& at) {
  return std::sqrt((at.x - x) * (at.x - x) + (at.y - y) * (at.y - y));
}

double lattice_value(const glm::ivec3& cell, int channel) {
  auto bits = static_cast<std::uint32_t>(((channel * 64 + cell.z) * 64 + cell.y) * 64 + cell.x + 1);
  for (int round = 0; round < 3; ++round) {
    bits *= 0x9E3779B1U;  // 2^32 over the golden ratio
    bits ^= bits >> 15;
  }
  return (bits & 0xFFFF) / 65535.0;
}

/// Value noise that tiles, with `cells` to a side.
double noise_octave(const glm::dvec3& at, int cells, int channel) {
  double sum = 0;
  for (int corner = 0; corner < 8; ++corner) {
    glm::ivec3 cell;
    double weight = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const double scaled = at[axis] * cells;
      const int side = corner >> axis & 1;
      const double t = eased(0, 1, scaled - std::floor(scaled));
      weight *= side == 1 ? t : 1 - t;
      cell[axis] = (static_cast<int>(scaled) + side) % cells;
    }
    sum += weight * lattice_value(cell, channel);
  }
  return sum;
}

double cloud_noise(const glm::dvec3& at, int channel) {
  return eased(0.15, 0.85,
               0.65 * noise_octave(at, 4, channel) + 0.35 * noise_octave(at, 8, channel));
}

glm::dvec4 noise_texel(const glm::dvec3& at) {
  // The channels are alike, so that it looks grey, but differ enough to push uv in two directions.
  const double shared = cloud_noise(at, 0);
  const auto near_it = [&](int channel) {
    return 0.7 * shared + 0.3 * noise_octave(at, 4, channel);
  };
  return {shared, near_it(1), near_it(2), shared};
}

/// A disc with an arrow that points up, warm on its left and cool on its right.
glm::dvec4 sprite_texel(const glm::dvec3& at) {
  const double alpha = eased(0.49, 0.36, distance_from(0.5, 0.5, at));
  const double across = std::fabs(at.x - 0.5);
  const bool in_head = at.y < 0.48 && across < at.y - 0.22;
  const bool in_shaft = at.y >= 0.48 && at.y < 0.76 && across < 0.08;
  const glm::dvec3 color = in_head || in_shaft
                               ? glm::dvec3(1)
                               : glm::dvec3(1.15 - at.x, 0.75 - 0.35 * at.y, at.x - 0.05);
  return {color * std::min(1.0, 2 * alpha), alpha};
}

/// A tangent-space normal map of four by four round bumps.
glm::dvec4 bumps_texel(const glm::dvec3& at) {
  const glm::dvec3 in_cell(at.x * 4 - std::floor(at.x * 4), at.y * 4 - std::floor(at.y * 4), 0);
  const double slope = 2.2 * eased(0.5, 0.2, distance_from(0.5, 0.5, in_cell));
  const double x = slope * (in_cell.x - 0.5);
  const double y = slope * (0.5 - in_cell.y);
  return {0.5 + x / 2, 0.5 + y / 2, 0.5 + std::sqrt(1 - x * x - y * y) / 2, 1};
}

/// A light behind black bars, as a radial blur wants it.
glm::dvec4 sun_texel(const glm::dvec3& at) {
  const double slanted = 7 * at.x + at.y;
  const bool is_hidden = slanted - std::floor(slanted) > 0.6 || std::fabs(at.y - 0.6) < 0.03;
  const double light = is_hidden ? 0 : eased(0.36, 0.06, distance_from(0.5, 0.45, at));
  return {light, 0.9 * light, 0.7 * light, 1};
}

/// `at` runs from 0 to 1: right, down, and through a volume.
glm::dvec4 pattern_texel(Pattern pattern, const glm::dvec3& at) {
  switch (pattern) {
    case Pattern::White: break;
    case Pattern::Glow: return glm::dvec4(eased(0.49, 0.04, distance_from(0.5, 0.5, at)));
    case Pattern::Sprite: return sprite_texel(at);
    case Pattern::Noise: return noise_texel(at);
    case Pattern::Checker: {
      const double level = (static_cast<int>(at.x * 8) + static_cast<int>(at.y * 8)) % 2 ? 0.55 : 1;
      return {level, level, level, 1};
    }
    case Pattern::Ramp: return {0.3 + 1.4 * at.x, 0.15 + at.x, 0.5 - at.x + 1.4 * at.x * at.x, 1};
    case Pattern::Bumps: return bumps_texel(at);
    case Pattern::Sun: return sun_texel(at);
  }
  return glm::dvec4(1);
}

Image pattern_image(Pattern pattern, int side, double depth) {
  Image image(side, side);
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const glm::dvec4 texel = pattern_texel(pattern, {(x + 0.5) / side, (y + 0.5) / side, depth});
      for (int i = 0; i < 4; ++i) {
        image.at(x, y)[i] =
            static_cast<std::uint8_t>(std::lround(std::clamp(texel[i], 0.0, 1.0) * 255));
      }
    }
  }
  return image;
}

}  // namespace

Texture pattern_texture(Pattern pattern, TextureShape shape) {
  if (shape != TextureShape::Volume) {
    const std::size_t faces = shape == TextureShape::Cube ? 6 : 1;
    return {shape, {std::vector(faces, pattern_image(pattern, kPatternSide, 0))}};
  }
  std::vector<Image> slices;
  slices.reserve(kPatternVolumeSide);
  for (int z = 0; z < kPatternVolumeSide; ++z) {
    slices.push_back(pattern_image(pattern, kPatternVolumeSide, (z + 0.5) / kPatternVolumeSide));
  }
  return {shape, {slices}};
}

}  // namespace plumbline::detail
