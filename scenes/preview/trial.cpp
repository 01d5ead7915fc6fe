#include "scenes/preview/trial.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "scenes/scene_reader.hpp"

namespace plumbline::detail {
namespace {

// Counts, not seconds, so that every machine chooses the same scene.
constexpr std::size_t kMostTrials = 160;
/// An endless loop takes long to reach its limit.
constexpr int kMostFailedTrials = 12;
constexpr int kTrialShrink = 4;

int color_difference(const Rgba8& a, const Rgba8& b) {
  return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

}  // namespace

double showing_score(const Image& picture, const Image& before, Layout layout) {
  const bool may_cover_screen = covers_screen(layout);
  constexpr int kPlainDifference = 48;
  const double fair_share = is_of_points(layout) ? 0.02 : 0.07;
  constexpr double kManyColors = 4;
  double changed = 0;
  double at_edge = 0;
  std::map<int, double> colors;  // how many pixels have each
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) {
      const Rgba8& pixel = picture.at(x, y);
      const int difference = color_difference(pixel, before.at(x, y));
      if (difference == 0 && !may_cover_screen) continue;
      changed += std::min(1.0, static_cast<double>(difference) / kPlainDifference);
      ++colors[(pixel[0] / 16 * 16 + pixel[1] / 16) * 16 + pixel[2] / 16];
      if (x == 0 || y == 0 || x == picture.width() - 1 || y == picture.height() - 1) ++at_edge;
    }
  }
  if (changed == 0) return 0;
  const double share = changed / static_cast<double>(picture.pixels().size());
  const double size = std::sqrt(std::min(1.0, share / fair_share));
  double sum = 0;
  double sum_of_squares = 0;
  for (const auto& [color, count] : colors) {
    sum += count;
    sum_of_squares += count * count;
  }
  // Simpson's index: a thin rim of other colours counts for little.
  const double variety = std::min(1.0, (sum * sum / sum_of_squares - 1) / kManyColors);
  const double edge = may_cover_screen ? 0 : at_edge / (2 * (picture.width() + picture.height()));
  // One colour still has an outline, if it is whole. Black is most often an input that is missing.
  const bool is_black = colors.begin()->first == 0 && colors.begin()->second > 0.9 * sum;
  const double flat = may_cover_screen || is_black ? 0.1 : 0.45;
  return kLeastShowing +
         (1 - kLeastShowing) * size * (flat + (1 - flat) * variety) * (1 - 0.85 * std::sqrt(edge));
}

bool PreviewTrials::is_spent() const {
  return scores_.size() >= kMostTrials || failures_ >= kMostFailedTrials;
}

double PreviewTrials::score(const PreviewPlan& plan) {
  const std::string text = scene_text(plan, assets_.folder());
  const auto [known, is_new] = scores_.emplace(text, -1);
  if (!is_new) return known->second;
  try {
    const Patch no_settings;
    const Field root(documents_.emplace_back(parse_toml(text, "")), no_settings, "");
    known->second = score_of(read_scene(root, {catalog_, shaders_, assets_, nullptr}), plan);
  } catch (const Error&) {
    ++failures_;  // if all fail, drawing the first plan gives the message
  }
  return known->second;
}

double PreviewTrials::score_of(Scene scene, const PreviewPlan& plan) {
  if (!needs_full_size_) {
    scene.image.width /= kTrialShrink;
    scene.image.height /= kTrialShrink;
  }
  const auto is_own = [](const Draw& draw) { return !ShaderCode::of(draw.shader).plain; };
  Frame after;
  Image& before = backdrops_[{plan.camera_distance(), *plan.layout == Layout::FillsView}];
  if (before.pixels().empty()) {
    Scene backdrop = scene;
    std::erase_if(backdrop.draws, is_own);
    renderer_.render(backdrop, after);
    before = after.image;
  }
  renderer_.render(scene, after);
  const double score = showing_score(after.image, before, *plan.layout);
  if (score > 0) return score;

  // Whether the mesh is in view at all tells a search that the colour is what to mend.
  for (Draw& draw : scene.draws) {
    if (is_own(draw))
      draw.state = {.blend = {{BlendFactor::Zero, BlendFactor::Zero}},
                    .cull = Cull::Off,
                    .ztest = DepthTest::Always};
  }
  renderer_.render(scene, after);
  return 0.9 * kLeastShowing * showing_score(after.image, before, *plan.layout);
}

}  // namespace plumbline::detail
