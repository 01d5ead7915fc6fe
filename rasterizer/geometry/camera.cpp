#include "rasterizer/geometry/camera.hpp"

#include <cmath>

namespace plumbline::detail {
namespace {

double length_of(const Triple& v) { return std::sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]); }

Triple unit(const Triple& v) {
  const double length = length_of(v);
  return {v[0] / length, v[1] / length, v[2] / length};
}

Triple cross_product(const Triple& a, const Triple& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Triple view_direction(const Camera& camera) {
  Triple direction{};
  for (int i = 0; i < 3; ++i) direction[i] = double{camera.target[i]} - double{camera.position[i]};
  return unit(direction);
}

Triple given_up(const Camera& camera) { return {camera.up.x, camera.up.y, camera.up.z}; }

}  // namespace

CameraAxes camera_axes(const Camera& camera, Convention convention) {
  const Triple forward = view_direction(camera);
  if (convention == Convention::Unity) {
    const Triple right = unit(cross_product(given_up(camera), forward));
    return {right, cross_product(forward, right), forward};
  }
  const Triple right = unit(cross_product(forward, given_up(camera)));
  return {right, cross_product(right, forward), forward};
}

double sine_of_up_to_view(const Camera& camera) {
  return length_of(cross_product(unit(given_up(camera)), view_direction(camera)));
}

}  // namespace plumbline::detail
