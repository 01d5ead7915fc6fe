#include "verdict/range/texture_range.hpp"

#include <numbers>

namespace plumbline::detail::oracle {
namespace {

// These two bound the work of one lookup. Past them its range is wider than it need be.
constexpr int kMostCellsFiltered = 9;
constexpr int kMostTexelsAcross = 32;

double least_magnitude(const Interval& value) {
  return value.nan || value.contains(0) ? 0 : std::min(std::abs(value.low), std::abs(value.high));
}

double most_magnitude(const Interval& value) { return value.nan ? kEndless : value.magnitude(); }

}  // namespace

TextureRange::TextureRange(const MipChain& levels, const Pass& pass, const Precision& precision)
    : levels_(levels),
      filter_(pass.state.filter),
      wrap_(pass.state.wrap),
      curve_(pass.texture_space == ColorSpace::Linear ? &SrgbCurve::get() : nullptr),
      precision_(precision),
      shift_(pass.deviation.texel_shift / glm::dvec2(levels[0].width(), levels[0].height())),
      premultiplies_(pass.deviation.premultiplies_texels) {}

Interval TextureRange::level_of_detail(const UvSteps& steps) const {
  const double width = levels_[0].width();
  const double height = levels_[0].height();
  // Vulkan's bounds on the length of a step (du, dv): from max(|du|, |dv|) to sqrt 2 (|du| + |dv|).
  const double least =
      std::max({least_magnitude(steps.u_across) * width, least_magnitude(steps.v_across) * height,
                least_magnitude(steps.u_down) * width, least_magnitude(steps.v_down) * height});
  const double most =
      std::numbers::sqrt2 *
      std::max(most_magnitude(steps.u_across) * width + most_magnitude(steps.v_across) * height,
               most_magnitude(steps.u_down) * width + most_magnitude(steps.v_down) * height);
  const auto last = static_cast<double>(levels_.size() - 1);
  return {std::clamp(std::log2(least) - precision_.level_step - precision_.logarithm, 0.0, last),
          std::clamp(std::log2(most) + precision_.level_step, 0.0, last)};
}

inline TextureRange::Span TextureRange::span_of(const Interval& coordinate, int side) const {
  if (side == 1) return {0, 1, 0, 0};
  const double error = precision_.texel_step + side * (precision_.coordinate_step +
                                                       2 * kUlp * (1 + coordinate.magnitude()));
  const double centre = filter_ == Filter::Nearest ? 0 : 0.5;
  double from = coordinate.low * side - centre - error;
  double to = coordinate.high * side - centre + error;
  if (wrap_ == Wrap::Clamp) {
    from = std::clamp(from, -1.0, static_cast<double>(side));
    to = std::clamp(to, -1.0, static_cast<double>(side));
  }
  // The error grows with the coordinate, so a span that is short also fits an int.
  if (coordinate.nan || !(to - from < kMostTexelsAcross)) {
    return {0, side, 0, static_cast<float>(side)};
  }
  const int first = static_cast<int>(from) - (from < 0 ? 1 : 0);
  return {first, static_cast<int>(to - first) + 1, static_cast<float>(from - first),
          static_cast<float>(to - first)};
}

inline int TextureRange::wrapped(int texel, int side) const {
  if (static_cast<unsigned>(texel) < static_cast<unsigned>(side)) [[likely]]
    return texel;
  if (wrap_ == Wrap::Clamp) return texel < 0 ? 0 : side - 1;
  const int period = wrap_ == Wrap::Mirror ? 2 * side : side;
  const int remainder = texel % period;
  const int place = remainder < 0 ? remainder + period : remainder;
  return place < side ? place : period - 1 - place;
}

inline Channels TextureRange::texel(const Image& level, int x, int y) const {
  const Rgba8 stored = premultiplies_ ? premultiplied(level.at(x, y)) : level.at(x, y);
  return curve_ != nullptr ? curve_->decode(stored) : channels_of(stored);
}

// Between four texels the filter is linear along each axis, so its extremes are at corners.
inline TextureRange::Filtered TextureRange::bilinear(const Image& level, const Span& across,
                                                     const Span& down) const {
  Filtered result = {ColorRange::nothing(), ColorRange::nothing()};
  for (int row = 0; row < down.count; ++row) {
    const int y0 = wrapped(down.first + row, level.height());
    const int y1 = wrapped(down.first + row + 1, level.height());
    const float top = row == 0 ? down.from : 0;
    const float bottom = std::min(down.to - static_cast<float>(row), 1.0F);
    for (int column = 0; column < across.count; ++column) {
      const int x0 = wrapped(across.first + column, level.width());
      const int x1 = wrapped(across.first + column + 1, level.width());
      const Channels a = texel(level, x0, y0);
      const Channels b = texel(level, x1, y0);
      const Channels c = texel(level, x0, y1);
      const Channels d = texel(level, x1, y1);
      result.texels.include(
          {lesser(lesser(a, b), lesser(c, d)), greater(greater(a, b), greater(c, d))});
      const auto include_column = [&](float s) {
        const Channels upper = mix(a, b, s);
        const Channels lower = mix(c, d, s);
        result.value.include(mix(upper, lower, top));
        result.value.include(mix(upper, lower, bottom));
      };
      include_column(column == 0 ? across.from : 0);
      include_column(std::min(across.to - static_cast<float>(column), 1.0F));
    }
  }
  return result;
}

inline TextureRange::Filtered TextureRange::filter_level(std::size_t index, const Interval& u,
                                                         const Interval& v) const {
  const Image& level = levels_[index];
  const Span across = span_of({u.low + shift_.x, u.high + shift_.x, u.nan}, level.width());
  const Span down = span_of({v.low + shift_.y, v.high + shift_.y, v.nan}, level.height());
  const int cells = across.count * down.count;
  if (filter_ != Filter::Nearest && cells == 1) {
    // The usual case, spelt out so that the loops compile away.
    return bilinear(level, {across.first, 1, across.from, across.to},
                    {down.first, 1, down.from, down.to});
  }
  if (filter_ != Filter::Nearest && cells <= kMostCellsFiltered) {
    return bilinear(level, across, down);
  }
  ColorRange texels = ColorRange::anything();
  if (cells <= 4 * kMostTexelsAcross * kMostTexelsAcross) {
    texels = ColorRange::nothing();
    const int beyond = filter_ == Filter::Nearest ? 0 : 1;
    for (int row = 0; row < down.count + beyond; ++row) {
      const int y = wrapped(down.first + row, level.height());
      for (int column = 0; column < across.count + beyond; ++column) {
        texels.include(texel(level, wrapped(across.first + column, level.width()), y));
      }
    }
  }
  return {texels, texels};
}

[[gnu::flatten]] TextureRange::Filtered TextureRange::trilinear(const Interval& u,
                                                                const Interval& v,
                                                                const Interval& detail) const {
  auto level = static_cast<std::size_t>(detail.low);
  Filtered finer = filter_level(level, u, v);
  if (detail.high == static_cast<double>(level)) return finer;
  Filtered result = {ColorRange::nothing(), finer.texels};
  for (; static_cast<double>(level) < detail.high; ++level) {
    const Filtered coarser = filter_level(level + 1, u, v);
    for (const double end : {detail.low, detail.high}) {
      const auto weight = static_cast<float>(std::clamp(end - static_cast<double>(level), 0., 1.));
      result.value.include({mix(finer.value.low, coarser.value.low, weight),
                            mix(finer.value.high, coarser.value.high, weight)});
    }
    result.texels.include(coarser.texels);
    finer = coarser;
  }
  return result;
}

[[gnu::flatten]] ColorRange TextureRange::look_up(const Interval& u, const Interval& v,
                                                  const Interval& detail) const {
  const Filtered filtered = has_levels() ? trilinear(u, v, detail) : filter_level(0, u, v);
  ColorRange range = filtered.value;
  if (curve_ == nullptr) {
    // Filtering in 8 bits rounds along u, along v and between levels, and stays among its texels.
    const float stages = detail.high > 0 ? 3 : 2;
    range =
        maybe_rounded(range, splat(stages * precision_.filter_rounding)).within(filtered.texels);
  } else {
    const Channels error = SrgbCurve::decoding_error(range, precision_.srgb_decode);
    range = {range.low - error, range.high + error};
  }
  range.low = greater(range.low - precision_.filter_truncation, splat(0));
  return range;
}

}  // namespace plumbline::detail::oracle
