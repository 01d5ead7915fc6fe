#include "verdict/range/fragment_range.hpp"

#include "rasterizer/shader/run_rules.hpp"
#include "verdict/interval/culprit.hpp"

namespace plumbline::detail::oracle {
namespace {

/// A fragment is run up to 2 to this power times.
constexpr int kMostFragmentForks = 3;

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

class FragmentShader::Host final : public StageHost {
 public:
  explicit Host(FragmentShader& shader) : shader_(shader) {}

  void run(const IntervalStep& step, Interval* registers) override { shader_.run(step, registers); }

 private:
  FragmentShader& shader_;
};

void FragmentShader::use(const BoundPass& pass, const Target& target) {
  pass_ = &pass;
  interpolator_.use(pass, target);
  const IntervalProgram& program = pass.fragment;
  registers_ = program.registers();
  if (!program.quad_steps().empty()) from_quad_.reserve_for(pass.code.fragment.nodes.size());
  neighbourhood_.reset();
  needs_only_slopes_ = std::ranges::all_of(program.quad_steps(), [&](const IntervalStep& step) {
    if (step.kind != IntervalStep::Kind::Lookup) return false;
    const BoundSite& site = program.tables().sites[step.operands[0]];
    const auto is_smooth = [&](Register value) {
      return program.is_input(value) &&
             !has_bit(pass.assembly.modes.centroid, static_cast<int>(value));
    };
    return site.site->kind == LookupSite::Kind::Implicit &&
           std::all_of(site.coordinates.begin(), site.coordinates.begin() + site.axes, is_smooth);
  });
  const Deviation& deviation = pass.pass.deviation;
  is_plain_ = !deviation.premultiplies && !deviation.swaps_output_red_blue &&
              deviation.gain.low == 1 && deviation.gain.high == 1 && !pass.lowers_fragments &&
              pass.pass.state.alpha_cutoff == 0 && program.outputs().size() == 4;
  outputs_[kDiscard] = {};
}

void FragmentShader::consult_quad() {
  has_consulted_quad_ = true;
  const IntervalProgram& program = pass_->fragment;
  for (const IntervalStep& step : program.quad_steps()) {
    if (step.needs_quad) from_quad_.clear(step);
  }
  if (!needs_only_slopes_) {
    if (!neighbourhood_) neighbourhood_ = std::make_unique<Neighbourhood>(*pass_, from_quad_);
    Host host(*this);
    return neighbourhood_->run(host, interpolator_, *triangle_, x_, y_);
  }
  for (const IntervalStep& step : program.quad_steps()) {
    const BoundSite& site = program.tables().sites[step.operands[0]];
    CoordinateSteps steps;
    for (int axis = 0; axis < site.axes; ++axis) {
      const InputSlope input =
          interpolator_.slope_of(*triangle_, site.coordinates[axis], registers_.data());
      steps[0][axis] = Interval::around(input.slope.x, input.error);
      steps[1][axis] = Interval::around(input.slope.y, input.error);
    }
    const TextureRange& texture = pass_->textures[site.site->texture];
    from_quad_.include(step, registers_.data(),
                       texture.level_of_detail(coordinates_of(site, registers_.data()), steps));
  }
}

inline void FragmentShader::run(const IntervalStep& step, Interval* registers) {
  if (step.needs_quad && !has_consulted_quad_) consult_quad();
  Interval* result = registers + step.target;
  const Interval* found = step.needs_quad ? from_quad_.find(step, registers) : nullptr;
  if (step.kind == IntervalStep::Kind::Derivative) {
    *result = found != nullptr ? *found : Interval::anything();
    return;
  }
  const BoundSite& site = pass_->fragment.tables().sites[step.operands[0]];
  Interval level;
  if (found != nullptr) {
    level = *found;
  } else if (!takes_level_from_quad(*site.site)) {
    level = pass_->level_from_arguments(site, registers);
  } else if (step.needs_quad) {
    level = Interval::anything();
  }
  pass_->look_up(site, registers, level, result);
  if (!pass_->lowers_fragments) return;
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
  const Interval& discards = outputs_[kDiscard];
  const double cutoff = pass_->pass.state.alpha_cutoff;
  const auto is_cut_off = [&](double alpha) { return std::clamp(alpha, 0.0, 1.0) < cutoff; };
  if (may_hold(discards) || is_cut_off(color[3].low)) result_.survives = Certainty::Maybe;
  if (!may_fail(discards) || is_cut_off(color[3].high)) result_.survives = Certainty::No;
}

void FragmentShader::count_lost(LostRanges& fragments) {
  Host host(*this);
  fragments.count_lost([&] { return find_culprit(pass_->fragment, registers_.data(), host); });
}

[[gnu::flatten]] void FragmentShader::shade(const TriangleRange& triangle, int x, int y,
                                            PassDoubts& doubts) {
  Interval* registers = registers_.data();
  triangle_ = &triangle;
  x_ = x;
  y_ = y;
  has_consulted_quad_ = false;
  interpolator_.interpolate(triangle, x, y, true, registers);

  const IntervalProgram& program = pass_->fragment;
  const auto output = [&](std::size_t i) -> const Interval& {
    return registers[program.outputs()[i]];
  };
  Host host(*this);
  if (program.run_all(registers, kMostFragmentForks, outputs_.data(), doubts.fragment, host)) {
    finish_outputs();
  } else if (is_plain_ && !(output(0).nan || output(1).nan || output(2).nan || output(3).nan)) {
    result_.color = clamped_levels(output(0), output(1), output(2), output(3));
    result_.survives = Certainty::Yes;
  } else {
    for (std::size_t i = 0; i < program.outputs().size(); ++i) outputs_[i] = output(i);
    finish_outputs();
  }
  if (!program.may_lose_range()) return;
  ++doubts.fragments.runs;
  const Channels width = result_.color.high - result_.color.low;
  const bool is_wide = std::max({width[0], width[1], width[2], width[3]}) > Verdict::kWideRange;
  if (result_.survives == Certainty::Maybe || (is_wide && result_.survives == Certainty::Yes)) {
    count_lost(doubts.fragments);
  }
}

}  // namespace plumbline::detail::oracle
