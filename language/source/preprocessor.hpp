// The C preprocessor, as HLSL and GLSL have it.
#pragma once

#include "language/source/lexer.hpp"

namespace plumbline::detail::language {

struct Preprocessed {
  std::vector<Token> tokens;  ///< with no mark at the end
  /// The words after each #pragma that no #if skipped, but `once`. None is empty.
  std::vector<std::vector<Token>> pragmas;
  bool tests_stage = false;  ///< whether a SHADER_STAGE_ macro could change the result
};

/// Reads the excerpts one after another, as if one file included them all. A definition is "NAME",
/// which is then 1, or "NAME=VALUE".
Preprocessed preprocess(Sources& sources, std::span<const Excerpt> excerpts,
                        std::span<const std::string> definitions = {});

/// `name` stands for the file in places.
std::vector<Token> preprocess_text(Sources& sources, std::string name, std::string text);

/// A file of language/library, by its file name.
std::vector<Token> preprocess_library_file(Sources& sources, std::string_view name);

}  // namespace plumbline::detail::language
