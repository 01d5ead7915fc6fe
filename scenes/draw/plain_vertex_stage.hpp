#pragma once

#include "language/shader_file.hpp"

namespace plumbline::detail {

/// Completes a request for a GLSL fragment file alone, as image effects come, with a vertex stage
/// that passes on the mesh's uv and colour. Throws `Error` if the file reads any other varying.
language::ShaderRequest with_plain_vertex_stage(language::ShaderRequest request);

}  // namespace plumbline::detail
