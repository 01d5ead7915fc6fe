// Which of a program's variants a draw gets.
#pragma once

#include "language/shaderlab/render_state.hpp"

namespace plumbline::detail::language::shaderlab {

struct Variant {
  /// As `LoadedShader::keyword_sets`.
  std::vector<std::vector<std::string>> sets;
  /// For the preprocessor, besides the keywords that the draw names.
  std::vector<std::string> definitions;
};

/// Reads the code's #pragmas before it is preprocessed, since they say what is defined in it.
Variant choose_variant(const FileRequest& request, std::span<const Excerpt> code,
                       std::span<const KeywordSwitch> switches, Material& material);

/// Unity lets `if (KEYWORD)` test a keyword that is off, so such a name becomes 0.
void zero_unset_keywords(const Variant& variant, std::vector<Token>& tokens);

}  // namespace plumbline::detail::language::shaderlab
