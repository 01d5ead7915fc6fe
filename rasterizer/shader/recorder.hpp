#pragma once

#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail {

/// Runs each functor on `Symbol`. Sets the code's programs, and adds the parameters, attributes and
/// textures that they read.
void record_stages(const Stages<Symbol>& stages, int varying_count, ShaderCode& code);

}  // namespace plumbline::detail
