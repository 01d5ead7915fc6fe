// Works out what stands for what: by name, by semantic, by the values that then agree, or by place.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "verdict/diff/pairing/link.hpp"

namespace plumbline::detail::diff {

struct Pairing {
  Links links;
  std::vector<std::string> notes;  ///< of what one side lacks, and of defaults that differ
};

/// `given` holds the user's pairs of names. Throws `Error`, with the names on each side that are
/// left over, if a side reads what nothing can feed.
Pairing pair_up(const Pair& pair, const std::vector<std::pair<std::string, std::string>>& given);

/// `Partners::likeness` on a few generic inputs.
int likeness_of(const Pair& pair, const Links& links, bool* outputs_agree = nullptr);

/// The links that one name could have, the likeliest first.
struct OpenChoice {
  struct Option {
    Link link;
    int size;      ///< how many of the original's numbers it takes
    double prior;  ///< from names, semantics, defaults and places
  };
  std::vector<Option> options;
};

/// Picks at most one option of each, so that the most values agree. One with a low prior is kept
/// only if values speak for it.
Links choose_by_values(const Pair& pair, const Links& settled,
                       const std::vector<OpenChoice>& choices);

inline constexpr double kFairPrior = 0.45;

}  // namespace plumbline::detail::diff
