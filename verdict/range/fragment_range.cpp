#include "verdict/range/fragment_range.hpp"

namespace plumbline::detail::oracle {
namespace {

/// A fragment is run up to 2 to this power times.
constexpr int kMostFragmentForks = 3;

double steepness_of(const glm::dvec2& slope) { return std::abs(slope.x) + std::abs(slope.y); }

bool is_lookup(const IntervalStep& step) { return step.kind == IntervalStep::Kind::Lookup; }

Interval one_minus(const Interval& value) { return {1 - value.high, 1 - value.low, value.nan}; }

ColorRange clamped_levels(const Interval& r, const Interval& g, const Interval& b,
                          const Interval& a) {
  const auto levels = [&](double Interval::*end) {
    using Doubles = double __attribute__((vector_size(32)));
    return clamp_levels(
        __builtin_convertvector((Doubles{r.*end, g.*end, b.*end, a.*end}), Channels) * kFullLevel);
  };
  return {levels(&Interval::low), levels(&Interval::high)};
}

}  // namespace

void FragmentShader::use(const BoundPass& pass, int samples) {
  pass_ = &pass;
  samples_ = samples;
  registers_ = pass.fragment.registers();
  details_.assign(pass.code.fragment.nodes.size(), {});
  const auto is_direct = [&](const IntervalStep& step) {
    return !is_lookup(step) ||
           (pass.fragment.is_input(step.operands[0]) && pass.fragment.is_input(step.operands[1]));
  };
  const std::span<const IntervalStep> steps = pass.fragment.steps();
  reads_varyings_directly_ = std::all_of(steps.begin(), steps.end(), is_direct);
  const Deviation& deviation = pass.pass.deviation;
  is_plain_ = !deviation.premultiplies && !deviation.swaps_output_red_blue &&
              deviation.gain.low == 1 && deviation.gain.high == 1 &&
              pass.precision.lowp_error == 0 && pass.pass.state.alpha_cutoff == 0 &&
              !pass.code.fragment.discard;
  outputs_.back() = {};
}

// Fills in the caller's `place`: copying a structure just after writing it stalls the processor.
inline bool FragmentShader::locate(const TriangleRange& triangle, int x, int y,
                                   Place& place) const {
  std::array<double, 3> e{};  // weights over w, times the area
  glm::dvec2 slope(0.0);
#pragma GCC unroll 3
  for (int i = 0; i < 3; ++i) {
    const ScreenPlane& plane = triangle.edges[i].plane;
    e[i] = plane.at(x + 0.5, y + 0.5);
    slope += glm::dvec2(plane.a, plane.b);
  }
  const double sum = e[0] + e[1] + e[2];
  if (triangle.inverse_area == 0 || !(sum > 0)) return false;

  double reach = triangle.reach;
  if (triangle.is_cut || samples_ > 1) {
    // The centre may lie outside the triangle, where the corners' errors have more leverage.
    if (triangle.stretch >= 1) return false;
    reach = 0;
    for (int i = 0; i < 3; ++i) reach += std::abs(e[i]) * triangle.slack[i];
    reach *= triangle.inverse_area / (1 - triangle.stretch);
  }
  const double scale = 1 / sum;
  const double fall = steepness_of(slope) * scale;  // of 1 / w, relatively, in one pixel
  if (!(fall * reach < 1)) return false;

  place.b1 = e[1] * scale;
  place.b2 = e[2] * scale;
  const auto slope_of = [&](const EdgeRange& edge, double weight) {
    return (glm::dvec2(edge.plane.a, edge.plane.b) - weight * slope) * scale;
  };
  place.slope1 = slope_of(triangle.edges[1], place.b1);
  place.slope2 = slope_of(triangle.edges[2], place.b2);
  place.reach = reach / (1 - fall * reach);
  place.spread = (std::abs(e[0]) + std::abs(e[1]) + std::abs(e[2])) * scale +
                 2 * place.reach * (steepness_of(place.slope1) + steepness_of(place.slope2));
  place.noise = triangle.noise * scale + 4 * kUlp * place.spread;
  place.bend = fall * (1 + reach);
  return true;
}

inline void FragmentShader::interpolate(const TriangleRange& triangle, const Place& place,
                                        Interval* inputs) const {
  const int count = pass_->code.varying_count;
  for (int i = 0; i < count; ++i) {
    const VaryingRange& varying = triangle.varyings[i];
    if (place.is_bounded && varying.error < kEndless) {
      const glm::dvec2 slope = varying.rise1 * place.slope1 + varying.rise2 * place.slope2;
      inputs[i] =
          Interval::around(varying.base + varying.rise1 * place.b1 + varying.rise2 * place.b2,
                           steepness_of(slope) * place.reach + varying.error * place.spread +
                               varying.magnitude * place.noise);
    } else if (varying.error < kEndless && varying.rise1 == 0 && varying.rise2 == 0) {
      inputs[i] = Interval::around(varying.base, varying.error + 4 * kUlp * varying.magnitude);
    } else {
      inputs[i] = Interval::anything();
    }
  }
  if (pass_->precision.lowp_error == 0) return;
  for (int i = 0; i < count; ++i) inputs[i] = pass_->as_varying(i, inputs[i]);
}

// These ranges hold for the step between any two neighbours in any quad that holds the pixel, so
// it does not matter where a driver starts its quads, nor which of their pixels it compares.
void FragmentShader::find_levels_from_slopes(const TriangleRange& triangle, const Place& place) {
  const bool is_bounded = place.is_bounded && place.bend < 1 && triangle.stretch < 1;
  const double change = 1 / ((1 - place.bend) * (1 - place.bend) * (1 - triangle.stretch)) - 1;
  const auto steps_of = [&](Register input) -> std::array<Interval, 2> {
    const VaryingRange& varying = triangle.varyings[input];
    if (!is_bounded || varying.error == kEndless)
      return {Interval::anything(), Interval::anything()};
    const glm::dvec2 slope = varying.rise1 * place.slope1 + varying.rise2 * place.slope2;
    const Interval& value = registers_[input];
    const double storage =
        pass_->as_varying(static_cast<int>(input), value).radius() - value.radius();
    if (!(storage < kEndless)) return {Interval::anything(), Interval::anything()};
    const double error =
        steepness_of(slope) * change + 2 * std::max(storage, 0.0) +
        pass_->precision.fragment.rounding * 2 * steepness_of(slope) +
        2 * (1 + change) *
            (varying.magnitude * place.noise +
             varying.error * (steepness_of(place.slope1) + steepness_of(place.slope2)));
    return {Interval::around(slope.x, error), Interval::around(slope.y, error)};
  };
  for (const IntervalStep& step : pass_->fragment.steps()) {
    if (!is_lookup(step)) continue;
    const std::array<Interval, 2> u = steps_of(step.operands[0]);
    const std::array<Interval, 2> v = steps_of(step.operands[1]);
    details_[step.node] = pass_->texture.level_of_detail({u[0], v[0], u[1], v[1]});
  }
}

// Runs the 3 x 3 pixels around this one in step, as far as the last lookup.
void FragmentShader::find_levels_from_neighbours(const TriangleRange& triangle, int x, int y) {
  const std::size_t size = registers_.size();
  neighbours_.resize(9 * size);
  for (int i = 0; i < 9; ++i) {
    Interval* registers = &neighbours_[i * size];
    std::copy(registers_.begin(), registers_.end(), registers);
    place_.is_bounded = locate(triangle, x + i % 3 - 1, y + i / 3 - 1, place_);
    interpolate(triangle, place_, registers);
  }
  const auto step_of = [&](Register value, bool is_down) {
    Interval result = {kEndless, -kEndless};
    for (int i = 0; i < 9; ++i) {
      if ((is_down ? i / 3 : i % 3) == 2) continue;
      const Interval& from = neighbours_[i * size + value];
      const Interval& to = neighbours_[(i + (is_down ? 3 : 1)) * size + value];
      if (from.nan || to.nan || !from.is_bounded() || !to.is_bounded()) return Interval::anything();
      result = hull(result, {to.low - from.high, to.high - from.low});
    }
    return result;
  };

  const std::span<const IntervalStep> steps = pass_->fragment.steps();
  auto lookups_left = std::count_if(steps.begin(), steps.end(), is_lookup);
  Paths unsplit(0);
  RunDoubts ignored;
  for (auto step = steps.begin(); lookups_left > 0; ++step) {
    if (is_lookup(*step)) {
      const auto [u, v, unused] = step->operands;
      details_[step->node] = pass_->texture.level_of_detail(
          {step_of(u, false), step_of(v, false), step_of(u, true), step_of(v, true)});
      if (--lookups_left == 0) return;
    }
    for (int i = 0; i < 9; ++i) {
      if (is_lookup(*step)) {
        look_up(*step, &neighbours_[i * size]);
      } else {
        pass_->fragment.run(*step, &neighbours_[i * size], unsplit, ignored);
      }
    }
  }
}

inline void FragmentShader::look_up(const IntervalStep& step, Interval* registers) const {
  const Deviation& deviation = pass_->pass.deviation;
  const Interval& u = registers[step.operands[0]];
  const Interval& v = registers[step.operands[1]];
  const ColorRange texel =
      pass_->texture.look_up(deviation.flips_u ? one_minus(u) : u,
                             deviation.flips_v ? one_minus(v) : v, details_[step.node]);
  Interval* result = registers + step.target;
  // The filter's own rounding.
  constexpr double kLow = (1 - 4 * kUlp) / kFullLevel;
  constexpr double kHigh = (1 + 4 * kUlp) / kFullLevel;
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) result[i] = {texel.low[i] * kLow, texel.high[i] * kHigh};
  if (deviation.swaps_texel_red_blue) std::swap(result[0], result[2]);
  if (pass_->precision.lowp_error == 0) return;
  for (int i = 0; i < 4; ++i) result[i] = pass_->as_lowp(result[i]);
}

void FragmentShader::deviate(std::span<Interval, 4> color) const {
  const Deviation& deviation = pass_->pass.deviation;
  for (int i = 0; i < 4; ++i) {
    if (i < 3 && deviation.premultiplies) color[i] = exact_product(color[i], color[3]);
    if (i < 3 || deviation.gain_scales_alpha) color[i] = exact_product(color[i], deviation.gain);
  }
  if (deviation.swaps_output_red_blue) std::swap(color[0], color[2]);
}

void FragmentShader::finish_outputs() {
  const std::span<Interval, 4> color = std::span(outputs_).first<4>();
  deviate(color);
  for (Interval& channel : color) {
    channel = pass_->as_lowp(channel);
    if (!channel.nan) continue;
    channel = {0, pass_->precision.fragment.defines_nan ? std::max(channel.high, 0.0) : 1};
  }
  result_ = {clamped_levels(color[0], color[1], color[2], color[3]), Certainty::Yes};
  const Interval& discards = outputs_.back();
  const double cutoff = pass_->pass.state.alpha_cutoff;
  const auto is_cut_off = [&](double alpha) { return std::clamp(alpha, 0.0, 1.0) < cutoff; };
  if (discards.high != 0 || is_cut_off(color[3].low)) result_.survives = Certainty::Maybe;
  if (discards.low != 0 || is_cut_off(color[3].high)) result_.survives = Certainty::No;
}

[[gnu::flatten]] void FragmentShader::shade(const TriangleRange& triangle, int x, int y,
                                            RunDoubts& doubts) {
  Interval* registers = registers_.data();
  place_.is_bounded = locate(triangle, x, y, place_);
  interpolate(triangle, place_, registers);
  if (pass_->texture.has_levels()) {
    if (reads_varyings_directly_) {
      find_levels_from_slopes(triangle, place_);
    } else {
      find_levels_from_neighbours(triangle, x, y);
    }
  }

  const IntervalProgram& program = pass_->fragment;
  if (program.run_all(registers, kMostFragmentForks, outputs_.data(), doubts,
                      [&](const IntervalStep& step) { look_up(step, registers); })) {
    return finish_outputs();
  }
  const auto output = [&](std::size_t i) -> const Interval& {
    return registers[program.outputs()[i]];
  };
  if (is_plain_ && !(output(0).nan || output(1).nan || output(2).nan || output(3).nan)) {
    result_.color = clamped_levels(output(0), output(1), output(2), output(3));
    result_.survives = Certainty::Yes;
    return;
  }
  for (std::size_t i = 0; i < program.outputs().size(); ++i) outputs_[i] = output(i);
  finish_outputs();
}

}  // namespace plumbline::detail::oracle
