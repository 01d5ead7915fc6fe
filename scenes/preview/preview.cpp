#include "scenes/preview/preview.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <utility>

#include "rasterizer/machine/float_environment.hpp"
#include "scenes/preview/first_plan.hpp"
#include "scenes/preview/trial.hpp"

namespace plumbline::detail {
namespace {

/// A mesh that scores this is likely the right one.
constexpr double kRecognisable = 0.3;

/// What a black shape of nearly a fair size scores, where it is drawn only to find the mesh.
constexpr double kWellInView = 0.07 * kLeastShowing;

/// One of a plan's `Alternatives`.
struct PlanKnob {
  std::size_t* pick;
  std::size_t count;
  bool is_settled;  ///< its first value is more than a guess, and changes only if little shows
};

/// Those that change the shader's inputs least come first.
std::vector<PlanKnob> knobs_of(PreviewPlan& plan) {
  std::vector<PlanKnob> knobs;
  const auto add = [&](auto& alternatives, bool is_settled = false) {
    if (alternatives.all.size() > 1)
      knobs.push_back({&alternatives.pick, alternatives.all.size(), is_settled});
  };
  add(plan.distance);
  add(plan.layout);
  for (PlannedAttribute& attribute : plan.attributes) {
    const StandardAttribute standard = attribute.info.standard;
    if (covers_screen(*plan.layout) && standard == StandardAttribute::Uv) continue;
    add(attribute.feed, standard != StandardAttribute::None && standard != StandardAttribute::Uv1);
  }
  add(plan.time);
  for (PlannedKey& key : plan.draw_keys) add(key.value);
  for (PlannedKey& key : plan.textures) add(key.value);
  add(plan.magnification);
  for (PlannedKey& key : plan.params) {
    const std::string& first = key.value.all[0];
    add(key.value, first.empty() || first.starts_with('"'));  // the file's, or a built-in
  }
  return knobs;
}

class PreviewSearch {
 public:
  PreviewSearch(PreviewPlan plan, PreviewTrials& trials) : plan_(std::move(plan)), trials_(trials) {
    knobs_ = knobs_of(plan_);
    score_ = trials_.score(plan_);
  }

  PreviewPlan run() {
    try_layouts();
    climb(has_mesh() ? &plan_.layout.pick : nullptr);
    if (score_ < kLeastShowing) {
      jump();
      climb();
    }
    drop_needless_changes();
    return plan_;
  }

  double score() const { return score_; }

 private:
  bool is_over() const { return score_ >= kGoodShowing || trials_.is_spent(); }

  /// Another mesh could score more and still be wrong, as a flare wrapped round a ball would, or a
  /// faint image effect as a picture in the picture. But normals may be meant for a solid, and
  /// slivers may come of a mesh that was not meant to be collapsed.
  bool has_mesh() const {
    if (covers_screen(*plan_.layout)) return score_ > 0;
    const auto is_normal = [](const PlannedAttribute& attribute) {
      return attribute.info.standard == StandardAttribute::Normal;
    };
    const bool is_sure = *plan_.layout == Layout::Quad &&
                         std::none_of(plan_.attributes.begin(), plan_.attributes.end(), is_normal);
    return score_ >= (is_sure ? kLeastShowing : kRecognisable);
  }

  /// Keeps the change only if it is plainly better, since what came first was likelier.
  bool try_picks(const std::vector<std::pair<std::size_t*, std::size_t>>& picks) {
    constexpr double kWorthwhile = 1.25;
    std::vector<std::size_t> before;
    before.reserve(picks.size());
    for (const auto& [pick, value] : picks) before.push_back(std::exchange(*pick, value));
    const double score = trials_.score(plan_);
    if (score > std::max(score_, score_ * kWorthwhile)) {
      score_ = score;
      return true;
    }
    for (std::size_t i = 0; i < picks.size(); ++i) *picks[i].first = before[i];
    return false;
  }

  /// Each mesh gets every camera before the next is tried.
  void try_layouts() {
    bool has_climbed = false;
    for (std::size_t layout = 0; layout < plan_.layout.all.size(); ++layout) {
      const bool has_camera = !covers_screen(plan_.layout.all[layout]);
      for (std::size_t i = 0; i < (has_camera ? plan_.distance.all.size() : 1); ++i) {
        if (is_over()) return;
        try_picks({{&plan_.layout.pick, layout}, {&plan_.distance.pick, i}});
      }
      if (has_mesh()) return;
      // A mesh that is well in view and changes no pixel lacks only the right values.
      if (score_ < kLeastShowing && score_ > kWellInView && !has_climbed) {
        has_climbed = true;
        climb(&plan_.layout.pick);
      }
      if (has_mesh()) return;
    }
  }

  void climb(const std::size_t* fixed = nullptr) {
    for (bool is_better = true; is_better;) {
      is_better = false;
      for (const PlanKnob& knob : knobs_) {
        for (std::size_t i = 0; i < knob.count && knob.pick != fixed; ++i) {
          if (is_over()) return;
          if (knob.is_settled && score_ >= kRecognisable) break;
          is_better |= try_picks({{knob.pick, i}});
        }
      }
    }
  }

  /// For a shader that needs several things changed before it shows at all.
  void jump() {
    constexpr int kMostJumps = 60;
    std::minstd_rand random;
    for (int i = 0; i < kMostJumps && score_ < kLeastShowing && !is_over(); ++i) {
      std::vector<std::pair<std::size_t*, std::size_t>> picks;
      for (const PlanKnob& knob : knobs_) {
        if (random() % 2 == 0) picks.emplace_back(knob.pick, random() % knob.count);
      }
      try_picks(picks);
    }
  }

  void drop_needless_changes() {
    constexpr double kAsGood = 0.9;
    const auto is_as_good = [&](double share) {
      return score_ < kLeastShowing || trials_.score(plan_) >= share * score_;
    };
    for (const PlanKnob& knob : knobs_) {
      if (*knob.pick == 0) continue;
      const std::size_t pick = std::exchange(*knob.pick, 0);
      if (!is_as_good(kAsGood)) *knob.pick = pick;
    }
    if (score_ < kLeastShowing && plan_.layout.all.size() > 1 &&
        *plan_.layout == Layout::Collapsed) {
      plan_.layout.pick = 1;  // the likeliest mesh that has an area
    }
    std::string& cull = plan_.draw_keys.back().value.all[0];
    const std::string off = std::exchange(cull, "");
    if (!is_as_good(0.5)) cull = off;
  }

  PreviewPlan plan_;
  PreviewTrials& trials_;
  std::vector<PlanKnob> knobs_;
  double score_ = 0;
};

/// A name may suggest a built-in that does not fit the uniform's type.
void drop_unfit_bindings(PreviewPlan& plan, ShaderCache& shaders) {
  for (PlannedKey& key : plan.params) {
    const std::string& guess = *key.value;
    if (!guess.starts_with('"')) continue;
    language::ShaderRequest request = plan.request;
    request.uniforms.bindings[key.key] = guess.substr(1, guess.size() - 2);
    if (!shaders.can_load(request)) key.value.all.erase(key.value.all.begin());
  }
}

void require_fragment_stage(const language::ShaderRequest& request) {
  if (!request.fragment.empty()) return;
  throw Error(fmt::format(
      "{}: a picture needs a fragment stage too, and no file beside this one is named as its "
      "partner; "
      "write a scene for the pair with 'plumbline shaders VERTEX FRAGMENT --scene OUT.toml'",
      request.vertex.string()));
}

}  // namespace

std::string Preview::warning_of_guesses() const {
  std::vector<std::string> names;
  for (const PlannedKey& key : plan.params) {
    if (!(*key.value).empty()) names.push_back(key.key);
  }
  if (names.empty()) return "";
  return fmt::format(
      "values were guessed for {}; 'plumbline shaders FILE --scene OUT.toml' saves the scene, for "
      "you to change",
      fmt::join(names, ", "));
}

Preview choose_preview(const language::ShaderRequest& request, const Catalog& catalog,
                       ShaderCache& shaders) {
  const StandardFloats floats;
  const std::shared_ptr<const language::LoadedShader> shader = shaders.load(request);
  require_fragment_stage(request);
  const ShaderSurvey survey = survey_shader(*shader);
  const bool has_unlit =
      std::any_of(catalog.shaders().begin(), catalog.shaders().end(),
                  [](const Shader& known) { return known.info().name == "unlit"; });
  PreviewTrials trials(catalog, shaders, survey.draws_points || survey.reads_pixel_position);
  PreviewPlan plan = first_plan(request, *shader, survey, has_unlit);
  if (trials.score(plan) < 0) drop_unfit_bindings(plan, shaders);
  PreviewSearch search(std::move(plan), trials);
  plan = search.run();
  const bool reads_time = survey.reads_time || std::any_of(plan.params.begin(), plan.params.end(),
                                                           [](const PlannedKey& key) {
                                                             return *key.value == "\"time\"";
                                                           });
  if (!reads_time) plan.time = {{0}};
  return {std::move(plan), search.score() >= kLeastShowing, reads_time};
}

}  // namespace plumbline::detail
