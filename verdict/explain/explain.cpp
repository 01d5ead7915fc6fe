#include "verdict/explain/explain.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <map>

#include "rasterizer/validate.hpp"
#include "verdict/explain/trial.hpp"

namespace plumbline::detail::oracle {
namespace {

// These bound the time that an explanation takes.
constexpr int kMostWholeTests = 12;           // in each stage, and in each search
constexpr std::size_t kSearchCost = 200'000;  // in the units of `Trial::cost`
constexpr std::size_t kLeastSearchSteps = 48;
constexpr int kMostDoublings = 10;

using Explanations = std::vector<Verdict::Explanation>;

Verdict::Explanation explanation_of(const Scene& scene, const Mistake& mistake,
                                    const Scope& scope) {
  const std::string name(mistake.name);
  if (scope.extent == Extent::Frame) {
    const bool is_per_draw = mistake.least_extent != Extent::Frame;
    return {name, "", (is_per_draw ? "every draw: " : "") + mistake.description};
  }
  const std::string draw = draw_name(scene, scope.draw);
  const std::string part = scope.extent == Extent::Card
                               ? fmt::format(", triangles {} to {}", scope.first, scope.end - 1)
                               : "";
  return {name, draw, fmt::format("draw '{}'{}: {}", draw, part, mistake.description)};
}

/// Each kind of mistake once, in its first scope that fits.
Explanations try_usual_mistakes(const Scene& scene, Trial& trial) {
  struct Guess {
    const Mistake* mistake;
    const Scope* scope;
    bool may_fit = false;
  };
  const std::vector<Mistake> mistakes = usual_mistakes(scene);
  std::vector<Guess> guesses;
  for (const Mistake& mistake : mistakes) {
    for (const Scope& scope : trial.scopes()) {
      if (trial.applies(mistake, scope)) guesses.push_back({&mistake, &scope});
    }
  }
  // What a whole draw's state accounts for is likelier than something about one of its cards.
  std::stable_partition(guesses.begin(), guesses.end(),
                        [](const Guess& guess) { return guess.scope->extent != Extent::Card; });
  tbb::parallel_for(std::size_t{0}, guesses.size(), [&](std::size_t i) {
    guesses[i].may_fit = trial.may_fit(*guesses[i].mistake, *guesses[i].scope);
  });

  Explanations found;
  int whole_tests = 0;
  for (const Guess& guess : guesses) {
    const auto is_same = [&](const auto& other) { return other.mistake == guess.mistake->name; };
    if (!guess.may_fit || std::any_of(found.begin(), found.end(), is_same)) continue;
    if (!trial.may_fit(*guess.mistake, *guess.scope)) continue;  // it may have learnt more since
    if (trial.fits(*guess.mistake, *guess.scope)) {
      found.push_back(explanation_of(scene, *guess.mistake, *guess.scope));
    }
    if (++whole_tests == std::max(kMostWholeTests, trial.blind_tests())) break;
  }
  return found;
}

/// Branch and bound. The size of the mistake is itself an interval, so one test rules out a whole
/// stretch of sizes. The stretches nearest to the right value go first.
class SizeSearch {
 public:
  SizeSearch(Trial& trial, const GradedMistake& graded, const Scope& scope)
      : trial_(trial), graded_(graded), scope_(scope) {}

  std::optional<Mistake> run() {
    for (const double guess : graded_.guesses) {
      if (may_fit(near(guess)) && fits(guess)) return graded_.with(near(guess));
    }
    push({graded_.searched.low, graded_.right_value});
    push({graded_.right_value, graded_.searched.high});
    const std::size_t cost = trial_.cost(graded_.with(graded_.searched), scope_);
    std::size_t steps = std::max(kSearchCost / cost, kLeastSearchSteps);
    for (; steps > 0 && !stretches_.empty() && whole_tests_ < kMostWholeTests; --steps) {
      const Interval stretch = stretches_.extract(stretches_.begin()).mapped();
      if (!may_fit(stretch)) continue;
      if (2 * stretch.radius() > graded_.resolution) {
        push({stretch.low, stretch.centre()});
        push({stretch.centre(), stretch.high});
      } else if (const double value = middle_of_fit(stretch.centre()); fits(value)) {
        return graded_.with(near(value));
      } else if (value != stretch.centre()) {
        push(stretch);
      }
    }
    return std::nullopt;
  }

 private:
  Interval near(double value) const { return Interval::around(value, graded_.resolution / 2); }
  bool may_fit(const Interval& value) const { return trial_.may_fit(graded_.with(value), scope_); }

  bool fits(double value) {
    ++whole_tests_;
    return trial_.fits(graded_.with(near(value)), scope_);
  }

  void push(const Interval& stretch) {
    stretches_.emplace(std::abs(stretch.centre() - graded_.right_value) - stretch.radius(),
                       stretch);
  }

  /// `nearest` is the near end of the values that may fit.
  double middle_of_fit(double nearest) const {
    double length = 0;
    double next = std::copysign(2 * graded_.resolution, nearest - graded_.right_value);
    for (int i = 0; i < kMostDoublings && may_fit(near(nearest + next)); ++i) {
      length = std::exchange(next, 2 * next);
    }
    return nearest + length / 2;
  }

  Trial& trial_;
  const GradedMistake& graded_;
  const Scope& scope_;
  std::multimap<double, Interval> stretches_;  ///< by their distance from the right value
  int whole_tests_ = 0;
};

/// Each kind of mistake once. A whole draw or frame that is wrong is likelier than one card.
Explanations try_graded_mistakes(const Scene& scene, Trial& trial) {
  Explanations found;
  for (const bool in_cards : {false, true}) {
    for (const GradedMistake& graded : graded_mistakes(scene)) {
      const Mistake any_size = graded.with(graded.searched);
      const auto is_same = [&](const auto& other) { return other.mistake == any_size.name; };
      for (const Scope& scope : trial.scopes()) {
        if (std::any_of(found.begin(), found.end(), is_same)) break;
        if ((scope.extent == Extent::Card) != in_cards || !trial.applies(any_size, scope)) continue;
        if (const std::optional<Mistake> mistake = SizeSearch(trial, graded, scope).run()) {
          found.push_back(explanation_of(scene, *mistake, scope));
        }
      }
    }
  }
  return found;
}

}  // namespace

// A mistake of adjustable size can mimic others, so it is tried only if no fixed one fits.
Explanations explain(const Plan& plan, const Capture& capture, const RangeImages& range,
                     std::span<const glm::ivec2> failing) {
  Explanations found = picture_mistakes(capture, range);
  if (!found.empty()) return found;
  Trial trial(plan, capture, failing);
  found = try_usual_mistakes(*plan.scene, trial);
  if (found.empty()) found = try_graded_mistakes(*plan.scene, trial);
  return found.empty() ? last_resorts(capture, range) : found;
}

}  // namespace plumbline::detail::oracle
