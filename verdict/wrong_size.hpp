#pragma once

#include <optional>
#include <plumbline/scene.hpp>
#include <string>

namespace plumbline::detail {

/// Says so, if the image's size is not the target's.
std::optional<std::string> wrong_size(const Target& target, const Image& image);

}  // namespace plumbline::detail
