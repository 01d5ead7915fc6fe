#include "verdict/interval/precision.hpp"

#include <array>
#include <cfloat>
#include <numbers>

namespace plumbline::detail::oracle {
namespace {

constexpr Arithmetic kVulkanFloat = {
    .fraction_bits = 23,
    .smallest = FLT_MIN,
    .largest = FLT_MAX,
    .rounding = kUlp,  // rounding may be towards zero
    .divide = 2.5 * kUlp,
    .sqrt = (2 + 2.5) * kUlp,  // the reciprocal of rsqrt
    .sine = 0x1p-11,
    .sine_range = std::numbers::pi,
    .exp_log = 4 * kUlp,
    .arctangent = 4096 * kUlp,
    .defines_nan = false,
};

constexpr Arithmetic d3d11_float() {
  Arithmetic arithmetic = kVulkanFloat;
  arithmetic.divide = 1.5 * kUlp;
  arithmetic.sqrt = 0x1p-21;  // as rsqrt, which `normalize` uses
  arithmetic.sine = 0.0008;
  arithmetic.sine_range = 100 * std::numbers::pi;
  arithmetic.defines_nan = true;
  return arithmetic;
}

constexpr Arithmetic kMediump = {
    .fraction_bits = 10,
    .smallest = 0x1p-14,
    .largest = 0x1p14,
    .rounding = 0x1p-10,
    .divide = 2.5 * 0x1p-10,
    .sqrt = (2 + 2.5) * 0x1p-10,
    .sine = 0x1p-7,
    .sine_range = std::numbers::pi,
    .exp_log = 4 * 0x1p-10,
    .arctangent = 5 * 0x1p-10,
    .defines_nan = false,
};

constexpr Precision kPortablePrecision = {
    .vertex = kVulkanFloat,
    .fragment = kVulkanFloat,
    .lowp_error = 0,
    .lowp_largest = 0,
    .snap = 0.5 / 16,
    .sprite_shift = 0.5,             // llvmpipe takes it at the pixel's corner
    .clips_linear_varyings = false,  // llvmpipe
    .depth_step = 0x1p-24,
    .is_depth_per_sample = false,  // SwiftShader takes it at another sample's position
    .texel_step = 0x1p-8,
    .coordinate_step = 2 * 0x1p-16,  // a 16-bit coordinate, and the 16-bit half texel taken from it
    .offsets_once = false,           // SwiftShader
    .is_level_per_pixel = false,     // llvmpipe takes one for the quad
    .level_step = 0x1p-4,
    .logarithm = 0.0861,  // log2(1 + m) - m at its largest: log2 read from a float's bits
    .filter_rounding = 0.5F,
    .filter_truncation = 16 * 255 * 0x1p-16F,  // eight texels, each with a weight and a product
    .srgb_decode = 0.5F,
    .store = 0.6F,
    .srgb_store = 1 - 0x1p-8F,  // either neighbour
    .product_rounding = 0.5F,
    .resolve = 1,  // two rounds of averaging pairs
};

constexpr Precision d3d11_precision() {
  Precision precision = kPortablePrecision;
  precision.vertex = d3d11_float();
  precision.fragment = d3d11_float();
  precision.snap = 0.6 / 256;
  precision.sprite_shift = 0;
  precision.clips_linear_varyings = true;
  precision.is_depth_per_sample = true;
  precision.coordinate_step = 0;
  precision.srgb_store = precision.store;
  precision.offsets_once = true;
  precision.is_level_per_pixel = true;
  precision.level_step = 0x1p-8;
  return precision;
}

constexpr Precision mobile_precision() {
  Precision precision = kPortablePrecision;
  precision.fragment = kMediump;
  precision.lowp_error = 0x1p-8;
  precision.lowp_largest = 2;
  return precision;
}

}  // namespace

const Precision& precision_of(Profile profile) {
  static constexpr std::array kPrecisions = {kPortablePrecision, d3d11_precision(),
                                             mobile_precision()};
  return kPrecisions.at(static_cast<std::size_t>(profile));
}

}  // namespace plumbline::detail::oracle
