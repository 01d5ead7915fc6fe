#include "verdict/diff/search/shrink.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "verdict/diff/search/search.hpp"

namespace plumbline::detail::diff {
namespace {

/// Position, rotation and scale.
constexpr int kTransformNumbers = 9;

Sample with_usual(const Space& space, Sample sample, int first, int count) {
  for (int i = first; i < first + count; ++i) sample[i] = space.variables()[i].usual;
  return sample;
}

Space with_object_unmoved(const Space& space) {
  Space unmoved = space;
  for (const Quantity& quantity : space.quantities()) {
    if (quantity.role >= Role::Position && quantity.role <= Role::Scale) unmoved.pin(quantity);
  }
  return unmoved;
}

/// A narrow branch may be reached in other ways, which putting numbers back does not find.
std::optional<Sample> witness_within(const Harness& harness, const Space& narrower) {
  constexpr double kEffort = 0.15;
  Harness own(harness.pair(), harness.links(), narrower);
  own.accepts_chaos = harness.accepts_chaos;
  return search(own, 1, kEffort).witness;
}

std::string phrase_for(const Space& space, const Quantity& quantity) {
  switch (quantity.role) {
    case Role::Time:
      return fmt::format("when time is not {:g}", space.variables()[at::kTime].usual);
    case Role::Position: return "when the object is moved";
    case Role::Rotation: return "when the object is turned";
    case Role::Scale: return "when the object is scaled";
    case Role::Ortho: return "for an orthographic camera";
    case Role::Up: return "when the camera is rolled";
    case Role::Aim: return "when the camera looks past the object";
    case Role::Eye: return "from some of the camera's positions";
    case Role::Attribute:
      return fmt::format("for some values of the attribute {}", quantity.attribute.name);
    case Role::Parameter: break;
    default: return "";
  }
  std::vector<float> usual;
  usual.reserve(quantity.count);
  for (int i = 0; i < quantity.count; ++i)
    usual.push_back(static_cast<float>(space.variables()[quantity.first + i].usual));
  if (usual.size() > 4) return fmt::format("for some values of {}", quantity.name);
  return fmt::format(fmt::runtime(usual.size() == 1 ? "when {} is not {}" : "when {} is not ({})"),
                     quantity.name, fmt::join(usual, ", "));
}

}  // namespace

Sample simplified(const Space& space, Sample sample,
                  const std::function<bool(const Sample&)>& holds) {
  constexpr int kMostNumbers = 24;
  const auto accepts = [&](const Sample& next) {
    if (next != sample && !holds(next)) return false;
    sample = next;
    return true;
  };
  for (int round = 0; round < 2; ++round) {
    for (const Quantity& quantity : space.quantities())
      accepts(with_usual(space, sample, quantity.first, quantity.count));
  }
  for (const Quantity& quantity : space.quantities()) {
    // A long array is rounded all at once.
    const int run = quantity.count > kMostNumbers ? quantity.count : 1;
    for (int first = quantity.first; first < quantity.first + quantity.count; first += run) {
      if (accepts(with_usual(space, sample, first, run))) continue;
      for (const double step :
           {quantity.role == Role::Rotation ? 90 : 100.0, 10.0, 1.0, 0.5, 0.1, 0.01, 1e-3, 1e-4}) {
        Sample next = sample;
        bool is_near = true;
        for (int i = first; i < first + run; ++i) {
          const double rounded = std::round(sample[i] / step) * step + 0.0;
          next[i] = space.fitted(i, rounded);
          is_near = is_near && next[i] == static_cast<float>(rounded);
        }
        if (is_near && accepts(next)) break;
      }
    }
  }
  return sample;
}

Sample shrunk(Harness& harness, const std::vector<Sample>& witnesses) {
  constexpr double kLargeEnough = 0.03;
  Sample best = witnesses[0];
  double gap = 0;
  for (const Sample& witness : witnesses) {
    const double own = std::min(harness.judge(witness).gap, 2 * kLargeEnough);
    if (own > gap) std::tie(best, gap) = std::pair(witness, own);
  }
  const auto is_large = [&](const Sample& sample) {
    const Judgement judgement = harness.judge(sample);
    return judgement.differs() && judgement.gap >= gap / 2;
  };
  const Space& space = harness.space();
  best = simplified(space, best, is_large);
  if (best == with_usual(space, best, at::kPosition, kTransformNumbers)) return best;
  const std::optional<Sample> other = witness_within(harness, with_object_unmoved(space));
  return other && is_large(*other) ? simplified(space, *other, is_large) : best;
}

std::vector<std::string> conditions_of(Harness& harness, const std::vector<Sample>& witnesses) {
  const Space& space = harness.space();
  const auto is_cured_by = [&](const std::function<void(Sample&)>& change) {
    return std::ranges::none_of(witnesses, [&](Sample sample) {
      change(sample);
      return harness.judge(sample).differs();
    });
  };
  const auto scale_by = [](const std::function<double(const Sample&, int)>& value) {
    return [value](Sample& sample) {
      for (int i = 2; i >= 0; --i) sample[at::kScale + i] = value(sample, at::kScale + i);
    };
  };
  std::vector<std::string> conditions;
  for (const Quantity& quantity : space.quantities()) {
    std::string phrase = phrase_for(space, quantity);
    if (phrase.empty() || !is_cured_by([&](Sample& sample) {
          sample = with_usual(space, sample, quantity.first, quantity.count);
        }))
      continue;
    Space without = space;
    without.pin(quantity);
    if (witness_within(harness, without)) continue;
    if (quantity.role == Role::Time) {
      if (is_cured_by([](Sample& sample) {
            sample[at::kTime] = std::clamp(sample[at::kTime], -20.0, 20.0);
          }))
        phrase = "for large times";
      if (is_cured_by([](Sample& sample) { sample[at::kTime] = std::abs(sample[at::kTime]); }))
        phrase = "for negative time";
    } else if (quantity.role == Role::Scale) {
      if (is_cured_by(
              scale_by([](const Sample& sample, int) { return std::abs(sample[at::kScale]); })))
        phrase = "when the object is scaled unevenly";
      if (is_cured_by(scale_by([](const Sample& sample, int i) { return std::abs(sample[i]); })))
        phrase = "when the object is mirrored";
    }
    conditions.push_back("only " + phrase);
  }
  // Either of two transforms may be enough to show it.
  if (conditions.empty() && is_cured_by([&](Sample& sample) {
        sample = with_usual(space, sample, at::kPosition, kTransformNumbers);
      }) &&
      !witness_within(harness, with_object_unmoved(space)))
    conditions.emplace_back("only when the object is moved, turned or scaled");
  return conditions;
}

}  // namespace plumbline::detail::diff
