#include <bit>
#include <limits>
#include <plumbline/detail/operation.hpp>

#include "rasterizer/shader/elementary.hpp"

namespace plumbline::detail {
namespace {

template <class Whole>
float truncated_to(float x) {
  using Limits = std::numeric_limits<Whole>;
  const double value = x;
  const Whole whole = std::isnan(x)            ? 0
                      : value <= Limits::min() ? Limits::min()
                      : value >= Limits::max() ? Limits::max()
                                               : static_cast<Whole>(value);
  return std::bit_cast<float>(whole);
}

}  // namespace

float compute_whole(Op op, float a, float b) {
  const auto ua = std::bit_cast<std::uint32_t>(a);
  const auto ub = std::bit_cast<std::uint32_t>(b);
  // In 64 bits, where the least int divided by -1 does not overflow.
  const std::int64_t ia = std::bit_cast<std::int32_t>(a);
  const std::int64_t ib = std::bit_cast<std::int32_t>(b);
  const auto bits = [](auto whole) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(whole));
  };
  switch (op) {
    case Op::ToInt: return truncated_to<std::int32_t>(a);
    case Op::ToUint: return truncated_to<std::uint32_t>(a);
    case Op::IntToFloat: return static_cast<float>(ia);
    case Op::UintToFloat: return static_cast<float>(ua);
    case Op::Reinterpret: return a;
    case Op::IntAdd: return bits(ua + ub);
    case Op::IntSubtract: return bits(ua - ub);
    case Op::IntMultiply: return bits(ua * ub);
    case Op::IntDivide: return bits(ib == 0 ? -1 : ia / ib);
    case Op::UintDivide: return bits(ub == 0 ? ~0U : ua / ub);
    case Op::IntRemainder: return bits(ib == 0 ? -1 : ia % ib);
    case Op::UintRemainder: return bits(ub == 0 ? ~0U : ua % ub);
    case Op::BitAnd: return bits(ua & ub);
    case Op::BitOr: return bits(ua | ub);
    case Op::BitXor: return bits(ua ^ ub);
    case Op::ShiftLeft: return bits(ua << (ub & 31));
    case Op::IntShiftRight: return bits(ia >> (ub & 31));
    case Op::UintShiftRight: return bits(ua >> (ub & 31));
    case Op::IntLess: return ia < ib ? 1 : 0;
    case Op::UintLess: return ua < ub ? 1 : 0;
    case Op::IntEqual: return ua == ub ? 1 : 0;
    default: return 0;
  }
}

float exact_sin(float x) { return static_cast<float>(elementary::sin(x)); }
float exact_cos(float x) { return static_cast<float>(elementary::cos(x)); }
float exact_exp2(float x) { return static_cast<float>(elementary::exp2(x)); }
float exact_log2(float x) { return static_cast<float>(elementary::log2(x)); }
float exact_atan2(float y, float x) { return static_cast<float>(elementary::atan2(y, x)); }

}  // namespace plumbline::detail
