// Tests whether a mistake accounts for a picture: at a few pixels first, with only the triangles
// near them, and over the whole picture only if that holds.
#pragma once

#include <limits>
#include <map>
#include <vector>

#include "verdict/explain/mistakes.hpp"

namespace plumbline::detail::oracle {

/// The triangles that have a mistake.
struct Scope {
  Extent extent = Extent::Frame;
  std::size_t draw = 0;
  std::size_t first = 0;
  std::size_t end = std::numeric_limits<std::size_t>::max();
  bool reaches_every_failure = true;
};

class Trial {
 public:
  Trial(const Plan& plan, const Capture& capture, std::span<const glm::ivec2> failing);

  /// Where a mistake could be: draws, then the whole frame, then cards, the likeliest first.
  const std::vector<Scope>& scopes() const { return scopes_; }

  /// Whether it is worth testing there at all.
  bool applies(const Mistake& mistake, const Scope& scope) const;

  /// How many triangles `may_fit` sets up at the least, with a pass counted as several.
  std::size_t cost(const Mistake& mistake, const Scope& scope) const;

  /// How many whole tests to allow because `may_fit` cannot see through the frame's own textures.
  int blind_tests() const;

  /// Safe to call from several threads.
  bool may_fit(const Mistake& mistake, const Scope& scope) const;

  /// Whether every pixel passes. If not, `may_fit` learns some of those that fail.
  bool fits(const Mistake& mistake, const Scope& scope);

 private:
  /// Some pixels, and by draw the triangles that may come within half a pixel of one.
  struct Probes {
    std::vector<glm::ivec2> pixels;
    std::map<std::size_t, std::vector<std::uint32_t>> triangles;
  };

  void find_triangles(Probes& probes, const Probes* among) const;
  void find_scopes(std::span<const glm::ivec2> failing);
  Plan plan_with(const Mistake& mistake, const Scope& scope, const Probes* probes) const;
  Plan loosened(Plan plan) const;

  const Plan& plan_;
  Capture capture_;
  Precision loose_;
  Probes few_;
  Probes many_;
  std::vector<Scope> scopes_;
};

}  // namespace plumbline::detail::oracle
