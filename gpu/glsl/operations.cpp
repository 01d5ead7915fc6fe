#include "gpu/glsl/operations.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "rasterizer/names.hpp"

namespace plumbline::detail::ports {

std::string glsl_type(GlslScalar scalar, int size) {
  const auto index = static_cast<std::size_t>(scalar);
  if (size == 1) return std::string(word_list("float", "int", "uint", "bool")[index]);
  return fmt::format("{}vec{}", word_list("", "i", "u", "b")[index], size);
}

std::string glsl_as(const std::string& value, GlslScalar from, GlslScalar to) {
  using enum GlslScalar;
  if (from == to) return value;
  if (from == Bool) return glsl_as("float(" + value + ")", Float, to);
  std::string function = glsl_type(to);
  if (from == Float && to != Bool) function = to == Int ? "floatBitsToInt" : "floatBitsToUint";
  if (to == Float) function = glsl_type(from) + "BitsToFloat";
  return fmt::format("{}({})", function, value);
}

std::string glsl_literal(float bits, GlslScalar type) {
  const auto word = std::bit_cast<std::uint32_t>(bits);
  switch (type) {
    case GlslScalar::Bool: return bits != 0 ? "true" : "false";
    case GlslScalar::Uint: return fmt::format("{}u", word);
    case GlslScalar::Int:
      return word >> 31 == 0 ? std::to_string(word) : fmt::format("int({}u)", word);
    case GlslScalar::Float: break;
  }
  if (word != 0 && !std::isnormal(bits)) return fmt::format("uintBitsToFloat({:#x}u)", word);
  std::string digits = fmt::format("{:.9g}", bits);
  if (digits.find_first_of(".e") == std::string::npos) digits += ".0";
  return bits < 0 ? "(" + digits + ")" : digits;
}

// Where GLSL leaves a result undefined and a `Program` does not, the form spells it out.
std::optional<GlslOperation> glsl_operation(Op op) {
  using enum GlslScalar;
  using Form = GlslOperation;
  switch (op) {
    case Op::Negate: return Form{"-{0}"};
    case Op::Abs: return Form{"abs({0})"};
    case Op::Saturate: return Form{"clamp({0}, 0.0, 1.0)"};
    case Op::Sqrt: return Form{"sqrt({0})"};
    case Op::Floor: return Form{"floor({0})"};
    case Op::Trunc: return Form{"trunc({0})"};
    case Op::Round: return Form{"roundEven({0})"};
    case Op::Sin: return Form{"sin({0})"};
    case Op::Cos: return Form{"cos({0})"};
    case Op::Exp2: return Form{"exp2({0})"};
    case Op::Log2: return Form{"log2({0})"};
    case Op::Not: return Form{"!{0}", Bool};
    case Op::Add: return Form{"{0} + {1}"};
    case Op::Subtract: return Form{"{0} - {1}"};
    case Op::Multiply: return Form{"{0} * {1}"};
    case Op::Divide: return Form{"{0} / {1}"};
    case Op::Min: return Form{"min({0}, {1})"};
    case Op::Max: return Form{"max({0}, {1})"};
    case Op::Fmod: return Form{"{0} - {1} * trunc({0} / {1})"};
    case Op::Atan2: return Form{"atan({0}, {1})"};
    case Op::Less: return Form{"{0} < {1}", Float, Bool};
    case Op::LessEqual: return Form{"{0} <= {1}", Float, Bool};
    case Op::Greater: return Form{"{0} > {1}", Float, Bool};
    case Op::GreaterEqual: return Form{"{0} >= {1}", Float, Bool};
    case Op::Equal: return Form{"{0} == {1}", Float, Bool};
    case Op::NotEqual: return Form{"{0} != {1}", Float, Bool};
    case Op::And: return Form{"{0} && {1}", Bool};
    case Op::Or: return Form{"{0} || {1}", Bool};
    case Op::ToInt:
      return Form{
          "mix(mix(int({0}), int(0x80000000u), {0} < -2147483648.0), "
          "int(!isnan({0})) * 0x7fffffff, !({0} < 2147483648.0))",
          Float, Int};
    case Op::ToUint:
      return Form{"mix(mix(0u, uint({0}), {0} > 0.0), ~0u, {0} >= 4294967296.0)", Float, Uint};
    case Op::IntToFloat: return Form{"float({0})", Int, Float};
    case Op::UintToFloat: return Form{"float({0})", Uint, Float};
    case Op::IntAdd: return Form{"{0} + {1}", Int};
    case Op::IntSubtract: return Form{"{0} - {1}", Int};
    case Op::IntMultiply: return Form{"{0} * {1}", Int};
    case Op::IntDivide: return Form{"{1} == 0 ? -1 : {1} == -1 ? -{0} : {0} / {1}", Int};
    case Op::UintDivide: return Form{"{1} == 0u ? ~0u : {0} / {1}", Uint};
    case Op::IntRemainder:
      return Form{"{1} == 0 ? -1 : {1} == -1 ? 0 : {0} - {0} / {1} * {1}", Int};
    case Op::UintRemainder: return Form{"{1} == 0u ? ~0u : {0} % {1}", Uint};
    case Op::BitAnd: return Form{"{0} & {1}", Int};
    case Op::BitOr: return Form{"{0} | {1}", Int};
    case Op::BitXor: return Form{"{0} ^ {1}", Int};
    case Op::ShiftLeft: return Form{"{0} << ({1} & 31)", Int};
    case Op::IntShiftRight: return Form{"{0} >> ({1} & 31)", Int};
    case Op::UintShiftRight: return Form{"{0} >> ({1} & 31u)", Uint};
    case Op::IntLess: return Form{"{0} < {1}", Int, Bool};
    case Op::UintLess: return Form{"{0} < {1}", Uint, Bool};
    case Op::IntEqual: return Form{"{0} == {1}", Int, Bool};
    case Op::DerivativeX: return Form{"dFdxFine({0})"};
    case Op::DerivativeY: return Form{"dFdyFine({0})"};
    default: return std::nullopt;
  }
}

}  // namespace plumbline::detail::ports
