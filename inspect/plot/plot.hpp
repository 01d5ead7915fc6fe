// Steps as curves over one key of a scene.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <plumbline/scene.hpp>
#include <string>
#include <vector>

#include "files/json.hpp"

namespace plumbline::detail {

struct PlotRequest {
  std::string draw;
  int vertex = 0;
  std::optional<int> instance;  ///< for a vertex, 0 unless set; for a pixel, any
  /// If set, the steps are the fragment stage's, for the draw's last fragment at this pixel.
  std::optional<std::array<int, 2>> pixel;
  std::vector<std::string> steps;
  std::string key;
  double from = 0;
  double to = 1;
  int points = 401;
  bool with_half = false;
  bool enters_library = false;
};

struct Curve {
  std::string name;
  bool in_half = false;
  /// One for each of `Plot::positions`. None where the step did not run.
  std::vector<std::optional<float>> values;
};

/// A branch that goes one way at `positions[index - 1]` and the other at `positions[index]`.
struct BranchFlip {
  std::size_t index;
  std::string formula;
};

struct Plot {
  std::string title;
  std::string subject;  ///< "draw halo (shadowgun-halo), vertex 0"
  std::string key;
  std::array<double, 2> range{};
  std::vector<float> positions;     ///< the key's values
  std::vector<std::size_t> breaks;  ///< the positions that follow one that was left out
  std::vector<Curve> curves;
  std::vector<BranchFlip> flips;
  std::vector<std::string> warnings;
};

/// Makes the scene with one more "KEY=VALUE", or throws `Error`.
using SceneWithSetting = std::function<Scene(const std::string& setting)>;

/// Leaves out, with a warning, the values for which the scene is not valid. Throws `Error` if that
/// is all of them, or if there is no such draw, vertex, pixel or step.
Plot sample_plot(const SceneWithSetting& scene_with, const PlotRequest& request);

std::string plot_svg(const Plot& plot);
std::string plot_csv(const Plot& plot);
Json plot_json(const Plot& plot);

}  // namespace plumbline::detail
