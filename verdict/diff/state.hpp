// Compares what two shaders say of render state and samplers.
#pragma once

#include <string>
#include <vector>

#include "verdict/diff/blame/suspects.hpp"

namespace plumbline::detail::diff {

struct StateDifference {
  std::string key;  ///< as in a scene file; a sampler's is "TEXTURE.filter" or "TEXTURE.wrap"
  std::string original;
  std::string port;
};

/// GLSL and plain HLSL leave state to their host, and so does an effect that sets none.
bool tells_state(const Side& side, const Side& other);

/// Empty unless both sides tell their state. Samplers count where both name a setting.
std::vector<StateDifference> state_differences(const Pair& pair, const Links& links);

/// The lines of the port that set this state; or else that of its pass, where one is missing.
std::vector<Suspect> state_suspects(const Side& port, const StateDifference& difference);

}  // namespace plumbline::detail::diff
