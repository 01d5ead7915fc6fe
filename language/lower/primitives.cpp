// The functions that cannot be written in a shader language. language/library/intrinsics/ makes all
// the others from these.
#include <fmt/core.h>

#include "language/lower/lowerer.hpp"
#include "language/lower/own_modules.hpp"
#include "language/suggestion.hpp"

namespace plumbline::detail::language::lower {
namespace {

constexpr std::array<std::pair<std::string_view, Op>, 17> kPrimitiveOps{{
    {"__abs", Op::Abs},
    {"__saturate", Op::Saturate},
    {"__sqrt", Op::Sqrt},
    {"__floor", Op::Floor},
    {"__trunc", Op::Trunc},
    {"__round", Op::Round},
    {"__sin", Op::Sin},
    {"__cos", Op::Cos},
    {"__exp2", Op::Exp2},
    {"__log2", Op::Log2},
    {"__min", Op::Min},
    {"__max", Op::Max},
    {"__fmod", Op::Fmod},
    {"__atan2", Op::Atan2},
    {"__ddx", Op::DerivativeX},
    {"__ddy", Op::DerivativeY},
    {"__step", Op::LessEqual},
}};

constexpr std::array<std::pair<std::string_view, Scalar>, 3> kReinterpretations{
    {{"asfloat", Scalar::Float}, {"asint", Scalar::Int}, {"asuint", Scalar::Uint}}};

constexpr auto kUnsupportedFunctions =
    word_list("noise", "noise1", "noise2", "noise3", "noise4", "interpolateAtCentroid",
              "interpolateAtOffset", "interpolateAtSample", "EvaluateAttributeAtCentroid",
              "EvaluateAttributeAtSample", "EvaluateAttributeSnapped", "textureGather",
              "textureGatherOffset", "textureQueryLod", "imageLoad", "imageStore", "atomicAdd",
              "InterlockedAdd", "EmitVertex", "shadow2D", "shadow2DProj");

}  // namespace

NodeId Lowerer::reduce(Op op, const Value& value) {
  Type conditions = values_.common_type(std::array{&value}, Scalar::Bool, values_.dialect);
  conditions.scalar = Scalar::Bool;
  NodeId result = graph_.truth(op == Op::And);
  for (const NodeId id : values_.reshape(value, conditions).nodes)
    result = graph_.apply(op, result, id);
  return result;
}

std::optional<Value> Lowerer::primitive(const Expr& expression,
                                        const std::vector<Value>& arguments) {
  const std::string_view name = expression.text;
  const auto is_call = [&](std::string_view wanted, std::size_t count) {
    if (name == wanted && arguments.size() != count) {
      graph_.fail(fmt::format("'{}' takes {} argument{}, not {}", name, count,
                              count == 1 ? "" : "s", arguments.size()));
    }
    return name == wanted;
  };
  if (frame_.module == &intrinsics_module()) {
    if (name == "__is_constant")
      return values_.number(
          std::ranges::all_of(arguments[0].nodes,
                              [&](NodeId id) { return graph_.known(id).has_value(); })
              ? 1
              : 0,
          Scalar::Bool);
    if (name == "__uint") {
      Type whole = arguments[0].type;
      whole.scalar = Scalar::Uint;
      return values_.reshape(arguments[0], whole);
    }
    for (const auto& [word, op] : kPrimitiveOps) {
      if (name != word) continue;
      if (word.starts_with("__dd") && stage_ == link::StageKind::Vertex)
        graph_.fail("only the fragment stage has derivatives");
      return values_.each(op, arguments);
    }
  }
  if (is_call("any", 1) || is_call("all", 1))
    return Value{numeric_type(Scalar::Bool),
                 {reduce(name == "any" ? Op::Or : Op::And, arguments[0])}};
  if (is_call("transpose", 1)) return values_.transposed(arguments[0]);
  if (is_among(name, kUnsupportedFunctions))
    graph_.fail(fmt::format("'{}' is not supported", name));
  if (is_glsl()) return texture_function(name, arguments);

  if (is_call("mul", 2)) return values_.product(arguments[0], arguments[1]);
  if (is_call("clip", 1)) {
    const Value is_negative = values_.binary("<", arguments[0], values_.number(0, Scalar::Int));
    discard_where(reduce(Op::Or, is_negative),
                  syntax::source_text(*expression.operands[0]) + " < 0");
    return Value{};
  }
  for (const auto& [word, scalar] : kReinterpretations) {
    if (!is_call(word, 1)) continue;
    Value value = values_.unary("+", arguments[0]);
    value.type.scalar = scalar;
    value.type.precision = DeclaredPrecision::Full;
    for (NodeId& id : value.nodes) id = graph_.reinterpret(id, kind_of(scalar));
    return value;
  }
  return texture_function(name, arguments);
}

}  // namespace plumbline::detail::language::lower
