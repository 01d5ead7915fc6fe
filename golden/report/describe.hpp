// A verdict for people and for scripts.
#pragma once

#include <plumbline/verify.hpp>

#include "files/json.hpp"
#include "golden/report/outcome.hpp"

namespace plumbline::detail {

/// The status, the text and the highlights; neither the name nor any picture.
Outcome verdict_outcome(const Verdict& verdict, const VerifyOptions& options);

/// Adds every member but "pass" to a JSON object.
void add_verdict_json(Json& object, const Verdict& verdict, const VerifyOptions& options);

/// The image in dim grey. Failing pixels run from yellow (one level out) to red, and pixels whose
/// range is too wide to tell much are blue.
Image heat_map(const Image& image, const RangeImages& range, bool ignore_alpha);

}  // namespace plumbline::detail
