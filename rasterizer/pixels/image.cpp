#include <fmt/core.h>

#include <plumbline/error.hpp>
#include <plumbline/image.hpp>

#include "rasterizer/machine/huge_pages.hpp"

namespace plumbline {

Image::Image(int width, int height, Rgba8 fill) : width_(width), height_(height) {
  if (width < 1 || height < 1 || width > kMaxImageSide || height > kMaxImageSide) {
    throw Error(fmt::format("an image of {} x {} pixels: each side must be from 1 to {}", width,
                            height, kMaxImageSide));
  }
  const std::size_t count = static_cast<std::size_t>(width) * height;
  detail::reserve_in_huge_pages(pixels_, count);
  pixels_.assign(count, fill);
}

}  // namespace plumbline
