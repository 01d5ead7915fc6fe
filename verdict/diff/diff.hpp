// Is a port the same shader as its original, and if not, which line is wrong?
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "verdict/diff/blame/edits.hpp"
#include "verdict/diff/pairing/pairing.hpp"
#include "verdict/diff/search/search.hpp"
#include "verdict/diff/state.hpp"

namespace plumbline::detail::diff {

struct DiffOptions {
  std::vector<std::pair<std::string, std::string>>
      pairs{};  ///< the original's name, and the port's
  std::optional<std::array<Convention, 2>> conventions{};
  std::optional<Scene> near{};  ///< with one draw
  std::uint64_t seed = 1;
  double effort = 1;
};

/// An input on which an output differs.
struct Witness {
  Sample sample;  ///< of `Space(pair, pairing.links)`
  std::string output;
  std::optional<int> vertex;  ///< unless it is the fragment's
  double original;
  double port;
  /// What is not as usual in it.
  std::vector<std::pair<std::string, std::vector<float>>> inputs;
  std::vector<std::string> conditions;
  std::vector<TraceRow> traces;
};

struct Findings {
  bool equal() const { return !witness && state.empty(); }

  Pair pair;
  Pairing pairing;
  std::string variant{};  ///< the technique, pass or keyword, if the files have several
  int tried = 0;
  std::vector<UnreachedBranch> unreached{};
  std::vector<std::string> notes{};
  std::optional<Witness> witness{};
  std::vector<StateDifference> state{};
  std::vector<Suspect> suspects{};
  std::optional<Edit> edit{};
};

/// Each list holds a shader's passes. Techniques and keywords that both have are compared too,
/// until one differs. Throws `Error` if the two cannot be paired.
Findings compare_shaders(const std::vector<Side>& original, const std::vector<Side>& port,
                         const DiffOptions& options = {});

}  // namespace plumbline::detail::diff
