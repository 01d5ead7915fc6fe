#pragma once

#include <string>
#include <string_view>

namespace plumbline::detail {

/// Mends text for toml++ in place, keeping its lines, and refuses what would exhaust that parser's
/// stack or memory or break its assumptions. Throws `Error` as "name:line:column: cause".
void prepare_toml(std::string& text, std::string_view name);

}  // namespace plumbline::detail
