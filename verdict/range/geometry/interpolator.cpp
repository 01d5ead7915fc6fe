#include "verdict/range/geometry/interpolator.hpp"

namespace plumbline::detail::oracle {
namespace {

/// How far a sample lies from its pixel's centre, along either axis, at the most.
constexpr double kFarthestSample = 0.375;

/// The slope on the screen of a varying over w.
glm::dvec2 screen_slope(const TriangleRange& triangle, const VaryingRange& varying) {
  const std::array<double, 3> corners = varying.at_corners();
  glm::dvec2 slope(0.0);
  for (int i = 0; i < 3; ++i) {
    slope += corners[i] * glm::dvec2(triangle.edges[i].plane.a, triangle.edges[i].plane.b);
  }
  return slope * triangle.inverse_area;
}

bool covers_every_sample(const TriangleRange& triangle, int x, int y) {
  // Clipping makes edges of its own.
  return !triangle.is_cut && std::ranges::all_of(triangle.edges, [&](const EdgeRange& edge) {
    return edge.plane.at(x + 0.5, y + 0.5) > edge.margin + kFarthestSample * edge.plane.steepness();
  });
}

}  // namespace

void Interpolator::use(const BoundPass& pass, const Target& target) {
  pass_ = &pass;
  samples_ = target.samples;
  height_ = target.height;
  const VaryingModes& modes = pass.assembly.modes;
  is_all_smooth_ = (modes.flat | modes.no_perspective | modes.centroid) == 0 &&
                   !pass.assembly.points && !pass.fragment.reads_builtins();
}

inline bool Interpolator::is_flat(Register input) const {
  return pass_->assembly.points || has_bit(pass_->assembly.modes.flat, static_cast<int>(input));
}

Interval Interpolator::linear_on_screen(const TriangleRange& triangle,
                                        const VaryingRange& varying) const {
  if (!place_.is_bounded || varying.error == kEndless) return Interval::anything();
  const double value =
      (varying.base + varying.rise1 * place_.b1 + varying.rise2 * place_.b2) * place_.inverse_w;
  const double error = (varying.error + std::abs(value) * triangle.w_error) * place_.spread +
                       varying.magnitude * place_.noise;
  return Interval::around(value, steepness_of(screen_slope(triangle, varying)) * place_.reach +
                                     error * place_.inverse_w);
}

// Where only some samples are covered, it is taken anywhere in both the pixel and the triangle.
Interval Interpolator::at_centroid(const TriangleRange& triangle, Register input, bool is_own,
                                   const Interval& at_centre) const {
  const VaryingRange& varying = triangle.varyings[input];
  if (at_centre.nan || !place_.is_bounded) return Interval::anything();
  if (has_bit(pass_->assembly.modes.no_perspective, static_cast<int>(input))) {
    return at_centre.widened(steepness_of(screen_slope(triangle, varying)) / 2 +
                             at_centre.radius());
  }
  const double steepness =
      steepness_of(varying.rise1 * place_.slope1 + varying.rise2 * place_.slope2);
  const Interval in_pixel =
      place_.bend < 1 ? at_centre.widened((steepness / 2 + at_centre.radius()) / (1 - place_.bend))
                      : Interval{-kEndless, kEndless};
  if (!is_own) return in_pixel;
  const auto [least, most] = std::ranges::minmax(varying.at_corners());
  return overlap(in_pixel, Interval{least, most}.widened(2 * at_centre.radius()));
}

void Interpolator::interpolate_rarer(const TriangleRange& triangle, int x, int y, bool is_own,
                                     Interval* inputs) const {
  const VaryingModes& modes = pass_->assembly.modes;
  const bool is_off_centre =
      modes.centroid != 0 && samples_ > 1 && !covers_every_sample(triangle, x, y);
  for (int i = 0; i < pass_->code.varying_count; ++i) {
    const VaryingRange& varying = triangle.varyings[i];
    if (is_flat(i)) {
      inputs[i] = varying.error < kEndless ? Interval::around(varying.base, varying.error)
                                           : Interval::anything();
      continue;
    }
    if (has_bit(modes.no_perspective, i)) {
      const bool is_spoilt = triangle.is_cut_twice && !pass_->precision.clips_linear_varyings;
      inputs[i] = is_spoilt ? Interval::anything() : linear_on_screen(triangle, varying);
    }
    if (is_off_centre && has_bit(modes.centroid, i)) {
      inputs[i] = at_centroid(triangle, i, is_own, inputs[i]);
    }
  }
  if (pass_->fragment.reads_builtins()) set_builtins(triangle, x, y, inputs);
}

Interval Interpolator::depth_at(const TriangleRange& triangle, double x, double y) const {
  if (triangle.inverse_area == 0) return {0, 1};
  std::array<double, 3> distances{};
  for (int i = 0; i < 3; ++i) distances[i] = triangle.edges[i].plane.at(x, y);
  Interval depth = triangle.plane_depth(distances);
  if (samples_ > 1) {
    const double reach = pass_->precision.is_depth_per_sample ? 0 : kFarthestSample;
    depth = depth.widened(reach * triangle.depth_slopes.steepness() + triangle.depth_tilt);
  }
  // GPUs differ in whether it is offset and clamped yet.
  if (pass_->assembly.depth_offset != DepthOffset{}) depth = hull(depth, depth + triangle.offset());
  return hull(depth, overlap(depth, {0, 1}));
}

void Interpolator::set_builtins(const TriangleRange& triangle, int x, int y,
                                Interval* inputs) const {
  const IntervalProgram& program = pass_->fragment;
  const auto set = [&](FragmentValue value, auto&& range) {
    if (program.reads(value)) inputs[program.register_of(value)] = range();
  };
  const auto on_sprite = [&](int axis) {
    if (!pass_->assembly.points) return Interval{0, 1};
    const VaryingRange& place = triangle.varyings[pass_->code.varying_count + axis];
    if (samples_ == 1 || !place_.is_bounded) return smooth(place);
    const glm::dvec2 slope = place.rise1 * place_.slope1 + place.rise2 * place_.slope2;
    return smooth(place).widened(pass_->precision.sprite_shift * steepness_of(slope) /
                                 (1 - std::min(triangle.stretch, 0.5)));
  };
  const double row = pass_->v_runs_up ? height_ - 0.5 - y : y + 0.5;
  set(FragmentValue::PixelX, [&] { return Interval::point(x + 0.5); });
  set(FragmentValue::PixelY, [&] { return Interval::point(row); });
  set(FragmentValue::Depth, [&] { return depth_at(triangle, x + 0.5, y + 0.5); });
  set(FragmentValue::InverseW,
      [&] { return linear_on_screen(triangle, {.base = 1, .magnitude = 1}); });
  set(FragmentValue::FrontFacing, [&] {
    return Interval{triangle.may_face_back ? 0.0 : 1.0, triangle.may_face_front ? 1.0 : 0.0};
  });
  set(FragmentValue::PointU, [&] { return on_sprite(0); });
  set(FragmentValue::PointV, [&] { return on_sprite(1); });
}

// These ranges hold for the step between any two neighbours in any quad that holds the pixel, so
// it does not matter where a driver starts its quads, nor which of their pixels it compares.
InputSlope Interpolator::slope_of(const TriangleRange& triangle, Register input,
                                  const Interval* inputs) const {
  const IntervalProgram& program = pass_->fragment;
  const VaryingModes& modes = pass_->assembly.modes;
  const bool is_varying = program.is_input(input);
  if (is_varying ? is_flat(input) : input == program.register_of(FragmentValue::FrontFacing)) {
    return {{0, 0}, 0, 0};
  }
  const Register first_on_sprite = program.register_of(FragmentValue::PointU);
  if (!is_varying && (input < first_on_sprite || !pass_->assembly.points)) return {};
  const int number =
      static_cast<int>(is_varying ? input : pass_->code.varying_count + input - first_on_sprite);
  const VaryingRange& varying = triangle.varyings[number];
  const Place& place = place_;
  if (!place.is_bounded || !(place.bend < 1 && triangle.stretch < 1) || varying.error == kEndless ||
      (is_varying && samples_ > 1 && has_bit(modes.centroid, number))) {
    return {};
  }
  const Interval& value = inputs[input];
  const double storage =
      is_varying ? pass_->as_varying(number, value).radius() - value.radius() : 0;
  if (!(storage < kEndless)) return {};

  const double change = 1 / ((1 - place.bend) * (1 - place.bend) * (1 - triangle.stretch)) - 1;
  glm::dvec2 slope = varying.rise1 * place.slope1 + varying.rise2 * place.slope2;
  double noise = varying.magnitude * place.noise +
                 varying.error * (steepness_of(place.slope1) + steepness_of(place.slope2));
  if (is_varying && has_bit(modes.no_perspective, number)) {
    slope = screen_slope(triangle, varying);
    const double corner_error = varying.error + value.magnitude() * triangle.w_error;
    noise = varying.magnitude * place.noise * place.inverse_w;
    for (const EdgeRange& edge : triangle.edges) {
      noise += corner_error * edge.plane.steepness() * triangle.inverse_area;
    }
  }
  const double steepness = steepness_of(slope);
  const double rounding = pass_->lowers_fragments ? pass_->precision.fragment.rounding : kUlp;
  const double error = steepness * change + 2 * std::max(storage, 0.0) + rounding * 2 * steepness +
                       2 * (1 + change) * noise;
  // The middles hold the curve of the perspective, which leaves what snapping does to it.
  const double snapping =
      (1 + change) * triangle.stretch / (1 - triangle.stretch) + 2 * change * place.reach;
  return {slope, error, error + steepness * (snapping - change)};
}

}  // namespace plumbline::detail::oracle
