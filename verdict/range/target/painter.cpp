#include "verdict/range/target/painter.hpp"

#include "verdict/range/target/painter_sample.hpp"

namespace plumbline::detail::oracle {

inline void Painter::Sample::include(const Sample& other) {
  color.include(other.color);
  include_depth(other.nearest, other.farthest, other.surface, other.offset);
  stencil.include(other.stencil);
}

Painter::Painter(const Plan& plan, std::size_t pixel_count)
    : target_(plan.target),
      samples_per_pixel_(plan.target.samples),
      // A port may get Direct3D 9's centres by moving its viewport half a pixel.
      border_(plan.target.pixel_center == PixelCenter::D3d9 ? 0.5 : 0),
      is_depth_per_sample_(plan.target.samples == 1 || plan.precision->is_depth_per_sample),
      mirrors_depth_samples_(plan.mirrors_depth_samples),
      store_({}, plan.target.color_space, *plan.precision),
      states_(pixel_count) {
  const Viewport viewport(*plan.scene);
  for (std::size_t i = 0; i < samples_per_pixel_; ++i) {
    positions_[i] = glm::dvec2(viewport.samples[i].x, viewport.samples[i].y) / double{kSubpixels};
  }
  const glm::vec4& clear = plan.target.clear;
  const ColorRange color =
      ColorRange::point(clamp_levels(Channels{clear.r, clear.g, clear.b, clear.a} * kFullLevel));
  samples_.assign(pixel_count * samples_per_pixel_,
                  {store_.blend(color, ColorRange::point(splat(0)))});
}

void Painter::fork_at(const EdgeRange& edge, Sample& sample) {
  if (sample.fork == kNoFork) {
    sample.fork = static_cast<std::int32_t>(forks_.size());
    forks_.push_back({sample, edge.key});
  } else if (Fork& fork = forks_[sample.fork]; fork.edge != edge.key) {
    sample.include(fork.other);
    fork = {sample, edge.key};
  }
}

void Painter::use(const BoundPass& pass) {
  pass_ = &pass;
  shader_.use(pass, target_);
  offset_ = pass.assembly.depth_offset;
  is_plain_ = offset_ == DepthOffset{} && pass.pass.state.stencil == Stencil{} &&
              !pass.assembly.alpha_to_coverage && !pass.code.fragment.depth;
}

// Flattened, as are `shade` and `look_up`: their parts are too short to be worth a call each.
[[gnu::flatten]] void Painter::paint(const TriangleRange& triangle, int x, int y, std::size_t pixel,
                                     PassDoubts& doubts) {
  if (pass_ != triangle.pass) use(*triangle.pass);
  if (!is_plain_) return paint_generally(triangle, x, y, pixel, doubts);
  bool is_shaded = false;
  for (std::size_t i = 0; i < samples_per_pixel_; ++i) {
    Sample& sample = samples_[pixel * samples_per_pixel_ + i];
    const Hit hit = find_hit(triangle, x + positions_[i].x, y + positions_[i].y, sample);
    if (hit.covers == Certainty::No) continue;
    ++doubts.samples;
    if (depth_test(hit, sample) == Certainty::No &&
        (sample.fork == kNoFork || depth_test(hit, forks_[sample.fork].other) == Certainty::No)) {
      continue;
    }
    if (!is_shaded) shader_.shade(triangle, x, y, doubts);
    const FragmentRange& fragment = shader_.result();
    is_shaded = true;
    if (fragment.survives == Certainty::No) return;
    states_[pixel] = PixelState::Drawn;

    if (hit.edge != nullptr) fork_at(*hit.edge, sample);
    if (hit.edge == nullptr || !hit.edge->side) merge(hit, fragment, sample, doubts);
    if (hit.edge != nullptr ? hit.edge->side : sample.fork != kNoFork) {
      merge(hit, fragment, forks_[sample.fork].other, doubts);
    }
  }
}

ColorRange Painter::both_sides(const Sample& sample) const {
  ColorRange color = sample.color;
  if (sample.fork != kNoFork) color.include(forks_[sample.fork].other.color);
  return store_.written_out(color);
}

ColorRange Painter::range(std::size_t pixel) const {
  const Sample* first = &samples_[pixel * samples_per_pixel_];
  if (samples_per_pixel_ == 1) return both_sides(*first);
  const ColorRange resolved = store_.resolve(
      {both_sides(first[0]), both_sides(first[1]), both_sides(first[2]), both_sides(first[3])});
  return states_[pixel] == PixelState::BoundByCoverage ? resolved.within(coverage_bounds_[pixel])
                                                       : resolved;
}

Interval Painter::depth(std::size_t pixel) const {
  Interval range = Interval::nothing();
  const auto include = [&](const Sample& one) { range = hull(range, {one.nearest, one.farthest}); };
  for (const Sample& sample :
       std::span(samples_).subspan(pixel * samples_per_pixel_, samples_per_pixel_)) {
    include(sample);
    if (sample.fork != kNoFork) include(forks_[sample.fork].other);
  }
  return overlap(range, {0, 1});
}

}  // namespace plumbline::detail::oracle
