// The painter's way for passes with stencil, alpha to coverage, a depth offset or a written depth.
#include "rasterizer/plain/output_merger.hpp"
#include "verdict/range/target/painter_sample.hpp"

namespace plumbline::detail::oracle {

void Painter::merge_with_stencil(const TriangleRange& triangle, const Hit& hit,
                                 FragmentRange fragment, Sample& sample, PassDoubts& doubts) const {
  const Stencil& stencil = pass_->pass.state.stencil;
  const Certainty depth = depth_test(hit, sample);
  const bool surely_arrives = hit.covers == Certainty::Yes && fragment.survives == Certainty::Yes;
  StencilSet after = surely_arrives ? StencilSet::none() : sample.stencil;
  bool may_pass = false;
  for (const bool is_front : {true, false}) {
    if (!(is_front ? triangle.may_face_front : triangle.may_face_back)) continue;
    const StencilFace& face = is_front ? stencil.front : stencil.back;
    sample.stencil.for_each([&](std::uint8_t stored) {
      const auto apply = [&](StencilOp op) { after.include(stencil_after(stencil, op, stored)); };
      if (!passes_stencil_test(stencil, face.test, stored)) {
        fragment.survives = Certainty::Maybe;
        return apply(face.fail);
      }
      may_pass = true;
      if (depth != Certainty::No) apply(face.pass);
      if (depth != Certainty::Yes) apply(face.zfail);
    });
  }
  if (may_pass) merge(hit, fragment, sample, doubts);
  sample.stencil = after;
}

void Painter::settle_depth(const TriangleRange& triangle, Hit& hit) const {
  Interval depth = {hit.nearest, hit.farthest};
  if (pass_->code.fragment.depth) {
    depth = shader_.depth().nan ? Interval{0, 1} : overlap(shader_.depth(), {0, 1});
    hit.surface = 0;
  } else if (offset_ != DepthOffset{}) {
    depth = depth + triangle.offset();
    depth = hull(depth, overlap(depth, {0, 1}));
  } else {
    return;
  }
  // Both ends of the buffer's range are exact in any format.
  if (!depth.is_point() || (depth.low != 0 && depth.low != 1)) {
    depth = depth.widened(2 * pass_->precision.depth_step);
  }
  hit.nearest = static_cast<float>(std::max(depth.low, -1.0));
  hit.farthest = static_cast<float>(std::min(depth.high, 2.0));
}

// Which samples a GPU keeps is its own affair, but how many is the alpha's share, rounded either
// way.
void Painter::bound_by_coverage(std::size_t pixel, const std::array<ColorRange, 4>& without,
                                const std::array<ColorRange, 4>& with) {
  const ColorRange& color = shader_.result().color;
  const float least = std::floor(color.low[3] * 4 / kFullLevel);
  const float most = std::ceil(color.high[3] * 4 / kFullLevel);
  ColorRange bound = ColorRange::nothing();
  for (unsigned mask = 0; mask < 16; ++mask) {
    const auto kept = static_cast<float>(std::popcount(mask));
    if (kept < least || kept > most) continue;
    std::array<ColorRange, 4> samples = without;
    for (int i = 0; i < 4; ++i) {
      if ((mask >> i & 1) != 0) samples[i] = with[i];
    }
    bound.include(store_.resolve(samples));
  }
  coverage_bounds_.resize(states_.size());
  coverage_bounds_[pixel] = bound;
  states_[pixel] = PixelState::BoundByCoverage;
}

void Painter::paint_generally(const TriangleRange& triangle, int x, int y, std::size_t pixel,
                              PassDoubts& doubts) {
  Sample* const samples = &samples_[pixel * samples_per_pixel_];
  std::array<Hit, 4> hits;
  bool is_hit = false;
  for (std::size_t i = 0; i < samples_per_pixel_; ++i) {
    hits[i] = find_hit(triangle, x + positions_[i].x, y + positions_[i].y, samples[i]);
    is_hit = is_hit || hits[i].covers != Certainty::No;
  }
  if (!is_hit) return;
  shader_.shade(triangle, x, y, doubts);
  const FragmentRange& shaded = shader_.result();
  FragmentRange fragment = shaded;
  const bool thins = pass_->assembly.alpha_to_coverage && shaded.color.low[3] < kFullLevel;
  if (thins) fragment.survives = std::min(shaded.survives, Certainty::Maybe);
  if (fragment.survives == Certainty::No || (thins && shaded.color.high[3] == 0)) return;
  states_[pixel] = PixelState::Drawn;

  std::array<ColorRange, 4> without{};
  std::array<ColorRange, 4> with{};
  for (std::size_t i = 0; i < samples_per_pixel_; ++i) {
    Sample& sample = samples[i];
    Hit& hit = hits[i];
    if (thins) with[i] = without[i] = both_sides(sample);
    if (hit.covers == Certainty::No) continue;
    ++doubts.samples;
    settle_depth(triangle, hit);
    if (hit.edge != nullptr) fork_at(*hit.edge, sample);
    ColorRange if_kept = ColorRange::nothing();
    const auto reach = [&](Sample& side, bool is_reached) {
      Sample kept = side;
      PassDoubts ignored;
      if (is_reached && thins) merge_with_stencil(triangle, hit, shaded, kept, ignored);
      if (is_reached) merge_with_stencil(triangle, hit, fragment, side, doubts);
      if_kept.include(kept.color);
    };
    reach(sample, hit.edge == nullptr || !hit.edge->side);
    if (sample.fork != kNoFork)
      reach(forks_[sample.fork].other, hit.edge == nullptr || hit.edge->side);
    with[i] = store_.written_out(if_kept);
  }
  if (thins && samples_per_pixel_ == 4) bound_by_coverage(pixel, without, with);
}

}  // namespace plumbline::detail::oracle
