// The least of a test framework, so that each program includes little but the headers it pins.
#pragma once

#include <cstdio>
#include <exception>
#include <initializer_list>
#include <plumbline/error.hpp>
#include <type_traits>

#define EXPECT(...) pinned::expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __LINE__)
#define EXPECT_ERROR(...) EXPECT(pinned::throws_error([&] { static_cast<void>(__VA_ARGS__); }))

namespace pinned {

inline int failures = 0;

inline void expect(bool holds, const char* text, int line) {
  if (holds) return;
  std::printf("line %d: expected %s\n", line, text);
  ++failures;
}

bool throws_error(const auto& action) {
  try {
    action();
  } catch (const plumbline::Error&) {
    return true;
  }
  return false;
}

/// Equal in type too, which a conversion would hide.
template <class A, class B>
bool same(const A& a, const B& b) {
  static_assert(std::is_same_v<A, B>);
  return a == b;
}

template <class Enum>
constexpr bool count_from_zero(std::initializer_list<Enum> values) {
  int next = 0;
  for (const Enum value : values) {
    if (static_cast<int>(value) != next++) return false;
  }
  return true;
}

/// Returns the exit status.
inline int run(std::initializer_list<void (*)()> tests) {
  for (const auto test : tests) {
    try {
      test();
    } catch (const std::exception& error) {
      expect(false, error.what(), 0);
    }
  }
  return failures == 0 ? 0 : 1;
}

}  // namespace pinned
