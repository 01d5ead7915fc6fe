#pragma once

#include <cstdint>

namespace plumbline::detail {

/// How the varyings' numbers are interpolated, with a bit for each. The rest are smooth.
struct VaryingModes {
  std::uint64_t flat = 0;
  std::uint64_t no_perspective = 0;
  std::uint64_t centroid = 0;
};

inline bool has_bit(std::uint64_t bits, int index) { return (bits >> index & 1) != 0; }

}  // namespace plumbline::detail
