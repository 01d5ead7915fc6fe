#include "verdict/diff/blame/partners.hpp"

#include <algorithm>

namespace plumbline::detail::diff {
namespace {

constexpr double kAgreement = 3e-5;
constexpr int kWeightOfOutput = 3;

bool are_close(double a, double b) {
  if (!std::isfinite(a) || !std::isfinite(b)) return std::isfinite(a) == std::isfinite(b);
  return std::abs(a - b) <= kAgreement * (0.1 + std::abs(a));
}

/// Rows that agree have keys that lie close together.
double key_of(std::span<const double> row) {
  double sum = 0;
  for (const double x : row) sum += std::isfinite(x) ? std::log(0.1 + std::abs(x)) : 0;
  return sum / static_cast<double>(row.size());
}

}  // namespace

Partners::Partners(Harness& harness, std::span<const Sample> samples)
    : length_(samples.size() * kCorners) {
  for (int side = 0; side < 2; ++side) {
    for (const int machine : {0, kFragmentMachine}) {
      const std::size_t count = harness.runner(side).machine(machine).program().nodes.size();
      rows_[side][stage_of_machine(machine)].assign(count * length_, NAN);
      has_partner_[side][stage_of_machine(machine)].resize(count);
    }
  }
  std::vector<char> is_off(harness.outputs().size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    harness.run(samples[i]);
    record(harness, i);
    for (std::size_t k = 0; k < is_off.size(); ++k)
      is_off[k] = is_off[k] != 0 || harness.is_off(k) ? 1 : 0;
  }
  outputs_agree_ = std::ranges::count(is_off, 1) == 0;
  likeness_ = kWeightOfOutput * static_cast<int>(std::ranges::count(is_off, 0));
  match(harness);
}

void Partners::record(const Harness& harness, std::size_t sample) {
  for (int side = 0; side < 2; ++side) {
    for (int corner = 0; corner < kCorners; ++corner) {
      for (const int index : {corner, kFragmentMachine}) {
        const bool ran =
            index == kFragmentMachine ? harness.has_fragment() : harness.pair().compares_vertices();
        if (!ran) continue;
        const Machine& machine = harness.runner(side).machine(index);
        std::vector<double>& rows = rows_[side][stage_of_machine(index)];
        for (const NodeId id : machine.steps())
          rows[id * length_ + sample * kCorners + corner] = machine[id];
      }
    }
  }
}

bool Partners::agree(Value of_original, Value of_port, double sign) const {
  return std::ranges::equal(row(0, of_original), row(1, of_port),
                            [&](double a, double b) { return are_close(a, sign * b); });
}

bool Partners::is_steady(int side, Value value) const {
  std::optional<double> first;
  for (const double x : row(side, value)) {
    if (std::isnan(x)) continue;
    if (first && x != *first) return false;
    first = x;
  }
  return true;
}

void Partners::match(const Harness& harness) {
  std::array<std::vector<std::pair<double, Value>>, 2> sorted;
  for (int side = 0; side < 2; ++side) {
    for (const int machine : {0, kFragmentMachine}) {
      for (const NodeId id : harness.runner(side).machine(machine).steps()) {
        const Value value{stage_of_machine(machine), id};
        sorted[side].emplace_back(key_of(row(side, value)), value);
      }
    }
    std::ranges::sort(sorted[side]);
  }
  for (int side = 0; side < 2; ++side) {
    const auto& others = sorted[1 - side];
    for (const auto& [key, value] : sorted[side]) {
      auto other = std::ranges::lower_bound(others, key - 2 * kAgreement, {},
                                            &std::pair<double, Value>::first);
      int& sign = has_partner_[side][value.stage][value.node];
      for (; sign <= 0 && other != others.end() && other->first <= key + 2 * kAgreement; ++other) {
        const Value original = side == 0 ? value : other->second;
        const Value port = side == 0 ? other->second : value;
        sign = agree(original, port) ? 1 : agree(original, port, -1) ? -1 : sign;
      }
      if (side == 1 || sign == 0 || is_steady(0, value)) continue;
      const Op op =
          harness.runner(0).machine(value.stage * kFragmentMachine).program().nodes[value.node].op;
      likeness_ += op > Op::Uniform && op != Op::Narrow && op != Op::Texel ? 1 : 0;
    }
  }
}

}  // namespace plumbline::detail::diff
