// What `diff` found, as lines of text and as JSON.
#pragma once

#include <string>
#include <vector>

#include "files/json.hpp"
#include "verdict/diff/diff.hpp"

namespace plumbline::detail::diff {

/// One line: the verdict.
std::string summary_of(const Findings& findings);

/// "_Color", "eye, built in", "_MainTex_ST.zw": the two sides of a link.
std::array<std::string, 2> link_sides(const Findings& findings, const Link& link);

std::string value_text(const std::vector<double>& value);
std::string input_text(const std::vector<float>& value);
std::string branch_text(const UnreachedBranch& branch);
std::string state_text(const StateDifference& difference);
/// Without the white space at its ends.
std::string trimmed(std::string_view line);
std::string suspect_code(const Findings& findings, const Suspect& suspect);

std::string findings_text(const Findings& findings);
Json findings_json(const Findings& findings);
Json suspects_json(const Findings& findings);

}  // namespace plumbline::detail::diff
