#include <fmt/core.h>

#include "language/lower/lowerer.hpp"

namespace plumbline::detail::language::lower {

Value Lowerer::evaluate(const Expr& expression) {
  using Kind = Expr::Kind;
  const Descent descent(*this);
  switch (expression.kind) {
    case Kind::Literal:
      at(expression.location);
      return values_.number(expression.number, expression.scalar);
    case Kind::Name:
    case Kind::Member:
    case Kind::Index: return load(locate(expression));
    case Kind::Prefix:
    case Kind::Postfix: return step_by_one(expression);
    case Kind::Binary: return binary(expression);
    case Kind::Assign: return assignment(expression);
    case Kind::Conditional: return conditional(expression);
    case Kind::Call: return call(expression);
    case Kind::Method: return method(expression);
    case Kind::Construct:
    case Kind::Cast: return construct(expression);
    case Kind::String:
    case Kind::List: break;
  }
  fail(expression.location, "expected a value that a shader can compute with");
}

std::vector<Value> Lowerer::evaluate_all(std::span<const Expr* const> expressions) {
  std::vector<Value> values;
  values.reserve(expressions.size());
  for (const Expr* expression : expressions) values.push_back(evaluate(*expression));
  return values;
}

Value Lowerer::step_by_one(const Expr& expression) {
  const Place place = locate(*expression.operands[0]);
  const Value before = load(place);
  at(expression.location);
  if (expression.text.size() == 1) return values_.unary(expression.text, before);
  const Value after = assign(
      place, values_.binary(expression.text.substr(1), before, values_.number(1, Scalar::Int)));
  return expression.kind == Expr::Kind::Prefix ? after : before;
}

// Only GLSL's && and || skip their right side. fxc computes both.
Value Lowerer::binary(const Expr& expression) {
  const std::string_view sign = expression.text;
  const Value left = evaluate(*expression.operands[0]);
  Value right;
  const auto evaluate_right = [&] { right = evaluate(*expression.operands[1]); };
  if (is_glsl() && (sign == "&&" || sign == "||")) {
    const NodeId holds = values_.condition(left);
    flow_.branch(sign == "&&" ? holds : graph_.apply(Op::Not, holds), evaluate_right, [] {});
  } else {
    evaluate_right();
  }
  at(expression.location);
  return sign == "," ? right : values_.binary(sign, left, right);
}

Value Lowerer::assignment(const Expr& expression) {
  const Place place = locate(*expression.operands[0]);
  Value value = evaluate(*expression.operands[1]);
  at(expression.location);
  const std::string_view sign = expression.text.substr(0, expression.text.size() - 1);
  return assign(place, sign.empty() ? value : values_.binary(sign, load(place), value));
}

NodeId Lowerer::decide(const Expr& condition) {
  const Value value = evaluate(condition);
  at(condition.location);
  const NodeId holds = values_.condition(value);
  if (frame_.is_traced) mark(Mark::Kind::Branch, syntax::source_text(condition), {holds});
  return holds;
}

Value Lowerer::conditional(const Expr& expression) {
  const Value test = evaluate(*expression.operands[0]);
  Value if_true;
  Value if_false;
  const auto evaluate_true = [&] { if_true = evaluate(*expression.operands[1]); };
  const auto evaluate_false = [&] { if_false = evaluate(*expression.operands[2]); };
  at(expression.location);
  if (test.type.size() == 1 || is_glsl()) {
    const NodeId holds = values_.condition(test);
    if (frame_.is_traced)
      mark(Mark::Kind::Branch, syntax::source_text(*expression.operands[0]), {holds});
    flow_.branch(holds, evaluate_true, evaluate_false);
  } else {
    evaluate_true();
    evaluate_false();
  }
  at(expression.location);
  return values_.select(test, if_true, if_false);
}

Value Lowerer::construct(const Expr& expression) {
  const std::vector<Value> parts = evaluate_all(expression.operands);
  const Type type = resolve(*expression.type, 0, static_cast<int>(parts.size()));
  at(expression.location);
  if (!type.unsupported.empty())
    graph_.fail(fmt::format("the type {} is not supported", values_.name(type)));
  if (expression.kind == Expr::Kind::Cast) return values_.cast(parts[0], type);
  if (type.kind == Type::Kind::Sampler && parts.size() == 2) {  // as Vulkan's GLSL joins the two
    return add_resource({resource_of(parts[0]).name, type, resource_of(parts[1]).name});
  }
  return values_.construct(type, parts);
}

}  // namespace plumbline::detail::language::lower
