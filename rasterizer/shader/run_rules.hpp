// What all who run a `Program` agree on.
#pragma once

#include <bit>
#include <span>

#include "rasterizer/shader/program.hpp"

namespace plumbline::detail {

/// Whether a node is the same for a whole draw if its operands are.
inline bool follows_from_operands(Op op) {
  return op == Op::Constant || op == Op::Uniform || op == Op::UniformAt ||
         (op >= Op::Negate && op <= Op::Narrow);
}

inline bool takes_level_from_quad(const LookupSite& site) {
  return site.kind == LookupSite::Kind::Implicit || site.kind == LookupSite::Kind::Bias;
}

/// The value of `Op::UniformAt`.
inline float uniform_at(std::span<const float> slots, float index_bits) {
  const auto index = std::bit_cast<std::uint32_t>(index_bits);
  return index < slots.size() ? slots[index] : 0;
}

/// A loop that is running, and its rounds since it was entered.
struct OpenLoop {
  SourcePlace place;
  int rounds = 0;
};

/// For passing `kMaxLoopRounds`. It blames the loop that has run the most.
[[noreturn]] void throw_endless(std::span<const OpenLoop> loops);

}  // namespace plumbline::detail
