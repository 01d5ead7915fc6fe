// What the preprocessor hands to the parser, and how errors point at it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail::language {

enum class Dialect { Hlsl, Glsl };

struct Inclusion;
struct Expansion;

/// Its pointers last as long as the `Sources` that read the file.
struct Location {
  const Inclusion* file = nullptr;
  std::uint32_t line = 0;                ///< from 1
  std::uint32_t column = 0;              ///< from 1, in bytes
  const Expansion* expansion = nullptr;  ///< set where this lies in the body of a macro
};

/// One reading of a file.
struct Inclusion {
  std::shared_ptr<const ShaderSource> source;
  Location included_at{};   ///< has no file for the one that the user named
  bool is_library = false;  ///< one of ours, in language/library
};

struct Expansion {
  std::string_view macro;
  Location used_at;
  int depth = 1;  ///< the length of the chain that ends here
};

struct Token {
  /// A `Number` is a preprocessing number, with its suffix. A `String` keeps its quotes.
  enum class Kind : std::uint8_t { Name, Number, String, Punctuation };

  Kind kind = Kind::Punctuation;
  bool follows_space = false;
  bool starts_line = false;
  std::string_view text;
  Location location;
};

/// Where the outermost macro was used, or else the location itself.
inline Location use_site(Location location) {
  while (location.expansion != nullptr) location = location.expansion->used_at;
  return location;
}

/// Throws `Error` with the file, line and column, the cause, the line with a caret, and the chain
/// of macros and includes.
[[noreturn]] void fail(const Location& location, std::string_view cause);

/// "Halo.shader:12:5", of the use site.
std::string place_text(const Location& location);

}  // namespace plumbline::detail::language
