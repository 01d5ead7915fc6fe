#include <algorithm>
#include <map>

#include "verdict/diff/blame/partners.hpp"
#include "verdict/diff/pairing/pairing.hpp"

namespace plumbline::detail::diff {
namespace {

constexpr std::size_t kMostPairingTrials = 700;
constexpr int kNoOption = -1;

bool collide(const OpenChoice::Option& a, const OpenChoice::Option& b) {
  return a.link.kind == b.link.kind && !a.link.original.empty() &&
         a.link.original == b.link.original &&
         (a.link.builtin != nullptr || b.link.builtin != nullptr ||
          (a.link.offset < b.link.offset + b.size && b.link.offset < a.link.offset + a.size));
}

class Chooser {
 public:
  using Picks = std::vector<int>;

  Chooser(const Pair& pair, const Links& settled, const std::vector<OpenChoice>& choices)
      : pair_(pair), settled_(settled), choices_(choices) {}

  Links run() {
    Picks best = climbed(by_priors());
    Dice dice(0);
    // Some links pay only together, as those of a * b do.
    for (int round = 0; round < 30 && !score(best).is_perfect && !is_spent(); ++round) {
      Picks picks = best;
      for (int i = 0; i < 2 + round % 3; ++i) {
        const std::size_t which = dice.below(choices_.size());
        picks = moved(picks, which, static_cast<int>(dice.below(choices_[which].options.size())));
      }
      picks = climbed(picks);
      if (score(picks).likeness > score(best).likeness) best = picks;
    }
    Links links;
    for (std::size_t i = 0; i < best.size(); ++i) {
      if (best[i] == kNoOption) continue;
      Picks without = best;
      without[i] = kNoOption;
      const OpenChoice::Option& option = choices_[i].options[best[i]];
      const bool is_borne_out = score(without).likeness < score(best).likeness ||
                                (score(best).is_perfect && !score(without).is_perfect);
      if (!is_borne_out && option.prior < kFairPrior) {
        best = without;
        continue;
      }
      Link& link = links.emplace_back(option.link);
      if (link.how.empty()) link.how = is_borne_out ? "values" : "name";
    }
    return links;
  }

 private:
  struct Score {
    bool is_perfect;
    int likeness;
    double prior;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the generated 0 for a pointer
    auto operator<=>(const Score&) const = default;
  };

  bool is_spent() const { return scores_.size() >= kMostPairingTrials; }

  Score score(const Picks& picks) {
    if (const auto known = scores_.find(picks); known != scores_.end()) return known->second;
    Links links = settled_;
    Score result{};
    for (std::size_t i = 0; i < picks.size(); ++i) {
      if (picks[i] == kNoOption) continue;
      links.push_back(choices_[i].options[picks[i]].link);
      result.prior += choices_[i].options[picks[i]].prior;
    }
    result.likeness = likeness_of(pair_, links, &result.is_perfect);
    // Outputs that are not linked are not compared, and so cannot disagree.
    for (std::size_t i = 0; i < picks.size(); ++i)
      result.is_perfect &=
          picks[i] != kNoOption || choices_[i].options[0].link.kind != PortKind::Varying;
    return scores_[picks] = result;
  }

  bool is_free(const Picks& picks, std::size_t which, int option) const {
    for (std::size_t i = 0; i < picks.size(); ++i) {
      if (i != which && picks[i] != kNoOption &&
          collide(choices_[i].options[picks[i]], choices_[which].options[option]))
        return false;
    }
    return true;
  }

  Picks by_priors() const {
    std::vector<std::tuple<double, std::size_t, int>> order;
    for (std::size_t i = 0; i < choices_.size(); ++i) {
      for (int k = 0; k < std::ssize(choices_[i].options); ++k)
        order.emplace_back(-choices_[i].options[k].prior, i, k);
    }
    std::ranges::sort(order);
    Picks picks(choices_.size(), kNoOption);
    for (const auto& [prior, which, option] : order) {
      if (prior < 0 && picks[which] == kNoOption && is_free(picks, which, option))
        picks[which] = option;
    }
    return picks;
  }

  /// Whoever is displaced takes its likeliest option that is then free.
  Picks moved(Picks picks, std::size_t which, int option) const {
    picks[which] = option;
    for (std::size_t i = 0; i < picks.size(); ++i) {
      if (i == which || picks[i] == kNoOption || is_free(picks, i, picks[i])) continue;
      picks[i] = kNoOption;
      for (int k = 0; k < std::ssize(choices_[i].options) && picks[i] == kNoOption; ++k) {
        if (choices_[i].options[k].prior > 0 && is_free(picks, i, k)) picks[i] = k;
      }
    }
    return picks;
  }

  Picks climbed(Picks picks) {
    for (bool has_improved = true; std::exchange(has_improved, false);) {
      for (std::size_t i = 0; i < picks.size(); ++i) {
        for (int k = 0; k < std::ssize(choices_[i].options) && !is_spent(); ++k) {
          const Picks next = moved(picks, i, k);
          if (!(score(next) > score(picks))) continue;
          picks = next;
          has_improved = true;
        }
      }
    }
    return picks;
  }

  const Pair& pair_;
  const Links& settled_;
  const std::vector<OpenChoice>& choices_;
  std::map<Picks, Score> scores_;
};

}  // namespace

int likeness_of(const Pair& pair, const Links& links, bool* outputs_agree) {
  constexpr std::uint64_t kSamples = 8;
  const Space space(pair, links, true);
  Harness harness(pair, links, space);
  std::vector<Sample> samples;
  for (std::uint64_t seed = 0; seed < kSamples; ++seed) {
    Sample& sample = samples.emplace_back(space.draw(seed, true));
    // Defaults may switch a feature off, as a fade that starts far away does. So half of the
    // samples bring all lengths to one size.
    for (const Quantity& quantity : space.quantities()) {
      if (quantity.role != Role::Parameter || seed % 2 == 0) continue;
      Dice own(seed, quantity.name);
      for (int i = quantity.first; i < quantity.first + quantity.count; ++i) {
        if (space.variables()[i].high > 100) sample[i] = space.fitted(i, own.magnitude(0.3, 12));
      }
    }
  }
  const Partners partners(harness, samples);
  if (outputs_agree != nullptr) *outputs_agree = partners.outputs_agree();
  return partners.likeness();
}

Links choose_by_values(const Pair& pair, const Links& settled,
                       const std::vector<OpenChoice>& choices) {
  return choices.empty() ? Links{} : Chooser(pair, settled, choices).run();
}

}  // namespace plumbline::detail::diff
