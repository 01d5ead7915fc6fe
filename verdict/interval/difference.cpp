#include "verdict/interval/difference.hpp"

#include <numbers>

namespace plumbline::detail::oracle {
namespace {

Interval exact_quotient(const Interval& a, const Interval& b) {
  return b.contains(0) ? Interval::anything() : exact_product(a, {1 / b.high, 1 / b.low});
}

/// The mean value theorem for each operation, plus its rounding at both pixels.
class ChangeRule {
 public:
  ChangeRule(const IntervalProgram& program, const IntervalStep& step, const PixelPair& pair)
      : tables_(program.tables()),
        arithmetic_(program.arithmetic_of(step)),
        step_(step),
        pair_(pair),
        result_(hull(pair.from[step.target], pair.to[step.target])) {}

  Interval change() const {
    using Kind = IntervalStep::Kind;
    switch (step_.kind) {
      case Kind::Sum: return of_sum();
      case Kind::Lerp: return of_lerp();
      case Kind::Remainder: return with_errors(change(0) + -change(1), arithmetic_.rounding);
      case Kind::Narrow:
        return step_.precision == DeclaredPrecision::Half && step_.number == NumberKind::Float
                   ? with_errors(change(0), arithmetic_.rounding)
                   : Interval::anything();
      case Kind::Plain:
      case Kind::Multiply:
      case Kind::Ease:
      case Kind::Square:
      case Kind::Normalize: return of_operation();
      default: return Interval::anything();
    }
  }

 private:
  const Interval& from(int i) const { return pair_.from[step_.operands[i]]; }
  const Interval& to(int i) const { return pair_.to[step_.operands[i]]; }
  Interval both(int i) const { return hull(from(i), to(i)); }
  const Interval& change(int i) const { return pair_.changes[step_.operands[i]]; }

  Interval with_errors(const Interval& exact, double relative, double absolute = 0) const {
    return exact.widened(2 * (relative * result_.magnitude() + absolute + arithmetic_.smallest));
  }

  Interval of_sum() const {
    Interval total;
    double mass = 0;
    const std::span<const SumTerm> terms = tables_.terms_of(step_);
    for (const SumTerm& term : terms) {
      total = total + (term.is_negated ? -pair_.changes[term.value] : pair_.changes[term.value]);
      mass += hull(pair_.from[term.value], pair_.to[term.value]).magnitude();
    }
    if (terms.size() == 2) return with_errors(total, arithmetic_.rounding);
    return with_errors(total, 0, static_cast<double>(terms.size()) * arithmetic_.rounding * mass);
  }

  Interval of_lerp() const {
    const double mass = (both(0).magnitude() + both(1).magnitude()) * (1 + both(2).magnitude());
    return with_errors(exact_product(change(0), Interval{1, 1} + -to(2)) +
                           exact_product(change(1), to(2)) +
                           exact_product(from(1) + -from(0), change(2)),
                       0, 3 * arithmetic_.rounding * mass);
  }

  /// `sign` is 1 for the lesser operand, and -1 for the greater.
  Interval of_extreme(double sign) const {
    const Interval lead =
        exact_product(hull(from(1) + -from(0), to(1) + -to(0)), Interval::point(sign));
    if (lead.nan) return Interval::anything();
    return lead.low >= 0 ? change(0) : lead.high <= 0 ? change(1) : hull(change(0), change(1));
  }

  /// `phase` turns the cosine into the function's slope.
  Interval of_wave(double phase) const {
    const Interval angle = both(0);
    const double angle_error = 2 * arithmetic_.rounding * angle.magnitude();
    const Interval slope =
        overlap(Interval::around(std::cos(angle.centre() + phase), angle.radius()), {-1, 1});
    return with_errors(exact_product(slope, change(0)), 0, arithmetic_.sine + angle_error);
  }

  Interval of_selection() const {
    const Interval test = both(0);
    if (!may_fail(test)) return change(1);
    if (!may_hold(test)) return change(2);
    return change(0).is_zero() ? hull(change(1), change(2)) : Interval::anything();
  }

  Interval of_operation() const {
    const Interval a = both(0);
    if (a.nan || !a.is_bounded()) return Interval::anything();
    const auto loosely = [&](const Interval& value, double error) {
      return value.widened(2 * error * value.magnitude());
    };
    switch (step_.op) {
      case Op::Negate: return -change(0);
      case Op::Abs:
        return a.low >= 0 ? change(0) : a.high <= 0 ? -change(0) : hull(change(0), -change(0));
      case Op::Saturate: return a.low >= 0 && a.high <= 1 ? change(0) : hull(change(0), {0, 0});
      case Op::Min: return of_extreme(1);
      case Op::Max: return of_extreme(-1);
      case Op::Select: return of_selection();
      case Op::Multiply:
        return with_errors(exact_product(to(0), change(1)) + exact_product(from(1), change(0)),
                           arithmetic_.rounding);
      case Op::Divide:
        return with_errors(
            exact_quotient(change(0) + -exact_product(exact_quotient(from(0), from(1)), change(1)),
                           to(1)),
            arithmetic_.divide);
      case Op::Sqrt:
        return with_errors(
            exact_quotient(change(0), pair_.from[step_.target] + pair_.to[step_.target]),
            arithmetic_.sqrt);
      case Op::Sin: return of_wave(0);
      case Op::Cos: return of_wave(std::numbers::pi / 2);
      case Op::Exp2: {
        const double error = arithmetic_.exp_log + 3 * arithmetic_.rounding * a.magnitude();
        const Interval slope = exact_product(loosely(result_, error), Interval::point(kLn2));
        return with_errors(exact_product(slope, change(0)), error);
      }
      case Op::Log2:
        return with_errors(exact_quotient(change(0), exact_product(a, Interval::point(kLn2))),
                           arithmetic_.exp_log, arithmetic_.exp_log);
      default: return Interval::anything();
    }
  }

  static constexpr double kLn2 = std::numbers::ln2;

  const StepTables& tables_;
  const Arithmetic& arithmetic_;
  const IntervalStep& step_;
  const PixelPair& pair_;
  Interval result_;  ///< at both pixels
};

}  // namespace

void carry_change(const IntervalProgram& program, const IntervalStep& step, const PixelPair& pair) {
  // The same operands give the same result, however wide its range is.
  bool is_same = program.is_refined() && !step.needs_quad;
  program.tables().for_each_input(step, [&](Register input) {
    is_same = is_same && pair.changes[input].is_zero() && !pair.changes[input].nan;
  });
  for (Register value = step.target; value < step.target + step.target_count(); ++value) {
    const Interval plain = pair.plain_change(value);
    pair.changes[value] = is_same && !plain.nan ? Interval{} : plain;
    if (is_same || plain.nan || plain.is_point() || !program.is_refined()) continue;
    const Interval by_rule = ChangeRule(program, step, pair).change();
    if (!by_rule.nan && by_rule.is_bounded()) pair.changes[value] = overlap(plain, by_rule);
  }
}

}  // namespace plumbline::detail::oracle
