#include "verdict/range/blend_range.hpp"

namespace plumbline::detail::oracle {
namespace {

ColorRange alpha_of(const ColorRange& color) { return {splat(color.low[3]), splat(color.high[3])}; }

/// How far rounding may move a whole level times a factor: not at all for a factor of 0 or 1.
Channels product_error(const ColorRange& value, const ColorRange& factor, float most) {
  return lesser(splat(most), value.high * lesser(factor.high, 1 - factor.low));
}

}  // namespace

void BlendRange::Factor::set(int channel, BlendFactor factor) {
  const auto use = [&](Variable variable, bool is_one_minus) {
    constant[channel] = is_one_minus ? 1 : 0;
    weights[variable][channel] = (is_one_minus ? -1 : 1) / kFullLevel;
  };
  // In the alpha channel, the alphas are the very source and target that are blended.
  const Variable source_alpha = channel == 3 ? kSource : kSourceAlpha;
  const Variable target_alpha = channel == 3 ? kTarget : kTargetAlpha;
  if (channel == 3 && factor == BlendFactor::SrcAlphaSaturate) factor = BlendFactor::One;
  switch (factor) {
    case BlendFactor::Zero: return;
    case BlendFactor::One: constant[channel] = 1; return;
    case BlendFactor::SrcColor: return use(kSource, false);
    case BlendFactor::OneMinusSrcColor: return use(kSource, true);
    case BlendFactor::SrcAlpha: return use(source_alpha, false);
    case BlendFactor::OneMinusSrcAlpha: return use(source_alpha, true);
    case BlendFactor::DstColor: return use(kTarget, false);
    case BlendFactor::OneMinusDstColor: return use(kTarget, true);
    case BlendFactor::DstAlpha: return use(target_alpha, false);
    case BlendFactor::OneMinusDstAlpha: return use(target_alpha, true);
    default: return use(kSaturated, false);
  }
}

ColorRange BlendRange::Factor::range(const Variables& variables) const {
  Channels from = constant;
  Channels to = constant;
  for (int i = 0; i < kVariables; ++i) {
    from += weights[i] * variables[i].low;
    to += weights[i] * variables[i].high;
  }
  return ColorRange{lesser(from, to), greater(from, to)}.within({splat(0), splat(1)});
}

BlendRange::BlendRange(const Blend& blend, ColorSpace space, const Precision& precision)
    : curve_(space == ColorSpace::Linear ? &SrgbCurve::get() : nullptr), precision_(precision) {
  for (int channel = 0; channel < 4; ++channel) {
    const BlendFactors& factors = channel == 3 ? blend.alpha : blend.color;
    source_.set(channel, factors.source);
    destination_.set(channel, factors.destination);
    has_plain_factors_ = has_plain_factors_ && factors.source <= BlendFactor::One &&
                         factors.destination <= BlendFactor::One;
  }
}

ColorRange BlendRange::stored_as_srgb(const ColorRange& exact, const Variables& variables,
                                      const ColorRange& target_factor) const {
  const ColorRange& target = variables[kTarget];
  const Channels influence = target_factor.high +
                             magnitude(source_.weights[kTarget]) * variables[kSource].high +
                             magnitude(destination_.weights[kTarget]) * target.high;
  const Channels error = influence * SrgbCurve::decoding_error(target, precision_.srgb_decode);
  ColorRange result = curve_->encode(exact);
  const float color = precision_.srgb_store;
  result.include(whole_levels(curve_->encode({exact.low - error, exact.high + error}),
                              Channels{color, color, color, precision_.store}));
  return result;
}

// The two products' ranges alone would forget that both may depend on one alpha. The slopes at the
// centre remember it, and are the tighter bound while the ranges are narrow.
ColorRange BlendRange::exact_blend(const Variables& variables, const ColorRange& source_factor,
                                   const ColorRange& target_factor) const {
  const ColorRange& source = variables[kSource];
  const ColorRange& target = variables[kTarget];
  const ColorRange by_products = {
      source.low * source_factor.low + target.low * target_factor.low,
      source.high * source_factor.high + target.high * target_factor.high};
  const Channels centre =
      source.centre() * source_factor.centre() + target.centre() * target_factor.centre();
  Channels radius =
      source.radius() * source_factor.radius() + target.radius() * target_factor.radius();
  for (int i = 0; i < kVariables; ++i) {
    Channels slope =
        source.centre() * source_.weights[i] + target.centre() * destination_.weights[i];
    if (i == kSource) slope += source_factor.centre();
    if (i == kTarget) slope += target_factor.centre();
    radius += magnitude(slope) * variables[i].radius();
  }
  return ColorRange{centre - radius, centre + radius}.within(by_products);
}

ColorRange BlendRange::blend_generally(const ColorRange& fragment, const ColorRange& stored) const {
  // Blending need be no finer than the target: 8 bits, or for sRGB what its darkest step takes.
  const bool is_srgb = curve_ != nullptr;
  const ColorRange source = is_srgb ? fragment : maybe_rounded(fragment, splat(precision_.store));
  const ColorRange target = is_srgb ? curve_->decode(stored) : stored;
  const ColorRange source_alpha = alpha_of(source);
  const ColorRange target_alpha = alpha_of(target);
  const Variables variables = {
      source, target, source_alpha, target_alpha,
      ColorRange{lesser(source_alpha.low, kFullLevel - target_alpha.high),
                 lesser(source_alpha.high, kFullLevel - target_alpha.low)}};
  const ColorRange source_factor = source_.range(variables);
  const ColorRange target_factor = destination_.range(variables);
  const ColorRange exact =
      exact_blend(variables, source_factor, target_factor).within(ColorRange::anything());

  if (!is_srgb) {
    // Rounded products have a whole sum, which the store leaves as it is.
    const Channels products = product_error(source, source_factor, precision_.product_rounding) +
                              product_error(target, target_factor, precision_.product_rounding);
    return maybe_rounded(exact, greater(products, splat(precision_.store)));
  }
  ColorRange result = stored_as_srgb(exact, variables, target_factor);
  // Decoding and then encoding gives the same level back, so adding light never darkens, and
  // adding none never brightens.
  result.low = target_factor.low == 1 ? greater(result.low, stored.low) : result.low;
  result.high =
      source.high * source_factor.high == 0 ? lesser(result.high, stored.high) : result.high;
  return result;
}

ColorRange BlendRange::resolve(const std::array<ColorRange, 4>& samples) const {
  ColorRange extremes = ColorRange::nothing();
  ColorRange mean = ColorRange::point(splat(0));
  for (const ColorRange& sample : samples) {
    extremes.include(sample);
    const ColorRange value = curve_ != nullptr ? curve_->decode(sample) : sample;
    mean = {mean.low + value.low * 0.25F, mean.high + value.high * 0.25F};
  }
  if (curve_ != nullptr) mean = curve_->encode(mean);
  return whole_levels(mean, splat(precision_.resolve)).within(extremes);
}

}  // namespace plumbline::detail::oracle
