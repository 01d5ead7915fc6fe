#include "rasterizer/plain/sampler.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "rasterizer/pixels/cube.hpp"

namespace plumbline::detail {
namespace {

/// NaN gives `low`.
float held_within(float x, float low, float high) { return x > low ? std::min(x, high) : low; }

int rounded_product(float x, int scale) {
  return static_cast<int>(std::rint(x * static_cast<float>(scale)));
}

/// From 0 to 256 size, or half a texel further into a border. A mirrored coordinate is folded back
/// into that range. NaN gives the least.
int texel_position(float coordinate, int offset, int size, Wrap wrap) {
  const int whole = size * kFractions;
  if (offset != 0) coordinate += static_cast<float>(offset) / static_cast<float>(size);
  if (wrap == Wrap::Clamp) return rounded_product(clamp01(coordinate), whole);
  if (wrap == Wrap::Repeat) {
    return rounded_product(clamp01(coordinate - std::floor(coordinate)), whole);
  }
  if (wrap == Wrap::Border) {
    return std::clamp(rounded_product(held_within(coordinate, -1, 2), whole), -kFractions / 2,
                      whole + kFractions / 2);
  }
  const float periods = coordinate * 0.5F;
  const int position = rounded_product(clamp01(periods - std::floor(periods)), 2 * whole);
  return std::min(position, 2 * whole - position);
}

float between(float a, float b, int fraction) {
  return a + (b - a) * (static_cast<float>(fraction) / kFractions);
}

Color between(Color a, const Color& b, int fraction) {
  for (int i = 0; i < 4; ++i) a[i] = between(a[i], b[i], fraction);
  return a;
}

}  // namespace

Sampler::Sampler(const Scene& scene, const BoundTexture& bound)
    : levels_(&texture_levels(scene, bound)),
      state_(bound.sampler),
      border_(border_texel(bound.sampler)),
      color_space_(scene.image.color_space) {}

float Sampler::squared_step(const Uvw& coordinates, const Uvw& step) const {
  Uv across{step[0], step[1]};
  if (levels_->shape == TextureShape::Cube) {
    const int face = cube_face(coordinates);
    const Uvw at = on_cube_face(face, coordinates);
    const Uvw by = on_cube_face(face, step);
    for (int i = 0; i < 2; ++i) across[i] = (by[i] - at[i] / at[2] * by[2]) / at[2] * 0.5F;
  }
  const float du = across[0] * static_cast<float>(levels_->width);
  const float dv = across[1] * static_cast<float>(levels_->height);
  if (levels_->shape != TextureShape::Volume) return du * du + dv * dv;
  const float dw = step[2] * static_cast<float>(levels_->layers_at(0));
  return du * du + dv * dv + dw * dw;
}

int Sampler::level_of_detail(const LookupRequest& request) const {
  if (!has_mipmaps() || request.kind == LookupSite::Kind::Fetch) return 0;
  int detail = rounded_product(held_within(request.level, -kLargestBias, kLargestBias), kFractions);
  if (request.kind != LookupSite::Kind::Level) {
    float footprint = kLeastFootprint;
    for (const Uvw& step : request.steps) {
      const float squared = squared_step(request.coordinates, step);
      if (squared > footprint) footprint = std::min(squared, kLargestFootprint);
    }
    const auto bits = std::bit_cast<std::int32_t>(footprint);
    const float m = std::bit_cast<float>((bits & 0x7F'FFFF) | 0x3F80'0000) - 1;
    const auto& c = kLevelPolynomial;
    detail += ((bits >> 23) - 127) * (kFractions / 2) +
              static_cast<int>(std::rint(m * (c[0] + m * (c[1] + m * (c[2] + m * c[3])))));
  }
  detail = std::clamp(detail, 0, (levels_->level_count - 1) * kFractions);
  return blends_levels(state_.filter) ? detail : (detail + kFractions / 2 - 1) & -kFractions;
}

Tap Sampler::tap_at(int level, int layer, int x, int y, int weight) const {
  const int width = levels_->width_at(level);
  const int height = levels_->height_at(level);
  if (levels_->shape == TextureShape::Cube) {
    return {x, y, weight, cube_texel(*levels_, level, layer, x, y, color_space_), false, layer};
  }
  Tap tap{wrap_texel(x, width, state_.wrap[0]), wrap_texel(y, height, state_.wrap[1]), weight};
  tap.layer = layer;
  tap.is_border = std::min({tap.x, tap.y, layer}) < 0 || tap.x >= width || tap.y >= height ||
                  layer >= levels_->layers_at(level);
  if (levels_->depths.empty()) {
    tap.texel = tap.is_border ? border_ : levels_->layers[layer][level].at(tap.x, tap.y);
  } else {
    tap.depth = tap.is_border ? clamp01(state_.border[0])
                              : levels_->depths[static_cast<std::size_t>(tap.y) * width + tap.x];
  }
  return tap;
}

Color Sampler::weighted_sum(const Tap* taps, int count) const {
  if (!levels_->depths.empty()) return {taps->depth, 0, 0, 1};
  Codes sums{};
  for (const Tap& tap : std::span(taps, count)) {
    const Codes codes = decode(tap.texel, color_space_);
    for (int i = 0; i < 4; ++i) sums[i] += tap.weight * codes[i];
  }
  Color color{};
  for (int i = 0; i < 4; ++i) color[i] = static_cast<float>(sums[i]);
  return color;
}

Color Sampler::filter_layer(int level, int layer, int s, int t, Tap* taps) const {
  if (reads_one_texel(state_.filter)) {
    *taps = tap_at(level, layer, s >> kFractionBits, t >> kFractionBits, kWholeWeight);
    return weighted_sum(taps, 1);
  }
  s -= kFractions / 2;  // from the centre of texel 0
  t -= kFractions / 2;
  const int across = s & (kFractions - 1);
  const int down = t & (kFractions - 1);
  for (int row = 0; row < 2; ++row) {
    const int row_weight = row == 0 ? kFractions - down : down;
    const int right = row_weight * across / 4;
    const int left = row_weight * (kWholeWeight / kFractions) - right;
    const int y = (t >> kFractionBits) + row;
    taps[2 * row] = tap_at(level, layer, s >> kFractionBits, y, left);
    taps[2 * row + 1] = tap_at(level, layer, (s >> kFractionBits) + 1, y, right);
  }
  if (levels_->depths.empty()) return weighted_sum(taps, 4);
  return {between(between(taps[0].depth, taps[1].depth, across),
                  between(taps[2].depth, taps[3].depth, across), down),
          0, 0, 1};
}

Color Sampler::filter_level(const LookupRequest& request, int which, Lookup& lookup) const {
  const int level = lookup.detail / kFractions + which;
  Tap* const taps = lookup.taps[which].data();
  const int width = levels_->width_at(level);
  const bool nearest = reads_one_texel(state_.filter);
  if (levels_->shape == TextureShape::Cube) {
    const int face = cube_face(request.coordinates);
    const Uvw at = on_cube_face(face, request.coordinates);
    const auto position = [&](int axis) {
      const int s = texel_position(at[axis] / at[2] * 0.5F + 0.5F, 0, width, Wrap::Clamp);
      return nearest ? std::min(s, width * kFractions - 1) : s;
    };
    return filter_layer(level, face, position(0), position(1), taps);
  }
  const auto position = [&](int axis, int size) {
    return texel_position(request.coordinates[axis], request.offset[axis], size, state_.wrap[axis]);
  };
  const int s = position(0, width);
  const int t = position(1, levels_->height_at(level));
  if (levels_->shape == TextureShape::Flat) return filter_layer(level, 0, s, t, taps);

  const int slices = levels_->layers_at(level);
  const int r = position(2, slices) - (nearest ? 0 : kFractions / 2);
  const auto slice = [&](int next) {
    const int layer = wrap_texel((r >> kFractionBits) + next, slices, state_.wrap[2]);
    return filter_layer(level, layer, s, t, taps + 4 * next);
  };
  if (nearest) return slice(0);
  lookup.tap_count = 8;
  lookup.slice_weight[which] = r & (kFractions - 1);
  return between(slice(0), slice(1), lookup.slice_weight[which]);
}

Color Sampler::fetch(const LookupRequest& request, Lookup& lookup) const {
  std::array<int, 3> at{};
  for (int i = 0; i < (levels_->shape == TextureShape::Flat ? 2 : 3); ++i) {
    at[i] = static_cast<int>(std::bit_cast<std::uint32_t>(request.coordinates[i]) +
                             static_cast<std::uint32_t>(request.offset[i]));
  }
  lookup.uv = {static_cast<float>(at[0]), static_cast<float>(at[1])};
  lookup.third = static_cast<float>(at[2]);
  lookup.tap_count = 1;
  const auto level = std::bit_cast<std::int32_t>(request.level);
  if (std::min({at[0], at[1], at[2], level}) < 0 || level >= levels_->level_count ||
      at[0] >= levels_->width_at(level) || at[1] >= levels_->height_at(level) ||
      at[2] >= levels_->layers_at(level)) {
    lookup.level_count = 0;
    return {};
  }
  lookup.detail = level * kFractions;
  lookup.taps[0][0] = tap_at(level, at[2], at[0], at[1], kWholeWeight);
  return weighted_sum(lookup.taps[0].data(), 1);
}

void Sampler::look_up(const LookupRequest& request, int detail, Lookup& lookup) const {
  const int fraction = detail % kFractions;
  lookup.uv = {request.coordinates[0], request.coordinates[1]};
  lookup.third = request.coordinates[2];
  lookup.detail = detail;
  lookup.level_count = fraction == 0 ? 1 : 2;
  lookup.tap_count = reads_one_texel(state_.filter) ? 1 : 4;
  lookup.slice_weight = {};
  lookup.color = request.kind == LookupSite::Kind::Fetch ? fetch(request, lookup)
                                                         : filter_level(request, 0, lookup);
  if (fraction != 0) {
    lookup.color = between(lookup.color, filter_level(request, 1, lookup), fraction);
  }
  if (!levels_->depths.empty()) return;
  for (float& channel : lookup.color) channel *= filtered_unit(color_space_);
}

}  // namespace plumbline::detail
