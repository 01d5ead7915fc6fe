#pragma once

#include <array>
#include <plumbline/scene.hpp>

namespace plumbline::detail {

/// Vectors in double, whose products and sums are written out: glm promises no order.
using Triple = std::array<double, 3>;

/// The camera's orthonormal axes in the world.
struct CameraAxes {
  Triple right;
  Triple up;
  Triple forward;
};

CameraAxes camera_axes(const Camera& camera, Convention convention);

/// The sine of the angle between `up` and the view direction; NaN if either has no length.
double sine_of_up_to_view(const Camera& camera);

}  // namespace plumbline::detail
