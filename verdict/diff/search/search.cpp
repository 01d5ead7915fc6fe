#include "verdict/diff/search/search.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace plumbline::detail::diff {
namespace {

constexpr int kRandomInputs = 1200;
constexpr int kSteeredInputs = 6000;
/// Large shaders get fewer inputs, so that this many nodes are run in all; but no fewer than a
/// sixth.
constexpr double kNodeBudget = 6e7;

/// A place where a shader goes one of two ways, by the sign of a margin.
struct Gate {
  double margin(const Machine& run) const {
    const double a = run[run.program().nodes[node].operands[0]];
    return edge ? a - *edge : a - run[run.program().nodes[node].operands[1]];
  }
  /// 0 or 1.
  std::size_t way(double margin) const { return (is_equality ? margin == 0 : margin > 0) ? 1 : 0; }

  int side;
  int machine;
  NodeId node;
  std::optional<double> edge;  ///< against which its one operand is held
  bool is_comparison = false;
  bool is_equality = false;

  struct Visit {
    std::shared_ptr<const Sample> sample;
    double distance = HUGE_VAL;
  };
  std::array<Visit, 2> nearest{};  ///< to the edge, each way, of those where the gate mattered
  std::array<std::shared_ptr<const Sample>, 2> latest{};
};

/// Both ways of a source's `if`, `?:` or discard.
struct BranchRecord {
  int side;
  int machine;
  const Mark* mark;
  std::array<bool, 2> was_taken{};
};

class Searcher {
 public:
  Searcher(Harness& harness, std::uint64_t seed)
      : harness_(harness), space_(harness.space()), dice_(seed) {
    for (int side = 0; side < 2; ++side) {
      if (harness.pair().compares_vertices()) list_gates(side, 0);
      if (harness.pair().compares_fragments()) list_gates(side, kFragmentMachine);
    }
    for (std::size_t i = 0; i < space_.variables().size(); ++i) {
      if (space_.variables()[i].low < space_.variables()[i].high) movable_.push_back(i);
    }
  }

  SearchResult run(double effort) {
    const double share =
        std::clamp(kNodeBudget / (kRandomInputs + kSteeredInputs) / nodes_, 1.0 / 6, 1.0);
    try_random(static_cast<int>(kRandomInputs * effort * share));
    limit_ = result_.tried + static_cast<int>(kSteeredInputs * effort * share);
    // Later rounds reach the gates that lie behind others.
    for (int round = 0; round < 8 * std::max(1.0, effort) && !is_over(); ++round) {
      for (Gate* gate : gates_by_need()) steer(*gate, round);
    }
    list_unreached();
    return std::move(result_);
  }

 private:
  bool is_over() const { return result_.witness || result_.tried >= limit_; }

  void list_gates(int side, int index) {
    const Machine& machine = harness_.runner(side).machine(index);
    nodes_ += static_cast<double>(machine.steps().size()) * (index == 0 ? kCorners : 1);
    for (const NodeId id : machine.steps()) {
      const Op op = machine.program().nodes[id].op;
      const bool is_equality = op == Op::Equal || op == Op::NotEqual || op == Op::IntEqual;
      const bool compares = is_equality || (op >= Op::Less && op <= Op::GreaterEqual) ||
                            op == Op::IntLess || op == Op::UintLess;
      if (compares || op == Op::Min || op == Op::Max)
        gates_.push_back({side, index, id, {}, compares, is_equality});
      if (op == Op::Saturate) gates_.push_back({side, index, id, 1});
      if (op == Op::Saturate || op == Op::Abs || op == Op::Trunc || op == Op::Fmod ||
          op == Op::ToInt)
        gates_.push_back({side, index, id, 0});
    }
    for (const Mark& mark : machine.program().marks) {
      const bool is_branch = mark.kind == Mark::Kind::Branch || mark.kind == Mark::Kind::Discard;
      const auto is_run = [&](NodeId id) {
        return std::ranges::binary_search(machine.steps(), id);
      };
      if (is_branch && !mark.loop && is_run(mark.nodes[0]) &&
          machine.program().nodes[mark.nodes[0]].op != Op::Constant)
        branches_.push_back({side, index, &mark});
    }
  }

  /// Runs it, and notes what it reached.
  Judgement::Kind visit(const Sample& sample) {
    const Judgement judgement = harness_.judge(sample);
    ++result_.tried;
    if (judgement.differs() && !result_.witness) result_.witness = sample;
    result_.undefined += judgement.kind == Judgement::Kind::Undefined ? 1 : 0;
    result_.ill_conditioned += judgement.kind == Judgement::Kind::IllConditioned ||
                                       judgement.kind == Judgement::Kind::Chaotic
                                   ? 1
                                   : 0;
    const bool is_void =
        std::ranges::any_of(harness_.values(0), [](double x) { return std::isnan(x); });
    result_.without_result += is_void ? 1 : 0;
    if (gates_.empty()) return judgement.kind;

    for (int side = 0; side < 2; ++side) harness_.find_what_matters(side, 1, matters_[side]);
    const auto kept = std::make_shared<const Sample>(sample);
    for (Gate& gate : gates_) {
      const double margin = margin_of(gate);
      if (is_void || !std::isfinite(margin)) continue;
      const std::size_t way = gate.way(margin);
      gate.latest[way] = kept;
      if (std::abs(margin) < gate.nearest[way].distance)
        gate.nearest[way] = {kept, std::abs(margin)};
    }
    for (BranchRecord& branch : branches_) {
      const NodeId node = branch.mark->nodes[0];
      if (matters_[branch.side][branch.machine][node] != 0)
        branch.was_taken[harness_.runner(branch.side).machine(branch.machine)[node] != 0 ? 1 : 0] =
            true;
    }
    return judgement.kind;
  }

  /// In the last visit. NaN where the gate did not matter.
  double margin_of(const Gate& gate) const {
    return matters_[gate.side][gate.machine][gate.node] != 0
               ? gate.margin(harness_.runner(gate.side).machine(gate.machine))
               : NAN;
  }

  double margin_at(const Gate& gate, const Sample& sample) {
    visit(sample);
    return margin_of(gate);
  }

  void try_random(int count) {
    constexpr int kInputsToTellChaos = 100;
    std::vector<Sample> chaotic;
    for (int i = 0; i < count && !result_.witness; ++i) {
      const Sample sample = i == 0 ? space_.usual() : space_.draw(dice_.next(), i % 4 == 1);
      if (visit(sample) == Judgement::Kind::Chaotic && i % 4 == 1) chaotic.push_back(sample);
      // Ill-conditioning excuses rare inputs, but not one in five of the generic ones.
      if (i >= kInputsToTellChaos && std::ssize(chaotic) * 20 > i) {
        harness_.accepts_chaos = true;
        result_.witness = chaotic[0];
      }
    }
  }

  /// First those that have gone only one way, and comparisons before `min` and its kin.
  std::vector<Gate*> gates_by_need() {
    std::vector<Gate*> order;
    for (Gate& gate : gates_) order.push_back(&gate);
    for (std::size_t i = order.size(); i > 1; --i) std::swap(order[i - 1], order[dice_.below(i)]);
    std::ranges::stable_sort(order, {}, [](const Gate* gate) {
      return std::pair(!gate->is_comparison, gate->latest[0] && gate->latest[1]);
    });
    return order;
  }

  /// The point `t` of the way from one sample to another.
  Sample along(const Sample& from, const Sample& to, double t) const {
    Sample sample = from;
    for (const std::size_t i : movable_) {
      if (to[i] != from[i]) sample[i] = space_.fitted(i, from[i] + (to[i] - from[i]) * t);
    }
    return sample;
  }

  /// Moves some numbers of one quantity, by about `reach` of an ordinary change.
  Sample nudged(const Sample& from, const Quantity& quantity, double reach) {
    Sample sample = from;
    if (dice_.chance(0.15)) {
      space_.redraw(quantity, dice_, sample);
      return sample;
    }
    const bool moves_all = dice_.chance(0.3);
    const int chosen = quantity.first + static_cast<int>(dice_.below(quantity.count));
    for (int i = quantity.first; i < quantity.first + quantity.count; ++i) {
      if (!moves_all && i != chosen) continue;
      const Variable& variable = space_.variables()[i];
      const double size = reach * (variable.scale + std::abs(from[i]) / 2) * dice_.between(0.5, 1);
      sample[i] = space_.fitted(
          i, from[i] + dice_.sign() * (variable.is_whole ? std::max(size, 1.0) : size));
    }
    return sample;
  }

  /// Walks towards the gate's edge until it is crossed. Returns the last sample before, and the
  /// first beyond.
  std::optional<std::array<Sample, 2>> cross(const Gate& gate, Sample here, int patience) {
    double margin = margin_at(gate, here);
    if (!std::isfinite(margin)) return std::nullopt;
    const std::size_t way = gate.way(margin);
    const std::vector<Quantity>& quantities = space_.quantities();
    std::vector<std::size_t> useful;  // those that have brought it nearer
    std::vector<int> misses(quantities.size());
    double reach = 0.3;
    for (int failures = 0, tries = 0; failures < patience && tries < 8 * patience && !is_over();
         ++tries) {
      std::size_t which = dice_.below(quantities.size());
      for (int again = 0; again < 4 && misses[which] > 0; ++again)
        which = dice_.below(quantities.size());
      if (!useful.empty() && dice_.chance(0.6))
        which = useful[useful.size() - 1 - dice_.below(std::min<std::size_t>(useful.size(), 6))];
      const Sample probe = nudged(here, quantities[which], reach * dice_.magnitude(0.2, 3));
      const double probed = margin_at(gate, probe);
      ++failures;
      misses[which] = probed == margin ? 1 : 0;
      if (!std::isfinite(probed) || probed == margin) continue;
      if (gate.way(probed) != way) return {{here, probe}};
      // The secant's root and a little more; then the lowest point of the parabola through all
      // three.
      const Sample start = here;
      const double first = margin;
      const auto moves_to = [&](const Sample& sample, double found) {
        if (std::abs(found) < 0.98 * std::abs(margin)) {
          failures = 0;
          useful.push_back(which);
        }
        if (std::abs(found) < std::abs(margin)) std::tie(here, margin) = std::pair(sample, found);
      };
      moves_to(probe, probed);
      const double root =
          std::clamp(first / (first - probed), -1e4, 1e4) * (gate.is_equality ? 1 : 1.05);
      double t = root;
      for (int attempt = 0; attempt < 2; ++attempt) {
        const Sample next = along(start, probe, t);
        const double found = margin_at(gate, next);
        if (!std::isfinite(found)) break;
        if (gate.way(found) != way) return {{here, next}};
        moves_to(next, found);
        const double bend = ((found - first) / t - (probed - first)) / (t - 1);
        t = 0.5 - (probed - first) / (2 * bend);
        if (!(bend * first > 0)) break;
      }
      reach = std::clamp(reach * (failures == 0 ? 1.2 : 0.7), 1e-3, 1.0);
    }
    return std::nullopt;
  }

  /// A threshold that has moved a little shows only near the edge.
  void close_in(const Gate& gate, std::array<Sample, 2> ends, int steps) {
    const std::size_t way = gate.way(margin_at(gate, ends[0]));
    for (int i = 0; i < steps && !is_over(); ++i) {
      const Sample middle = along(ends[0], ends[1], 0.5);
      const double margin = margin_at(gate, middle);
      if (!std::isfinite(margin) || middle == ends[0] || middle == ends[1]) return;
      ends[gate.way(margin) == way ? 0 : 1] = middle;
    }
  }

  /// Draws other things afresh beyond a gate, since they may hide what it lets through.
  void wander(const Gate& gate, Sample here, int steps) {
    const std::size_t way = gate.way(margin_at(gate, here));
    for (int i = 0; i < steps && !is_over(); ++i) {
      Sample next = here;
      for (int k = 0; k < 3; ++k)
        space_.redraw(space_.quantities()[dice_.below(space_.quantities().size())], dice_, next,
                      true);
      const double margin = margin_at(gate, next);
      if (std::isfinite(margin) && gate.way(margin) == way) here = next;
    }
  }

  void steer(Gate& gate, int round) {
    if (is_over() || (!gate.latest[0] && !gate.latest[1])) return;
    const bool is_one_way = !gate.latest[0] || !gate.latest[1];
    if (is_one_way && !gate.is_comparison && round > 1) return;
    const std::size_t way = is_one_way ? (gate.latest[0] ? 0 : 1) : dice_.below(2);
    const Sample start =
        *(is_one_way && round % 2 == 0 ? gate.nearest[way].sample : gate.latest[way]);
    auto ends = cross(gate, start, is_one_way && gate.is_comparison ? 40 : 12);
    if (!ends && !is_one_way) ends = {*gate.latest[0], *gate.latest[1]};
    if (!ends) return;
    close_in(gate, *ends, gate.is_comparison ? 12 : 4);
    wander(gate, (*ends)[1], is_one_way ? 20 : 4);
  }

  void list_unreached() {
    // One line of the source may have been inlined or unrolled many times.
    std::map<std::tuple<int, std::string, int, std::string>, std::array<bool, 2>> ways;
    for (const BranchRecord& branch : branches_) {
      const Mark& mark = *branch.mark;
      if (!is_own_file(mark.place.file)) continue;
      auto& taken = ways[{branch.side, mark.place.file, mark.place.line, mark.name}];
      for (std::size_t way = 0; way < 2; ++way) taken[way] = taken[way] || branch.was_taken[way];
    }
    for (const auto& [place, taken] : ways) {
      if (result_.witness || (taken[0] && taken[1])) continue;
      const auto& [side, file, line, condition] = place;
      result_.unreached.push_back({side == 1, file, line, condition,
                                   taken[0] || taken[1] ? std::optional(taken[1]) : std::nullopt});
    }
  }

  Harness& harness_;
  const Space& space_;
  Dice dice_;
  std::vector<Gate> gates_;
  std::vector<BranchRecord> branches_;
  std::vector<std::size_t> movable_;
  std::array<Harness::NodeSets, 2> matters_;
  double nodes_ = 1;
  int limit_ = 0;
  SearchResult result_;
};

}  // namespace

SearchResult search(Harness& harness, std::uint64_t seed, double effort) {
  return Searcher(harness, seed).run(effort);
}

std::vector<Sample> more_witnesses(Harness& harness, const Sample& witness, std::uint64_t seed) {
  constexpr std::size_t kWitnesses = 12;
  const Space& space = harness.space();
  Dice dice(seed, "witnesses");
  std::vector<Sample> found{witness};
  // Those that are drawn afresh may show a second mistake.
  for (int i = 0; i < 24 && found.size() < kWitnesses / 2; ++i) {
    const Sample sample = space.draw(dice.next(), true);
    if (harness.judge(sample).differs()) found.push_back(sample);
  }
  for (Sample here = witness; found.size() < kWitnesses; found.push_back(here)) {
    for (const Quantity& quantity : space.quantities()) {
      Sample next = here;
      space.redraw(quantity, dice, next, true);
      if (dice.chance(0.4) && harness.judge(next).differs()) here = next;
    }
  }
  return found;
}

}  // namespace plumbline::detail::diff
