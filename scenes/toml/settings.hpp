// `--set KEY=VALUE`, as a tree that lies over a scene file's and leaves it unchanged.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "scenes/toml/toml_text.hpp"

namespace plumbline::detail {

/// What settings change at and below one key.
struct Patch {
  std::string key;      ///< one part of a dotted path; for a draw, its index
  std::string setting;  ///< the latest "KEY=VALUE" that reached here, for messages
  std::shared_ptr<const toml::node> value;  ///< if set, it replaces the file's
  std::string value_setting;                ///< the one that gave `value`
  std::vector<Patch> parts;                 ///< applied after `value`, in order
};

/// Throws `Error` for a setting that is malformed or names no draw of `document`, the file `name`.
/// Whether its other keys exist shows only when the scene is read.
Patch parse_settings(const std::vector<std::string>& settings, const toml::table& document,
                     std::string_view name);

/// `setting` must be one that `parse_settings` takes.
bool sets_time(std::string_view setting);

/// "name: --set KEY=VALUE", which starts the messages about a setting.
std::string place_of_setting(std::string_view name, std::string_view setting);

}  // namespace plumbline::detail
