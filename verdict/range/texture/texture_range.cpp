#include "verdict/range/texture/texture_range.hpp"

#include "rasterizer/pixels/cube.hpp"

namespace plumbline::detail::oracle {

/// `kIsRaw`: its bytes need no decoding.
template <bool kIsRaw>
struct TextureRange::ImagePlane {
  const TextureRange& texture;
  const Image& image;

  int column(int i) const {
    return wrapped_texel(i, image.width(), texture.bound_.sampler.wrap[0]);
  }
  int row(int i) const { return wrapped_texel(i, image.height(), texture.bound_.sampler.wrap[1]); }
  Channels at(int x, int y) const {
    return kIsRaw ? channels_of(image.at(x, y)) : texture.decoded(image.at(x, y));
  }
};

/// The least or the greatest that each texel of one layer may be.
struct TextureRange::AnyPlane {
  const TextureRange& texture;
  bool is_high;
  int level;
  int layer;  ///< -1 in a volume's border
  const TextureLevels& levels = is_high ? *texture.high_ : *texture.low_;

  int column(int i) const { return placed(i, levels.width_at(level), 0); }
  int row(int i) const { return placed(i, levels.height_at(level), 1); }

  int placed(int i, int side, int axis) const {
    return texture.is_cube() ? std::clamp(i, -1, side)
                             : wrapped_texel(i, side, texture.bound_.sampler.wrap[axis]);
  }

  Channels at(int x, int y) const {
    if (texture.is_cube()) return of_cube(x, y);
    if (std::min({x, y, layer}) < 0) return is_high ? texture.border_.high : texture.border_.low;
    if (levels.depths.empty()) return texture.decoded(levels.layers[layer][level].at(x, y));
    return splat(levels.depths[static_cast<std::size_t>(y) * levels.width + x]);
  }

  /// Past an edge lies the next face, or on older GPUs the same texel again. Past a corner lies
  /// some mix of the three that meet there.
  Channels of_cube(int x, int y) const {
    const int last = levels.width_at(level) - 1;
    const int inner_x = std::clamp(x, 0, last);
    const int inner_y = std::clamp(y, 0, last);
    const auto texel = [&](int column, int row) {
      return texture.decoded(cube_texel(levels, level, layer, column, row, ColorSpace::Gamma));
    };
    ColorRange range = ColorRange::point(texel(inner_x, inner_y));
    if (x != inner_x) range.include(texel(x, inner_y));
    if (y != inner_y) range.include(texel(inner_x, y));
    return is_high ? range.high : range.low;
  }
};

TextureRange::TextureRange(const Plan& plan, const Pass& pass, std::size_t index)
    : bound_(bind_texture(plan.scene->draws[pass.draw], index)),
      curve_(pass.texture_space == ColorSpace::Linear ? &SrgbCurve::get() : nullptr),
      precision_(*plan.precision) {
  ResolvedSampler& sampler = bound_.sampler;
  if (bound_.source == TextureSource::Image) {
    const DrawState& meant = plan.scene->draws[pass.draw].state;
    if (pass.state.filter != meant.filter) sampler.filter = pass.state.filter;
    if (pass.state.wrap != meant.wrap) sampler.wrap.fill(pass.state.wrap);
    low_ = high_ =
        &PreparedTextures::of(bound_.texture)
             .levels({plan.scene->convention, pass.mip_space, reads_mipmaps(sampler.filter)});
    premultiplies_ = pass.deviation.premultiplies_texels;
    is_plain_ = low_->shape == TextureShape::Flat && sampler.wrap[0] != Wrap::Border &&
                sampler.wrap[1] != Wrap::Border;
  } else if (const auto found = plan.drawn.find({*plan.scene, pass.draw, bound_});
             found != plan.drawn.end()) {
    drawn_ = found->second;
    low_ = &drawn_->low;
    high_ = &drawn_->high;
  }
  is_nearest_ = reads_one_texel(sampler.filter);
  if (low_ == nullptr) return;
  shape_ = low_->shape;
  last_level_ = low_->level_count - 1;
  if (is_plain_ && !has_levels()) only_level_ = low_->layers[0].data();

  // The border may be kept as floats, or rounded to a texel.
  const Channels border = clamp_levels(std::bit_cast<Channels>(sampler.border) * kFullLevel);
  const ColorRange levels = whole_levels(ColorRange::point(border), splat(1 - 0x1p-8F));
  border_ = bound_.source == TextureSource::Depth
                ? ColorRange::point(splat(sampler.border[0]))
                : ColorRange{decoded(bytes_of(levels.low)), decoded(bytes_of(levels.high))};
}

inline Channels TextureRange::decoded(Rgba8 stored) const {
  if (premultiplies_) stored = premultiplied(stored);
  return curve_ != nullptr ? curve_->decode(stored) : channels_of(stored);
}

template <bool kIsPlain>
inline TexelSpan TextureRange::span_of(const Interval& coordinate, int offset, int side,
                                       Wrap wrap) const {
  const bool has_border = !kIsPlain && (wrap == Wrap::Border || is_cube());
  if (side == 1 && !has_border) return {0, 1, 0, 0};
  const double error = precision_.texel_step + side * (precision_.coordinate_step +
                                                       2 * kUlp * (1 + coordinate.magnitude()));
  const double centre = (is_nearest_ ? 0 : 0.5) - offset;
  double from = coordinate.low * side - centre - error;
  double to = coordinate.high * side - centre + error;
  if (wrap == Wrap::Clamp || has_border) {
    from = std::clamp(from, -1.0, static_cast<double>(side));
    to = std::clamp(to, -1.0, static_cast<double>(side));
  }
  // The error grows with the coordinate, so a span that is short also fits an int.
  if (coordinate.nan || !(to - from < kMostTexelsAcross)) {
    const int outside = has_border ? 1 : 0;
    return {-outside, side + outside, 0, static_cast<float>(side + outside)};
  }
  const int first = static_cast<int>(from) - (from < 0 ? 1 : 0);
  return {first, static_cast<int>(to - first) + 1, static_cast<float>(from - first),
          static_cast<float>(to - first)};
}

Filtered TextureRange::filter_layer(int level, int layer, const TexelSpan& across,
                                    const TexelSpan& down, bool is_nearest) const {
  const Filtered least =
      filter_plane(AnyPlane{*this, false, level, layer}, across, down, is_nearest);
  const bool is_inside = std::min({across.first, down.first, layer}) >= 0 &&
                         across.first + across.count < low_->width_at(level) &&
                         down.first + down.count < low_->height_at(level);
  if (low_ == high_ && is_inside) return least;
  const Filtered most = filter_plane(AnyPlane{*this, true, level, layer}, across, down, is_nearest);
  return {{least.value.low, most.value.high}, {least.texels.low, most.texels.high}};
}

Filtered TextureRange::filter_volume(int level, const TexelSpan& across, const TexelSpan& down,
                                     const TexelSpan& deep, bool is_nearest) const {
  if (std::int64_t{across.count} * down.count * deep.count >
      4 * kMostTexelsAcross * kMostTexelsAcross) {
    return {ColorRange::anything(), ColorRange::anything()};
  }
  const auto slice = [&](int i) {
    const int layer = wrapped_texel(deep.first + i, low_->layers_at(level), bound_.sampler.wrap[2]);
    return filter_layer(level, layer, across, down, is_nearest);
  };
  Filtered result;
  for (int i = 0; i < deep.count; ++i) {
    if (is_nearest) {
      result.include(slice(i));
    } else {
      result.include_mix(slice(i), slice(i + 1), deep.start_in(i), deep.end_in(i));
    }
  }
  return result;
}

Filtered TextureRange::filter_any_level(int level, const TexelRequest& request) const {
  const int width = low_->width_at(level);
  if (is_cube()) {
    const Faces faces(request.at());
    Filtered result;
    for (const FacePlace& place : std::span(faces.places).first(faces.count)) {
      const auto along = [&](int axis) {
        const Interval& at = place.at[axis];
        return span_of({at.low / 2 + 0.5, at.high / 2 + 0.5}, 0, width, Wrap::Clamp);
      };
      result.include(filter_layer(level, place.face, along(0), along(1), is_nearest_));
    }
    return result;
  }
  const auto along = [&](int axis, int side) {
    return span_of(request.at()[axis], request.offset[axis], side, bound_.sampler.wrap[axis]);
  };
  const TexelSpan across = along(0, width);
  const TexelSpan down = along(1, low_->height_at(level));
  return shape_ == TextureShape::Flat
             ? filter_layer(level, 0, across, down, is_nearest_)
             : filter_volume(level, across, down, along(2, low_->layers_at(level)), is_nearest_);
}

inline Filtered TextureRange::filter_image(const Image& image, const TexelRequest& request) const {
  const std::array<Wrap, 3>& wrap = bound_.sampler.wrap;
  const TexelSpan across = span_of<true>(request.u, request.offset[0], image.width(), wrap[0]);
  const TexelSpan down = span_of<true>(request.v, request.offset[1], image.height(), wrap[1]);
  return curve_ == nullptr && !premultiplies_
             ? filter_plane(ImagePlane<true>{*this, image}, across, down, is_nearest_)
             : filter_plane(ImagePlane<false>{*this, image}, across, down, is_nearest_);
}

inline Filtered TextureRange::filter_level(int level, const TexelRequest& request) const {
  return is_plain_ ? filter_image(low_->layers[0][level], request)
                   : filter_any_level(level, request);
}

inline bool TextureRange::may_offset_twice(const TexelRequest& request) const {
  return (request.offset[0] | request.offset[1] | request.offset[2]) != 0 &&
         !precision_.offsets_once && blends_levels(bound_.sampler.filter);
}

Filtered TextureRange::filter_offset_twice(int before, int level,
                                           const TexelRequest& request) const {
  const std::array<int, 3> finer = {low_->width_at(before), low_->height_at(before),
                                    low_->layers_at(before)};
  Coordinates at = request.at();
  for (int axis = 0; axis < 3; ++axis) {
    at[axis] = at[axis] + Interval::point(static_cast<double>(request.offset[axis]) / finer[axis]);
  }
  return filter_any_level(level, {at[0], at[1], at[2], request.offset});
}

[[gnu::flatten]] Filtered TextureRange::filter_levels(const TexelRequest& request,
                                                      const Interval& level) const {
  const bool blends = blends_levels(bound_.sampler.filter);
  auto index = static_cast<int>(blends ? level.low : std::ceil(level.low - 0.5));
  const double last = blends ? level.high : std::floor(level.high + 0.5);
  Filtered finer = filter_level(index, request);
  if (last == index) return finer;
  Filtered result;
  for (; index < last; ++index) {
    const Filtered coarser = filter_level(index + 1, request);
    const auto weight = [&](double end) {
      return static_cast<float>(std::clamp(end - index, 0., 1.));
    };
    result.include_mix(finer, coarser, blends ? weight(level.low) : 0,
                       blends ? weight(level.high) : 1);
    if (may_offset_twice(request)) {
      result.include_mix(finer, filter_offset_twice(index, index + 1, request), weight(level.low),
                         weight(level.high));
    }
    finer = coarser;
  }
  return result;
}

inline void TextureRange::write_colors(const Filtered& filtered, float stages, float planes,
                                       Interval* result) const {
  ColorRange range = filtered.value;
  if (curve_ == nullptr) {
    // Filtering in 8 bits rounds along each axis and between levels, and stays among its texels.
    range =
        maybe_rounded(range, splat(stages * precision_.filter_rounding)).within(filtered.texels);
  } else {
    const Channels error = SrgbCurve::decoding_error(range, precision_.srgb_decode);
    range = {range.low - error, range.high + error};
  }
  range.low = greater(range.low - planes * precision_.filter_truncation, splat(0));
  // The filter's own rounding.
  constexpr double kLow = (1 - 4 * kUlp) / kFullLevel;
  constexpr double kHigh = (1 + 4 * kUlp) / kFullLevel;
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) result[i] = {range.low[i] * kLow, range.high[i] * kHigh};
}

// Where nothing was drawn it is exactly 1, which shaders test for.
void TextureRange::write_depth(const Filtered& filtered, Interval* result) const {
  const Interval exact = {filtered.value.low[0], std::min(filtered.value.high[0], 1.0F)};
  const double error = filtered.texels.low[0] == 1 ? 0 : is_nearest_ ? kUlp : 4 * kUlp;
  result[0] = overlap(exact.widened(error), {0, 1});
  result[1] = result[2] = {0, 0};
  result[3] = {1, 1};
}

[[gnu::flatten]] void TextureRange::look_up(const TexelRequest& request, const Interval& level,
                                            Interval* result) const {
  if (only_level_ == nullptr) return look_up_generally(request, level, result);
  write_colors(filter_image(*only_level_, request), 2, 1, result);
}

void TextureRange::look_up_generally(const TexelRequest& request, const Interval& level,
                                     Interval* result) const {
  if (low_ == nullptr) return void(std::fill_n(result, 4, Interval{0, 1}));
  const float planes = shape_ == TextureShape::Volume ? 2 : 1;
  float stages = planes + 1;
  Filtered filtered;
  if (has_levels()) {
    const Interval all = {0, static_cast<double>(last_level_)};
    const Interval held = level.nan || !(level.low <= level.high) ? all : overlap(level, all);
    filtered = filter_levels(request, held);
    if (held.high > 0 && blends_levels(bound_.sampler.filter)) ++stages;
  } else {
    filtered = filter_any_level(0, request);
  }
  if (may_offset_twice(request) && !(has_levels() && level.high <= last_level_)) {
    // Past the last level, such a GPU blends that with itself.
    filtered.include(filter_offset_twice(last_level_, last_level_, request));
  }
  if (bound_.source == TextureSource::Depth) return write_depth(filtered, result);
  write_colors(filtered, stages, planes, result);
}

void TextureRange::fetch(const TexelRequest& request, const Interval& level,
                         Interval* result) const {
  if (low_ == nullptr) return void(std::fill_n(result, 4, Interval{0, 1}));
  bool may_miss = level.low < 0 || level.high > last_level_;
  bool may_hit = false;
  Filtered texels;
  const Interval levels = overlap(level, {0, static_cast<double>(last_level_)});
  for (auto index = static_cast<int>(levels.low); index <= levels.high; ++index) {
    const std::array<int, 3> sides = {low_->width_at(index), low_->height_at(index),
                                      low_->layers_at(index)};
    std::array<TexelSpan, 3> spans{{{}, {}, {0, 1}}};
    bool hits = level.contains(index);
    for (int axis = 0; axis < (shape_ == TextureShape::Flat ? 2 : 3); ++axis) {
      const Interval at = request.at()[axis] + Interval::point(request.offset[axis]);
      const Interval inside = overlap(at, {0, sides[axis] - 1.0});
      may_miss = may_miss || at.low != inside.low || at.high != inside.high;
      hits = hits && at.contains(inside.low);
      spans[axis] = {static_cast<int>(inside.low), static_cast<int>(inside.high - inside.low) + 1};
    }
    if (hits) texels.include(filter_volume(index, spans[0], spans[1], spans[2], true));
    may_hit = may_hit || hits;
  }
  std::fill_n(result, 4, Interval::nothing());
  if (may_hit && bound_.source == TextureSource::Depth) write_depth(texels, result);
  if (may_hit && bound_.source != TextureSource::Depth) write_colors(texels, 0, 1, result);
  // Only Direct3D says that there is zero outside.
  const Interval outside = {0, precision_.vertex.defines_nan ? 0.0 : 1.0};
  for (int i = 0; may_miss && i < 4; ++i) result[i] = hull(result[i], outside);
}

}  // namespace plumbline::detail::oracle
