#include "verdict/range/painter.hpp"

namespace plumbline::detail::oracle {

namespace {

/// Moves the depth at the sample (x, y) to any of the four in its pixel. `first` and `second`
/// are two of them; the others lie opposite.
Interval at_any_sample(const Interval& depth, const TriangleRange& triangle, double x, double y,
                       const glm::dvec2& first, const glm::dvec2& second) {
  constexpr double kSampleSpan = 0.75;
  const ScreenPlane& slopes = triangle.depth_slopes;
  const double to_centre = slopes.at(std::floor(x) + 0.5 - x, std::floor(y) + 0.5 - y);
  const double spread = std::max(std::abs(slopes.at(first.x - 0.5, first.y - 0.5)),
                                 std::abs(slopes.at(second.x - 0.5, second.y - 0.5)));
  return Interval{depth.low + to_centre, depth.high + to_centre}.widened(
      spread + kSampleSpan * triangle.depth_tilt);
}

}  // namespace

inline void Painter::Sample::include_depth(float from, float to, std::uint32_t of_surface,
                                           const DepthOffset& by) {
  nearest = std::min(nearest, from);
  farthest = std::max(farthest, to);
  if (surface != of_surface || offset != by) surface = 0;
}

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

Painter::Hit Painter::find_hit(const TriangleRange& triangle, double x, double y,
                               const Sample& sample) const {
  Hit hit;
  std::array<double, 3> distances{};
  int near_edges = 0;
#pragma GCC unroll 3
  for (int i = 0; i < 3; ++i) {
    const EdgeRange& edge = triangle.edges[i];
    distances[i] = edge.plane.at(x, y);
    if (distances[i] > edge.margin) continue;
    if (distances[i] < -edge.margin) return {};
    ++near_edges;
    const bool is_followed = sample.fork != kNoFork && forks_[sample.fork].edge == edge.key;
    if (hit.edge == nullptr || is_followed) hit.edge = &edge;
  }
  if (near_edges > 0 && (x < triangle.least.x || x > triangle.most.x || y < triangle.least.y ||
                         y > triangle.most.y)) {
    return {};
  }
  if (!triangle.is_solid) hit.edge = nullptr;
  bool is_sure = triangle.is_solid && near_edges <= 1 && x > border_ && y > border_;

  Interval depth = triangle.depth(distances);
  if (triangle.is_depth_cut) {
    if (depth.high < 0 || depth.low > 1) return {};
    is_sure = is_sure && depth.low > 0 && depth.high < 1;
  }
  if (!is_depth_per_sample_)
    depth = at_any_sample(depth, triangle, x, y, positions_[0], positions_[1]);
  hit.surface = triangle.surface;
  hit.covers = is_sure ? Certainty::Yes : Certainty::Maybe;
  hit.nearest = static_cast<float>(depth.low);
  hit.farthest = static_cast<float>(depth.high);
  return hit;
}

Certainty Painter::depth_test(const Hit& hit, const Sample& sample) const {
  // `DepthTest`'s values are sets of these three.
  constexpr unsigned kLess = 1;
  constexpr unsigned kEqual = 2;
  constexpr unsigned kGreater = 4;
  static_assert(static_cast<unsigned>(DepthTest::NotEqual) == (kLess | kGreater) &&
                static_cast<unsigned>(DepthTest::GEqual) == (kEqual | kGreater));
  unsigned possible = kEqual;
  const bool is_same = sample.surface != 0 && sample.surface == hit.surface;
  if (!is_same || sample.offset != offset_) {
    possible = (hit.nearest < sample.farthest ? kLess : 0) |
               (hit.farthest > sample.nearest ? kGreater : 0) |
               (hit.nearest <= sample.farthest && hit.farthest >= sample.nearest ? kEqual : 0);
    // On one surface, the lesser offset is never the farther.
    const DepthOffset& stored = sample.offset;
    if (is_same && offset_.factor <= stored.factor && offset_.units <= stored.units) {
      possible &= ~kGreater;
    }
    if (is_same && offset_.factor >= stored.factor && offset_.units >= stored.units) {
      possible &= ~kLess;
    }
  }
  const unsigned passing = possible & static_cast<unsigned>(pass_->pass.state.ztest);
  return passing == 0 ? Certainty::No : passing == possible ? Certainty::Yes : Certainty::Maybe;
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

void Painter::merge(const Hit& hit, const FragmentRange& fragment, Sample& sample,
                    PassDoubts& doubts) const {
  const Certainty passes = depth_test(hit, sample);
  if (passes == Certainty::No) return;
  if (passes == Certainty::Maybe && hit.covers == Certainty::Yes) ++doubts.depth_ties;
  const ColorRange color = pass_->blend.blend(fragment.color, sample.color);
  const bool writes_depth = pass_->pass.state.zwrite;
  if (passes == Certainty::Yes && hit.covers == Certainty::Yes &&
      fragment.survives == Certainty::Yes) {
    sample.color = color;
    if (!writes_depth) return;
    sample.nearest = hit.nearest;
    sample.farthest = hit.farthest;
    sample.surface = hit.surface;
    sample.offset = offset_;
  } else {
    sample.color.include(color);
    if (writes_depth) sample.include_depth(hit.nearest, hit.farthest, hit.surface, offset_);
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
