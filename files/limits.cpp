#include "files/limits.hpp"

#include <fmt/core.h>

#include <plumbline/error.hpp>
#include <plumbline/image.hpp>

namespace plumbline::detail {

void check_image_size(std::size_t width, std::size_t height) {
  if (width == 0 || height == 0 || width > kMaxImageSide || height > kMaxImageSide) {
    throw Error(fmt::format("the image is {} x {} pixels, but the limit is 1 to {} a side", width,
                            height, kMaxImageSide));
  }
}

void check_mesh_size(double vertices, double triangles) {
  if (vertices > kMaxVertices) {
    throw Error(fmt::format("too many vertices: {:.0f}, and the limit for a scene is {}", vertices,
                            kMaxVertices));
  }
  if (triangles > kMaxTriangles) {
    throw Error(fmt::format("too many triangles: {:.0f}, and the limit for a scene is {}",
                            triangles, kMaxTriangles));
  }
}

}  // namespace plumbline::detail
