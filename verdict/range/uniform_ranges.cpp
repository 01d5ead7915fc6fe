#include "verdict/range/uniform_ranges.hpp"

#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::oracle {
namespace {

/// The error of a sum of three or four products: a rounding to nearest for each product and sum.
constexpr double kDotError = 2 * kUlp;

double summed_magnitudes(const glm::vec3& v) {
  return double{std::abs(v.x)} + std::abs(v.y) + std::abs(v.z);
}

class UniformWidener {
 public:
  explicit UniformWidener(std::span<const float> values) {
    ranges_.reserve(values.size());
    for (const float value : values) ranges_.push_back(Interval::point(value));
  }

  // Entries that no rounding touches stay exact, so that a camera straight above an object gives
  // the same zeros, and the same NaN, on every GPU.
  void widen_placement(const Draw& draw) {
    for (int row = 0; row < 3; ++row) {
      const double inverse_scale = 1 / std::abs(double{draw.scale[row]});
      double inverse_mass = 0;
      for (int column = 0; column < 3; ++column) {
        const bool is_turned = turns(draw.rotation, row) && turns(draw.rotation, column);
        if (is_turned) {
          widen(slot::kObjectToWorld, row, column, kDotError * std::abs(draw.scale[column]));
        }
        if (is_turned || (row == column && inverse_scale != 1)) {
          widen(slot::kWorldToObject, row, column, kDotError * inverse_scale);
          inverse_mass += inverse_scale * std::abs(draw.position[column]);
        }
      }
      widen(slot::kWorldToObject, row, 3, 2 * kDotError * inverse_mass);
    }
  }

  void widen_camera(const Camera& camera) {
    for (int row = 0; row < 3; ++row) {
      for (int column = 0; column < 3; ++column) widen_axis(slot::kView + 4 * row + column);
      widen(slot::kView, row, 3, 2 * kDotError * summed_magnitudes(camera.position));
      widen_axis(slot::kCameraUp + row);
      widen_axis(slot::kCameraForward + row);
      for (int column = 0; column < 4; ++column) {
        widen(slot::kProjection, row, column,
              kDotError * at(slot::kProjection, row, column).magnitude());
      }
    }
  }

  // An engine may transpose the view's rotation, or invert the whole matrix.
  void widen_inverses(const Camera& camera) {
    constexpr double kInverseError = 4 * kDotError;
    for (int row = 0; row < 4; ++row) {
      for (int column = 0; column < 4; ++column) {
        widen(slot::kClipToView, row, column,
              kInverseError * at(slot::kClipToView, row, column).magnitude());
        if (row == 3) continue;
        widen(slot::kViewToWorld, row, column,
              kInverseError * (column == 3 ? summed_magnitudes(camera.position) : 1));
      }
    }
    widen_product(slot::kViewToObject, slot::kWorldToObject, slot::kViewToWorld);
    widen_product(slot::kClipToWorld, slot::kViewToWorld, slot::kClipToView);
    widen_product(slot::kClipToObject, slot::kViewToObject, slot::kClipToView);
  }

  void widen_product(int product, int left, int right) {
    for (int row = 0; row < 4; ++row) {
      for (int column = 0; column < 4; ++column) {
        double error = 0;
        for (int i = 0; i < 4; ++i) {
          const Interval term = exact_product(at(left, row, i), at(right, i, column));
          error += term.radius() + kDotError * term.magnitude();
        }
        // An affine matrix's last row is exact.
        if (row < 3 || !is_affine(left) || !is_affine(right)) widen(product, row, column, error);
      }
    }
  }

  std::vector<Interval> take() { return std::move(ranges_); }

 private:
  /// Whether the rotation moves this axis.
  static bool turns(const glm::vec3& rotation, int axis) {
    return rotation[(axis + 1) % 3] != 0 || rotation[(axis + 2) % 3] != 0;
  }

  Interval& at(int matrix, int row, int column) { return ranges_[matrix + 4 * row + column]; }

  bool is_affine(int matrix) { return at(matrix, 3, 3).is_point() && at(matrix, 3, 3).low == 1; }

  void widen(int matrix, int row, int column, double error) {
    Interval& entry = at(matrix, row, column);
    entry = std::isfinite(error) ? entry.widened(error) : Interval::anything();
  }

  void widen_axis(int index) {
    if (!ranges_[index].is_zero()) ranges_[index] = ranges_[index].widened(kDotError);
  }

  std::vector<Interval> ranges_;
};

}  // namespace

UniformRanges uniform_ranges(const Scene& scene, const Draw& draw) {
  std::vector<float> values = uniform_values(scene, draw);
  const bool reads_inverses = ShaderCode::of(draw.shader).reads_extra_uniforms;
  const std::size_t inexact = reads_inverses ? slot::kPictureSize : slot::kViewToWorld;
  UniformWidener widener({values.data(), inexact});
  widener.widen_placement(draw);
  widener.widen_camera(scene.camera);
  widener.widen_product(slot::kObjectToView, slot::kView, slot::kObjectToWorld);
  widener.widen_product(slot::kWorldToClip, slot::kProjection, slot::kView);
  widener.widen_product(slot::kObjectToClip, slot::kProjection, slot::kObjectToView);
  if (reads_inverses) widener.widen_inverses(scene.camera);
  return {widener.take(), std::move(values)};
}

}  // namespace plumbline::detail::oracle
