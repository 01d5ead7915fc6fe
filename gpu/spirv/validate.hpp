// Drivers and the optimiser may crash on a module that is not valid, so neither may see one.
#pragma once

#include <spirv-tools/libspirv.hpp>
#include <string>
#include <string_view>

#include "gpu/spirv/module.hpp"

namespace plumbline::detail::ports {

/// `Hlsl` allows what only inlining makes legal.
enum class SpirvRules { Vulkan, Hlsl };

/// Throws `Error`, which starts with `name`.
void require_valid(std::string_view name, const Words& words,
                   SpirvRules rules = SpirvRules::Vulkan);

spvtools::MessageConsumer keep_first_message(std::string& kept);

/// "Float16"
std::string capability_name(Word capability);

}  // namespace plumbline::detail::ports
