#pragma once

#include <plumbline/shader.hpp>
#include <vector>

#include "rasterizer/shader/program.hpp"

namespace plumbline::detail {

// Each runs a functor on `Symbol`, and adds the parameters that it reads to `parameters`.
Program record_vertex_stage(const Stages<Symbol>& stages, int varying_count,
                            std::vector<ParameterInfo>& parameters);
Program record_fragment_stage(const Stages<Symbol>& stages, int varying_count,
                              std::vector<ParameterInfo>& parameters);

}  // namespace plumbline::detail
