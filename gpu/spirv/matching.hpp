// What the parts of the linker share: how names are compared, and how a port is refused.
#pragma once

#include <string>
#include <string_view>

#include "gpu/spirv/reflect.hpp"

namespace plumbline::detail::ports {

/// Names the line on which `word` first stands, if that is in the port's own text.
[[noreturn]] void refuse(const CompiledStage& stage, std::string_view word, std::string_view cause);

void require_floats(const CompiledStage& stage, const std::string& name, const ValueType& type,
                    int floats);

/// Whether `declared` is `wanted`, but for letter case, underscores, a struct before it and a
/// prefix, as in "v_uv".
bool stands_for(std::string_view declared, std::string_view wanted, bool allow_prefix = true);

/// "TEXCOORD" is short for "TEXCOORD0".
bool same_semantic(std::string_view a, std::string_view b);

void set_location(Module& module, const Connector& connector, Word location);

}  // namespace plumbline::detail::ports
