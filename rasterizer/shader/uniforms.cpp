#include "rasterizer/shader/uniforms.hpp"

#include <algorithm>
#include <array>

#include "rasterizer/geometry/assembly.hpp"
#include "rasterizer/geometry/camera.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/pixels/texture.hpp"
#include "rasterizer/shader/bindings.hpp"
#include "rasterizer/shader/elementary.hpp"

namespace plumbline::detail {
namespace {

using Matrix = std::array<std::array<double, 4>, 4>;  // [row][column]

constexpr Matrix kIdentity{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix result{};
  for (int row = 0; row < 4; ++row) {
    for (int i = 0; i < 4; ++i) {
      for (int column = 0; column < 4; ++column) result[row][column] += a[row][i] * b[i][column];
    }
  }
  return result;
}

Matrix rotation_about(int axis, double degrees) {
  Matrix result = kIdentity;
  if (degrees == 0) return result;
  const int from = (axis + 1) % 3;
  const int to = (axis + 2) % 3;
  result[from][from] = result[to][to] = elementary::cos_turns(degrees / 360);
  result[to][from] = elementary::sin_turns(degrees / 360);
  result[from][to] = -result[to][from];
  return result;
}

/// Sets the last column so that the matrix takes `point` to the origin.
void centre_on(const glm::vec3& point, Matrix& matrix) {
  for (int row = 0; row < 3; ++row) {
    for (int i = 0; i < 3; ++i) matrix[row][3] -= matrix[row][i] * point[i];
  }
}

struct Placement {
  Matrix to_world = kIdentity;
  Matrix to_object = kIdentity;
};

Placement placement_of(const Draw& draw) {
  const Matrix rotation =
      draw.rotation == glm::vec3(0)
          ? kIdentity
          : product(product(rotation_about(1, draw.rotation.y), rotation_about(0, draw.rotation.x)),
                    rotation_about(2, draw.rotation.z));
  Placement placement;
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) {
      placement.to_world[row][column] = rotation[row][column] * draw.scale[column];
      placement.to_object[row][column] = rotation[column][row] / draw.scale[row];
    }
    placement.to_world[row][3] = draw.position[row];
  }
  centre_on(draw.position, placement.to_object);
  return placement;
}

Matrix view_matrix(const Camera& camera, const CameraAxes& axes) {
  Matrix view = kIdentity;
  for (int i = 0; i < 3; ++i) {
    view[0][i] = axes.right[i];
    view[1][i] = axes.up[i];
    view[2][i] = -axes.forward[i];
  }
  centre_on(camera.position, view);
  return view;
}

Matrix projection_to_unit_depth(const Camera& camera, const Target& target) {
  const double aspect = static_cast<double>(target.width) / target.height;
  const double near = camera.near;
  const double far = camera.far;
  if (camera.ortho_height) {
    const double k = 2.0 / *camera.ortho_height;
    const double z = 1 / (near - far);
    return {{{k / aspect, 0, 0, 0}, {0, k, 0, 0}, {0, 0, z, near * z}, {0, 0, 0, 1}}};
  }
  const double half_angle = camera.fov / 720.0;
  const double k = elementary::cos_turns(half_angle) / elementary::sin_turns(half_angle);
  const double z = far / (near - far);
  return {{{k / aspect, 0, 0, 0}, {0, k, 0, 0}, {0, 0, z, near * z}, {0, 0, -1, 0}}};
}

Matrix projection_matrix(const Scene& scene) {
  Matrix projection = projection_to_unit_depth(scene.camera, scene.image);
  for (int i = 0; i < 4 && scene.convention == Convention::OpenGl; ++i) {
    projection[2][i] = 2 * projection[2][i] - projection[3][i];
  }
  return projection;
}

/// By Gauss-Jordan elimination, with the largest pivot of each column.
Matrix inverse_of(Matrix matrix) {
  Matrix result = kIdentity;
  for (int column = 0; column < 4; ++column) {
    int pivot = column;
    for (int row = column + 1; row < 4; ++row) {
      if (std::fabs(matrix[row][column]) > std::fabs(matrix[pivot][column])) pivot = row;
    }
    std::swap(matrix[column], matrix[pivot]);
    std::swap(result[column], result[pivot]);
    const double divisor = matrix[column][column];
    for (int i = 0; i < 4; ++i) {
      matrix[column][i] /= divisor;
      result[column][i] /= divisor;
    }
    for (int row = 0; row < 4; ++row) {
      const double factor = row == column ? 0 : matrix[row][column];
      for (int i = 0; i < 4; ++i) {
        matrix[row][i] -= factor * matrix[column][i];
        result[row][i] -= factor * result[column][i];
      }
    }
  }
  return result;
}

void put_matrix(const Matrix& matrix, float* slots) {
  for (const auto& row : matrix) {
    for (const double number : row) *slots++ = static_cast<float>(number);
  }
}

void put_texture_sizes(const Scene& scene, const Draw& draw, std::vector<float>& values) {
  for (std::size_t i = 0; i < ShaderCode::of(draw.shader).textures.size(); ++i) {
    const std::array<int, 4> size = texture_size(scene, bind_texture(draw, i));
    std::copy(size.begin(), size.end(), &values[slot::kTextureSizes + 4 * i]);
  }
}

}  // namespace

SceneUniforms::SceneUniforms(const Scene& scene)
    : scene_(scene), projection_(projection_matrix(scene)) {
  const CameraAxes axes = camera_axes(scene.camera, scene.convention);
  view_ = view_matrix(scene.camera, axes);
  put_matrix(view_, &shared_[slot::kView]);
  put_matrix(projection_, &shared_[slot::kProjection]);
  put_matrix(product(projection_, view_), &shared_[slot::kWorldToClip]);
  for (int i = 0; i < 3; ++i) {
    shared_[slot::kEye + i] = scene.camera.position[i];
    shared_[slot::kCameraUp + i] = static_cast<float>(axes.up[i]);
    shared_[slot::kCameraForward + i] = static_cast<float>(axes.forward[i]);
  }
  shared_[slot::kTime] = scene.time;
}

void SceneUniforms::write(const Draw& draw, std::vector<float>& values) const {
  const Scene& scene = scene_;
  const ShaderCode& code = ShaderCode::of(draw.shader);
  const std::vector<ParameterInfo>& parameters = code.parameters;
  values.assign(shared_.begin(), shared_.end());
  values.resize(code.parameter_slots.back());
  const auto put = [&](int first, const Matrix& matrix) { put_matrix(matrix, &values[first]); };

  const Placement placement = placement_of(draw);
  const Matrix object_to_view = product(view_, placement.to_world);
  put(slot::kObjectToWorld, placement.to_world);
  put(slot::kWorldToObject, placement.to_object);
  put(slot::kObjectToView, object_to_view);
  put(slot::kObjectToClip, product(projection_, object_to_view));

  if (code.reads_extra_uniforms) {
    const Matrix view_to_world = inverse_of(view_);
    const Matrix clip_to_view = inverse_of(projection_);
    const Matrix view_to_object = product(placement.to_object, view_to_world);
    put(slot::kViewToWorld, view_to_world);
    put(slot::kClipToView, clip_to_view);
    put(slot::kViewToObject, view_to_object);
    put(slot::kClipToWorld, product(view_to_world, clip_to_view));
    put(slot::kClipToObject, product(view_to_object, clip_to_view));
    values[slot::kPictureSize] = static_cast<float>(scene.image.width);
    values[slot::kPictureSize + 1] = static_cast<float>(scene.image.height);
    values[slot::kNear] = scene.camera.near;
    values[slot::kFar] = scene.camera.far;
    values[slot::kOrthoHeight] = scene.camera.ortho_height.value_or(0);
    values[slot::kVRunsUp] = v_runs_up(scene.convention) ? 1 : 0;
    values[slot::kNearClipZ] = scene.convention == Convention::OpenGl ? -1 : 0;
    put_texture_sizes(scene, draw, values);
  }

  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const auto given = draw.params.find(parameters[i].name);
    const std::vector<float>& value =
        given == draw.params.end() ? parameters[i].default_value : given->second;
    const int first = code.parameter_slots[i];
    if (parameters[i].element_size == 0) {
      std::copy(value.begin(), value.end(), &values[first]);
      continue;
    }
    const std::size_t elements = value.size() / parameters[i].element_size;
    values[first] = static_cast<float>(values.size());
    values[first + 1] = static_cast<float>(elements);
    values.insert(values.end(), value.begin(), value.end());
  }
}

std::vector<float> uniform_values(const Scene& scene, const Draw& draw) {
  const StandardFloats standard_floats;
  std::vector<float> values;
  SceneUniforms(scene).write(draw, values);
  return values;
}

}  // namespace plumbline::detail
