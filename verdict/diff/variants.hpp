// Which passes, techniques and keywords of two shaders are held against each other.
#pragma once

#include <string>
#include <vector>

#include "verdict/diff/side.hpp"

namespace plumbline::detail::diff {

/// Where one side has several passes or techniques and the other has one, there are several
/// candidates, of which the port is taken to mean the most alike.
struct Variant {
  struct Candidate {
    Side original;
    Side port;
    std::string name;
  };
  std::vector<Candidate> candidates;
};

struct Variants {
  std::vector<Variant> all;
  std::vector<std::string> notes;
  bool has_other_pass_count = false;  ///< and both are files that could have had as many
};

Variants variants_of(const std::vector<Side>& original, const std::vector<Side>& port);

}  // namespace plumbline::detail::diff
