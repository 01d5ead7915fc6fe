#pragma once

#include <cstddef>
#include <plumbline/image.hpp>
#include <string>

namespace plumbline::detail {

/// An image file for a browser, opaque as on a screen. It is an exact PNG if that takes no more
/// than `most_bytes`, and otherwise a JPEG, halved until it fits.
std::string picture_file(Image picture, std::size_t most_bytes);

}  // namespace plumbline::detail
