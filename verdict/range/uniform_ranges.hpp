#pragma once

#include <plumbline/scene.hpp>

#include "verdict/interval/interval_program.hpp"

namespace plumbline::detail::oracle {

/// A draw's uniforms, by slot, as an engine may have worked them out in floats. A product of
/// matrices is wide enough for a port that applies its factors one after another.
UniformRanges uniform_ranges(const Scene& scene, const Draw& draw);

}  // namespace plumbline::detail::oracle
