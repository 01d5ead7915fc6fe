// For spoiling a good file, and reading what is said about it.
#pragma once

#include <catch2/catch.hpp>
#include <plumbline/error.hpp>
#include <string>
#include <string_view>

namespace plumbline::test {

using Catch::Matchers::Contains;
using Catch::Matchers::StartsWith;

/// The message of the `Error` that `function` throws.
template <class Function>
std::string error_from(const Function& function) {
  try {
    function();
  } catch (const Error& error) {
    return error.what();
  }
  return "(no error)";
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  REQUIRE_THAT(text, Contains(std::string(from)));
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

inline std::string repeated(std::string_view piece, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) text += piece;
  return text;
}

}  // namespace plumbline::test
