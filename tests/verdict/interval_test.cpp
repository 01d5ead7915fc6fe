#include "verdict/interval/interval.hpp"

#include <catch2/catch.hpp>
#include <cfloat>

#include "rasterizer/shader/program.hpp"
#include "tests/support/random.hpp"
#include "tests/verdict/stage.hpp"

namespace plumbline::test {
namespace {

using detail::Op;
using detail::oracle::Arithmetic;
using detail::oracle::Interval;
using detail::oracle::Paths;

const Arithmetic& float_arithmetic(Profile profile = Profile::Portable) {
  return detail::oracle::precision_of(profile).fragment;
}

float operand_to_try(Random& random) {
  constexpr std::array kSpecial = {0.0F, 1.0F, 0.5F, 2.0F, 1e-40F, FLT_MIN, FLT_MAX, INFINITY, NAN};
  const float sign = random.one_in(2) ? 1 : -1;
  if (random.one_in(4)) return sign * kSpecial[random.integer(0, kSpecial.size() - 1)];
  return sign * std::ldexp(random.real(1, 2),
                           random.one_in(4) ? random.integer(-70, 70) : random.integer(-3, 3));
}

Interval interval_holding(float value, Random& random) {
  const Interval point = Interval::point(value);
  if (random.one_in(3)) return point;
  return hull(point, Interval::point(random.one_in(2) ? value * 1.01F : operand_to_try(random)));
}

Interval on_all_paths(Op op, const Interval& a, const Interval& b, const Arithmetic& arithmetic) {
  Paths paths(4);
  Interval result = apply_interval(op, a, b, {}, arithmetic, paths);
  while (paths.advance()) result = hull(result, apply_interval(op, a, b, {}, arithmetic, paths));
  return result;
}

}  // namespace

TEST_CASE("an operation's interval holds what the renderer computes from any of its operands") {
  Random random(1);
  for (auto op = Op::Negate; op <= Op::NotEqual; op = static_cast<Op>(static_cast<int>(op) + 1)) {
    if (op == Op::Not) continue;  // takes conditions only
    for (int i = 0; i < 6000; ++i) {
      const float a = operand_to_try(random);
      const float b = random.one_in(8) ? a : operand_to_try(random);
      const Interval first = interval_holding(a, random);
      const Interval second = interval_holding(b, random);
      const Interval range = on_all_paths(op, first, second, float_arithmetic(kAllProfiles[i % 3]));
      const float result = detail::compute(op, a, b);
      if (std::isnan(result) ? range.nan : range.contains(result)) continue;
      CAPTURE(name_of(op), i % 3, a, b, result, first.low, first.high, second.low, second.high);
      FAIL_CHECK("outside " << range.low << ".." << range.high);
      break;
    }
  }
  SUCCEED();
}

TEST_CASE("arithmetic that no GPU rounds stays exact") {
  const auto result = [](Op op, double a, double b) {
    return on_all_paths(op, Interval::point(a), Interval::point(b), float_arithmetic());
  };
  CHECK(result(Op::Multiply, 1.5, 3).is_point());
  CHECK(result(Op::Subtract, 0.1F, 0.1F).is_zero());
  CHECK(result(Op::Divide, 0, 0).is_only_nan());
  CHECK_FALSE(result(Op::Multiply, 0.1F, 0.3F).is_point());
  CHECK_FALSE(result(Op::Divide, 6, 3).is_point());
}

TEST_CASE("a sum's interval holds every order of its terms") {
  std::array terms = {-1e8F, 1.0F, 3.0F, 1e8F};
  detail::oracle::IntervalSum sum;
  for (const float term : terms) sum.add(Interval::point(term));
  const Interval range = sum.result(float_arithmetic());
  do {
    CHECK(range.contains(terms[0] + terms[1] + terms[2] + terms[3]));
  } while (std::next_permutation(terms.begin(), terms.end()));
}

TEST_CASE("fmod of a whole number of periods is nothing or a whole period, and never between") {
  Paths paths(1);
  const auto remainder = [&] {
    return apply_interval(Op::Fmod, Interval::point(6), Interval::point(3), {}, float_arithmetic(),
                          paths);
  };
  const Interval first = remainder();
  REQUIRE(paths.advance());
  const Interval second = remainder();
  CHECK_FALSE(paths.advance());
  CHECK(first.contains(3));
  CHECK(second.contains(0));
  CHECK(first.radius() + second.radius() < 1e-4);
}

}  // namespace plumbline::test
