// How long `diff` takes on catalog-sized pairs, from reading the files to the verdict.
#include "verdict/diff/diff.hpp"

#include <fmt/core.h>

#include <plumbline/catalog.hpp>

#include "bench/measure.hpp"
#include "bench/sections.hpp"
#include "gpu/port.hpp"

namespace plumbline::bench {
namespace {

double diff_milliseconds(const std::string& shader, const std::string& text) {
  constexpr int kRounds = 3;
  const std::string file = shader + ".hlsl";
  const auto compare = [&] {
    detail::diff::compare_shaders(
        {detail::diff::Side(builtin_catalog().at(shader))},
        detail::diff::load_sides({.vertex = file, .fragment = file, .texts = {{file, text}}}));
  };
  return interleaved_medians({compare}, kRounds)[0];
}

}  // namespace

void time_diff(const Plan& plan) {
  print_row(plan, {"diff, ms", "equal", "wrong"});
  for (const std::string shader :
       {"rune-billboard", "godrays-billboard", "xna-matrix-cylindrical"}) {
    const std::string right = detail::ports::standalone_port(shader + ".hlsl");
    // No edit mends this one, so every edit is tried.
    std::string wrong = right;
    wrong.replace(wrong.rfind("cross("), 0, "float3(1, 2, 3) * 0.37 + ");
    print_row(plan, {shader, fmt::format("{:.0f}", diff_milliseconds(shader, right)),
                     fmt::format("{:.0f}", diff_milliseconds(shader, wrong))});
  }
}

}  // namespace plumbline::bench
