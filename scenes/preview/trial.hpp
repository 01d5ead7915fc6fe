#pragma once

#include <deque>
#include <plumbline/render.hpp>

#include "scenes/draw/draw_reader.hpp"
#include "scenes/preview/plan.hpp"

namespace plumbline::detail {

/// From 0 to 1: how well `picture` shows a shader, where `before` is the same scene without it.
/// Best is a fair share of the picture, with many colours, and whole unless it is to cover the
/// screen.
double showing_score(const Image& picture, const Image& before, Layout layout);

/// A plan at or above this needs no better one.
inline constexpr double kGoodShowing = 0.6;
/// Below this, no pixel changes: the score then tells how near a plan is to that.
inline constexpr double kLeastShowing = 0.01;

/// Draws one shader's plans small, and scores them.
class PreviewTrials {
 public:
  PreviewTrials(const Catalog& catalog, ShaderCache& shaders, bool needs_full_size)
      : catalog_(catalog), shaders_(shaders), needs_full_size_(needs_full_size) {}

  /// Negative for a plan that cannot be drawn.
  double score(const PreviewPlan& plan);
  /// Whether as many have been drawn as a person would wait for.
  bool is_spent() const;

 private:
  double score_of(Scene scene, const PreviewPlan& plan);

  const Catalog& catalog_;
  ShaderCache& shaders_;
  bool needs_full_size_;
  Assets assets_{"."};
  std::deque<toml::table> documents_;  ///< `assets_` knows their meshes by address
  std::map<std::string, double> scores_;
  /// By all of a plan that moves the camera: its distance, and whether it is level.
  std::map<std::pair<float, bool>, Image> backdrops_;
  int failures_ = 0;
  Renderer renderer_;
};

}  // namespace plumbline::detail
