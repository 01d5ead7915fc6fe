#include "verdict/wrong_size.hpp"

#include <fmt/core.h>

namespace plumbline::detail {

std::optional<std::string> wrong_size(const Target& target, const Image& image) {
  if (image.width() == target.width && image.height() == target.height) return std::nullopt;
  std::string_view hint;
  if (image.width() == target.height && image.height() == target.width) {
    hint = "; its sides are swapped";
  } else if (image.width() * target.height == image.height() * target.width) {
    hint = "; it has the same shape, so a display's scaling may have been applied";
  }
  return fmt::format("wrong size: the image is {}x{}, and the scene is {}x{}{}", image.width(),
                     image.height(), target.width, target.height, hint);
}

}  // namespace plumbline::detail
