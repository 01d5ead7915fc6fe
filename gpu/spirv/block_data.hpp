#pragma once

#include "gpu/spirv/bind.hpp"

namespace plumbline::detail::ports {

/// What a uniform block or a buffer holds for one draw. Throws `Error` if that is more than
/// `most_bytes`, the limit of `device`.
Words block_data(const Scene& scene, const Draw& draw, const Binding& binding,
                 std::size_t most_bytes, std::string_view device);

}  // namespace plumbline::detail::ports
