// The two number types that a functor is compiled for.
#pragma once

#include <concepts>
#include <cstdint>
#include <plumbline/detail/operation.hpp>
#include <type_traits>

namespace plumbline {

/// As a template argument of the number types, this lets a functor in any namespace call
/// math.hpp's functions unqualified.
struct FindsShaderMath;

}  // namespace plumbline

namespace plumbline::detail {

template <class T>
concept Literal = std::is_arithmetic_v<T>;

/// As a default argument, this is the caller's place. Clang 14 has no std::source_location.
struct SourcePlace {
  const char* file;
  int line;

  static SourcePlace here(const char* file = __builtin_FILE(), int line = __builtin_LINE()) {
    return {file, line};
  }
};

/// The plain path's number. It wraps a float so that neither libm nor a double literal can get in.
template <class>
struct BasicReal {
  float value = 0;

  BasicReal() = default;
  template <Literal L>
  constexpr BasicReal(L literal) : value(static_cast<float>(literal)) {}

  [[gnu::always_inline]] static BasicReal apply(Op op, BasicReal a, BasicReal b = {},
                                                BasicReal c = {}) {
    return compute(op, a.value, b.value, c.value);
  }
  static BasicReal apply_as(NumberKind /*kind*/, Op op, BasicReal a, BasicReal b = {},
                            BasicReal c = {}) {
    return apply(op, a, b, c);
  }
  static void note_branch(BasicReal /*condition*/, SourcePlace /*place*/) {}
};
using Real = BasicReal<FindsShaderMath>;

class Recorder;

/// A number that computes nothing, but writes each operation into a `Program`.
template <class>
struct BasicSymbol {
  Recorder* recorder = nullptr;  ///< null for a constant
  std::uint32_t node = 0;
  float constant = 0;
  NumberKind kind = NumberKind::Float;

  BasicSymbol() = default;
  template <Literal L>
  constexpr BasicSymbol(L literal) : constant(static_cast<float>(literal)) {}

  static BasicSymbol apply(Op op, BasicSymbol a, BasicSymbol b = {}, BasicSymbol c = {});
  static BasicSymbol apply_as(NumberKind result_kind, Op op, BasicSymbol a, BasicSymbol b = {},
                              BasicSymbol c = {});
  static void note_branch(BasicSymbol condition, SourcePlace place);
};
using Symbol = BasicSymbol<FindsShaderMath>;

template <>
Symbol Symbol::apply(Op op, Symbol a, Symbol b, Symbol c);
template <>
Symbol Symbol::apply_as(NumberKind result_kind, Op op, Symbol a, Symbol b, Symbol c);
template <>
void Symbol::note_branch(Symbol condition, SourcePlace place);

template <class T>
concept Number = std::same_as<T, Real> || std::same_as<T, Symbol>;

}  // namespace plumbline::detail
