// The keys of a draw that choose its shader, and the variant of a shader file.
#pragma once

#include "scenes/draw/draw_reader.hpp"

namespace plumbline::detail {

/// Has at least one pass. A shader of the catalog comes as one pass with no `language`.
std::shared_ptr<const language::LoadedShader> read_shader(const Field& draw, const Scene& scene,
                                                          const DrawContext& context);

/// For keywords that the file never mentions, and that are close to one that it offers.
std::vector<std::string> keyword_warnings(const Field& keywords,
                                          const language::LoadedShader& shader);

/// Whether this value in `params` names a built-in uniform.
inline bool is_binding(const Field& value) {
  return value.is_text() && !value.whole().text().starts_with('#');
}

}  // namespace plumbline::detail
