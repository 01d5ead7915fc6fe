#pragma once

#include <string>

#include "golden/report/outcome.hpp"

namespace plumbline::detail {

/// Of PNG data in one report. Browsers struggle with much more.
inline constexpr std::size_t kReportPictureBytes = std::size_t{128} << 20;

/// One HTML page that needs no other file and no network. Failures come first, and have first call
/// on `picture_bytes`; a scene whose pictures do not fit says so.
std::string html_report(const Outcomes& outcomes, std::size_t picture_bytes = kReportPictureBytes);

}  // namespace plumbline::detail
