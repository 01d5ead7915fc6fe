// Tries small edits of a port's suspect lines: each is compiled, and tested like the port itself.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "verdict/diff/blame/suspects.hpp"

namespace plumbline::detail::diff {

struct Edit {
  std::string file;
  int line;
  std::string before;
  std::string after;
};

/// Edits after each of which a new search finds no difference: up to two, on different lines, the
/// likelier first. A wrong value can often be mended on any line that it passes.
std::vector<Edit> find_edits(const Harness& harness, const std::vector<Sample>& witnesses,
                             const std::vector<Suspect>& suspects, double effort);

/// Adds the lines that define the constants and macros which the first suspects use.
void add_definitions(const Side& port, std::vector<Suspect>& suspects);

/// Empty if the side has no such file.
std::string_view source_of(const Side& side, std::string_view file);

}  // namespace plumbline::detail::diff
