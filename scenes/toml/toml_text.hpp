// From the text that people write to toml++'s tree.
#pragma once

#include <toml++/toml.h>

#include <string>
#include <string_view>

namespace plumbline::detail {

/// Parses UTF-8 text. Beyond TOML, it takes any bytes in comments, no-break spaces as spaces, and
/// single backslashes in paths. Throws `Error` as "name:line:column: cause".
toml::table parse_toml(std::string text, std::string_view name);

}  // namespace plumbline::detail
