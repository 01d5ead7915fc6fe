// The values that a sample's stencil may have, and what a fragment does to them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <plumbline/state.hpp>

namespace plumbline::detail::oracle {

/// A few values, or all 256. It starts as 0 alone.
class StencilSet {
 public:
  static StencilSet none() {
    StencilSet set;
    set.count_ = 0;
    return set;
  }

  void include(std::uint8_t value) {
    if (count_ == kAll || std::count(values_.begin(), values_.begin() + count_, value) > 0) return;
    if (count_ < values_.size()) values_[count_] = value;
    ++count_;
  }
  void include(const StencilSet& other) {
    if (other != *this) other.for_each([&](std::uint8_t value) { include(value); });
  }

  void for_each(auto&& visit) const {
    for (int i = 0; i < (count_ == kAll ? 256 : count_); ++i) {
      visit(count_ == kAll ? static_cast<std::uint8_t>(i) : values_[i]);
    }
  }

  bool operator==(const StencilSet&) const = default;

 private:
  static constexpr std::uint8_t kAll = 8;

  std::array<std::uint8_t, kAll - 1> values_{};
  std::uint8_t count_ = 1;
};

}  // namespace plumbline::detail::oracle
