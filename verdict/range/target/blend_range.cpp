#include "verdict/range/target/blend_range.hpp"

#include <plumbline/detail/operation.hpp>

namespace plumbline::detail::oracle {
namespace {

ColorRange alpha_of(const ColorRange& color) { return {splat(color.low[3]), splat(color.high[3])}; }

/// How far rounding may move a whole level times a factor: not at all for a factor of 0 or 1.
Channels product_error(const ColorRange& value, const ColorRange& factor, float most) {
  return lesser(splat(most), value.high * lesser(factor.high, 1 - factor.low));
}

}  // namespace

void BlendRange::Factor::set(int channel, BlendFactor factor, const std::array<float, 4>& color) {
  // The constant colour may be rounded to the target's 8 bits.
  const auto use_constant = [&](int from, bool is_one_minus) {
    const float value = clamp01(color[from]);
    constant[channel] = is_one_minus ? 1 - value : value;
    slack[channel] = std::min({value, 1 - value, 0.6F / kFullLevel});
  };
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
    case BlendFactor::ConstantColor: return use_constant(channel, false);
    case BlendFactor::OneMinusConstantColor: return use_constant(channel, true);
    case BlendFactor::ConstantAlpha: return use_constant(3, false);
    case BlendFactor::OneMinusConstantAlpha: return use_constant(3, true);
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
  return ColorRange{lesser(from, to) - slack, greater(from, to) + slack}.within(
      {splat(0), splat(1)});
}

BlendRange::BlendRange(const DrawState& state, ColorSpace space, const Precision& precision)
    : is_plain_(space == ColorSpace::Gamma),
      curve_(space == ColorSpace::Linear ? &SrgbCurve::get() : nullptr),
      precision_(precision) {
  for (int channel = 0; channel < 4; ++channel) {
    const BlendFactors& factors = channel == 3 ? state.blend.alpha : state.blend.color;
    const BlendOp op = channel == 3 ? state.blend.alpha_op : state.blend.color_op;
    source_.set(channel, factors.source, state.blend_color);
    destination_.set(channel, factors.destination, state.blend_color);
    if (op == BlendOp::Subtract) destination_.sign[channel] = -1;
    if (op == BlendOp::ReverseSubtract) source_.sign[channel] = -1;
    takes_least_[channel] = op == BlendOp::Min ? -1 : 0;
    takes_most_[channel] = op == BlendOp::Max ? -1 : 0;
    is_masked_[channel] = state.color_mask[channel] ? 0 : -1;
    subtracts_ = subtracts_ || op == BlendOp::Subtract || op == BlendOp::ReverseSubtract;
    has_other_channels_ = has_other_channels_ || op >= BlendOp::Min || !state.color_mask[channel];
    is_plain_ = is_plain_ && factors.source <= BlendFactor::One &&
                factors.destination <= BlendFactor::One && !subtracts_ && !has_other_channels_;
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
  const auto term = [&](const ColorRange& value, const ColorRange& factor, Channels sign) {
    const ColorRange product = {value.low * factor.low, value.high * factor.high};
    if (!subtracts_) return product;
    return ColorRange{sign < 0 ? -product.high : product.low,
                      sign < 0 ? -product.low : product.high};
  };
  const ColorRange first = term(source, source_factor, source_.sign);
  const ColorRange second = term(target, target_factor, destination_.sign);
  const ColorRange by_products = {first.low + second.low, first.high + second.high};
  const Channels signed_source = source.centre() * source_.sign;
  const Channels signed_target = target.centre() * destination_.sign;
  const Channels centre =
      signed_source * source_factor.centre() + signed_target * target_factor.centre();
  Channels radius =
      source.radius() * source_factor.radius() + target.radius() * target_factor.radius();
  for (int i = 0; i < kVariables; ++i) {
    Channels slope = signed_source * source_.weights[i] + signed_target * destination_.weights[i];
    if (i == kSource) slope += source_factor.centre() * source_.sign;
    if (i == kTarget) slope += target_factor.centre() * destination_.sign;
    radius += magnitude(slope) * variables[i].radius();
  }
  radius += source.centre() * source_.slack + target.centre() * destination_.slack;
  return ColorRange{centre - radius, centre + radius}.within(by_products);
}

inline ColorRange BlendRange::blend_linearly(const ColorRange& fragment,
                                             const ColorRange& stored) const {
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
  const WholeChannels adds = source_.sign == destination_.sign;
  result.low =
      (adds & (target_factor.low == 1)) != 0 ? greater(result.low, stored.low) : result.low;
  result.high =
      source.high * source_factor.high == 0 ? lesser(result.high, stored.high) : result.high;
  return result;
}

ColorRange BlendRange::stored_alone(const ColorRange& fragment) const {
  if (curve_ == nullptr) return maybe_rounded(fragment, splat(precision_.store));
  const float color = precision_.srgb_store;
  return maybe_rounded(curve_->encode(fragment), Channels{color, color, color, precision_.store});
}

ColorRange BlendRange::with_other_channels(ColorRange blended, const ColorRange& fragment,
                                           const ColorRange& stored) const {
  const ColorRange source = stored_alone(fragment);
  const auto choose = [&](Channels ColorRange::*end) {
    const Channels chosen = takes_least_ != 0  ? lesser(source.*end, stored.*end)
                            : takes_most_ != 0 ? greater(source.*end, stored.*end)
                                               : blended.*end;
    return is_masked_ != 0 ? stored.*end : chosen;
  };
  return {choose(&ColorRange::low), choose(&ColorRange::high)};
}

[[gnu::flatten]] ColorRange BlendRange::blend_generally(const ColorRange& fragment,
                                                        const ColorRange& stored) const {
  const ColorRange blended = blend_linearly(fragment, stored);
  return has_other_channels_ ? with_other_channels(blended, fragment, stored) : blended;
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
