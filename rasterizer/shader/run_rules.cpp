#include "rasterizer/shader/run_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

namespace plumbline::detail {

void throw_endless(std::span<const OpenLoop> loops) {
  const SourcePlace place = std::ranges::max_element(loops, {}, &OpenLoop::rounds)->place;
  throw Error(fmt::format(
      "{}:{}: this loop does not end: one vertex or fragment may run at most {} rounds of loops",
      place.file == nullptr ? "shader" : place.file, place.line, kMaxLoopRounds));
}

}  // namespace plumbline::detail
