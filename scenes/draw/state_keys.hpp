// The keys of a draw that set fixed-function state.
#pragma once

#include <plumbline/state.hpp>

#include "scenes/toml/field.hpp"

namespace plumbline::detail {

/// `filter`, `wrap` and `border`, of a draw or of one of its textures.
SamplerState read_sampler_keys(const Field& table);

/// Changes only what `draw` has a key for. Of a `wrap` for each axis, the state takes the first.
void update_state(DrawState& state, const Field& draw);

}  // namespace plumbline::detail
