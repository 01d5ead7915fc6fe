#pragma once

#include "language/effect/values.hpp"

namespace plumbline::detail::language::effect {

/// Whether a pass's `Key[slot] = ...` is for a sampler.
bool is_sampler_setting(const Setting& setting);

/// From a sampler_state or a SamplerState block. A later setting overrides an earlier one.
SamplerDeclaration sampler_declaration(std::span<const Setting> settings, Values& values);

}  // namespace plumbline::detail::language::effect
