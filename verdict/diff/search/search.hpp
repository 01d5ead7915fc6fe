// Looks for an input that tells two shaders apart: first at random, then by steering to both sides
// of every comparison, and up to its edge.
#pragma once

#include <optional>
#include <vector>

#include "verdict/diff/search/harness.hpp"

namespace plumbline::detail::diff {

/// A branch that every input took the same way, or that none came to.
struct UnreachedBranch {
  bool is_in_port;
  std::string file;
  int line;
  std::string condition;
  std::optional<bool> always;
};

struct SearchResult {
  std::optional<Sample> witness;
  int tried = 0;
  /// Where the two differ, but the original is NaN or infinite; or ill-conditioned.
  int undefined = 0;
  int ill_conditioned = 0;
  int without_result = 0;  ///< where both are NaN
  std::vector<UnreachedBranch> unreached;
};

/// `effort` scales the number of inputs; 1 is the usual.
SearchResult search(Harness& harness, std::uint64_t seed, double effort);

/// The witness, and others like it, in which all that does not matter has been drawn afresh.
std::vector<Sample> more_witnesses(Harness& harness, const Sample& witness, std::uint64_t seed);

}  // namespace plumbline::detail::diff
