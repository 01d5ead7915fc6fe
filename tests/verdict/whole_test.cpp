#include "verdict/interval/whole.hpp"

#include "tests/support/random.hpp"
#include "tests/verdict/stage.hpp"

namespace plumbline::test {
namespace {

std::uint32_t word_to_try(Random& random) {
  constexpr std::array<std::uint32_t, 4> kEdges = {0, 32, 0x8000'0000, 0x3F80'0000};
  if (random.one_in(2)) return kEdges[random.integer(0, 3)] + random.integer(-9, 9);
  return static_cast<std::uint32_t>(random.integer(0, 0xFFFF)) << 16 | random.integer(0, 0xFFFF);
}

}  // namespace

TEST_CASE("a whole operation's interval holds its result, and is that alone for exact operands") {
  using detail::NumberKind;
  using detail::Op;
  using detail::oracle::Interval;
  Random random(2);
  for (int i = 0; i < 60'000; ++i) {
    const auto op = static_cast<Op>(
        random.integer(static_cast<int>(Op::IntAdd), static_cast<int>(Op::IntEqual)));
    const NumberKind kind = random.one_in(2) ? NumberKind::Int : NumberKind::Uint;
    const NumberKind result_kind = op >= Op::IntLess ? NumberKind::Float : kind;
    const auto a = std::bit_cast<float>(word_to_try(random));
    const auto b = std::bit_cast<float>(word_to_try(random));
    const bool is_exact = random.one_in(2);
    const auto around = [&](float bits) {
      const double value = detail::number_in(bits, kind);
      const int most = is_exact ? 0 : 1 << random.integer(0, 20);
      return overlap(Interval{value - random.integer(0, most), value + random.integer(0, most)},
                     detail::oracle::any_number(kind));
    };
    const Interval first = around(a);
    const Interval second = around(b);
    detail::oracle::Paths unsplit(0);
    const Interval range =
        apply_whole(op, result_kind, first, second,
                    detail::oracle::precision_of(Profile::D3d11).vertex, unsplit);
    const double result = detail::number_in(detail::compute(op, a, b), result_kind);
    const bool is_by_zero = op >= Op::IntDivide && op <= Op::UintRemainder && second.is_zero();
    if (range.contains(result) && (!is_exact || is_by_zero || range.is_point())) continue;
    CAPTURE(op, kind, first.low, first.high, second.low, second.high, range.low, range.high);
    FAIL("the result is " << result);
  }
  SUCCEED();
}

}  // namespace plumbline::test
