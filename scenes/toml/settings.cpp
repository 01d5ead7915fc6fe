#include "scenes/toml/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <plumbline/error.hpp>

#include "files/limits.hpp"
#include "files/place.hpp"
#include "files/text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

/// The first '=' outside double quotes.
std::size_t end_of_key(std::string_view setting) {
  bool quoted = false;
  for (std::size_t i = 0; i < setting.size(); ++i) {
    if (setting[i] == '=' && !quoted) return i;
    quoted ^= setting[i] == '"';
  }
  throw Error("expected KEY=VALUE, as in camera.position.z=-5");
}

/// Takes one of `word`, `"any text"` and `[3]` off the key, and the dot after it.
std::string take_key_part(std::string_view& key) {
  const bool enclosed = key.starts_with('"') || key.starts_with('[');
  const std::size_t end = enclosed ? key.find(key[0] == '[' ? ']' : '"', 1)
                                   : std::min(key.find_first_of(".["), key.size());
  const std::size_t start = enclosed ? 1 : 0;
  if (end == std::string_view::npos || end == start || key.substr(end + start) == ".") {
    throw Error("the key is not a dotted path, such as camera.position.z");
  }
  std::string part(key.substr(start, end - start));
  key.remove_prefix(end + start);
  if (key.starts_with('.')) key.remove_prefix(1);
  return part;
}

std::vector<std::string> names_of_draws(const toml::node* draws) {
  std::vector<std::string> names;
  if (draws == nullptr || !draws->is_array()) return names;
  for (const toml::node& draw : *draws->as_array()) {
    const toml::node* name = draw.is_table() ? draw.as_table()->get("name") : nullptr;
    names.push_back(name != nullptr && name->is_string() ? name->as_string()->get()
                                                         : std::to_string(names.size()));
  }
  return names;
}

/// Takes a draw's name or index off the key. Names may have dots, so the longest that fits wins.
std::size_t take_draw(std::string_view& key, const std::vector<std::string>& names) {
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::size_t length = names[i].size();
    const bool fits = key.starts_with(names[i]) && (key.size() == length || key[length] == '.');
    if (fits && (!best || length > names[*best].size())) best = i;
  }
  if (best) {
    key.remove_prefix(std::min(names[*best].size() + 1, key.size()));
    return *best;
  }

  const std::string word = take_key_part(key);
  const auto named = std::find(names.begin(), names.end(), word);
  if (named != names.end()) return named - names.begin();
  if (names.empty()) throw Error("the scene has no draws");
  if (const auto index = parse_index(word)) {
    if (*index < names.size()) return *index;
    throw Error(fmt::format("there is no draw {}: the scene has 0 to {}", word, names.size() - 1));
  }
  const std::vector<std::string_view> valid(names.begin(), names.end());
  throw Error(unknown_name("draw", printable(word), valid));
}

/// A shell strips the quotes from `cull="off"`, so what is not TOML counts as a string.
std::shared_ptr<const toml::node> parse_setting_value(std::string_view text) {
  if (text.empty()) throw Error("the value is missing");
  const bool delimited = std::string_view("[{\"'").find(text[0]) != std::string_view::npos;
  // Under this key, a path in quotes may have single backslashes, as in a file.
  const std::string key = "texture";
  try {
    const auto table = std::make_shared<toml::table>(parse_toml(key + '=' + std::string(text), ""));
    if (table->size() != 1) throw Error(": expected one value");
    const toml::node* value = table->get(key);
    if (delimited || value->is_number() || value->is_boolean()) return {table, value};
  } catch (const Error& error) {
    const std::string message = error.what();
    if (delimited) throw Error(message.substr(message.find(": ") + 2));
  }
  return std::make_shared<toml::value<std::string>>(std::string(text));
}

/// Finds or makes the part, and moves it to the end, so that it is applied last.
Patch& descend(Patch& patch, const std::string& key, const std::string& setting) {
  auto& parts = patch.parts;
  const auto old =
      std::find_if(parts.begin(), parts.end(), [&](const Patch& part) { return part.key == key; });
  if (old == parts.end()) {
    parts.push_back({key});
  } else {
    std::rotate(old, old + 1, parts.end());
  }
  parts.back().setting = setting;
  return parts.back();
}

/// `key` is what is left of the setting's key, below `from`.
void set_below(Patch& from, std::string_view key, const std::string& setting) {
  Patch* patch = &from;
  for (std::size_t depth = 0; !key.empty(); ++depth) {
    if (depth == kMaxNesting) throw Error("the key is nested too deeply");
    patch = &descend(*patch, take_key_part(key), setting);
  }
  const std::string_view value = std::string_view(setting).substr(end_of_key(setting) + 1);
  patch->value = parse_setting_value(without_blanks(value));
  patch->value_setting = setting;
  patch->parts.clear();
}

void add_setting(Patch& root, const std::string& setting, const toml::table& document) {
  std::string_view key = without_blanks(std::string_view(setting).substr(0, end_of_key(setting)));
  Patch& top = descend(root, take_key_part(key), setting);
  if (top.key != "draw" || key.empty()) return set_below(top, key, setting);

  const auto names = names_of_draws(top.value ? top.value.get() : document.get("draw"));
  if (key.starts_with("*.") && std::find(names.begin(), names.end(), "*") == names.end()) {
    if (document.get("draw") == nullptr && !top.value) return root.parts.pop_back();
    for (std::size_t i = 0; i < names.size(); ++i) {
      set_below(descend(top, std::to_string(i), setting), key.substr(2), setting);
    }
    return;
  }
  Patch& draw = descend(top, std::to_string(take_draw(key, names)), setting);
  set_below(draw, key, setting);
}

}  // namespace

Patch parse_settings(const std::vector<std::string>& settings, const toml::table& document,
                     std::string_view name) {
  Patch root;
  for (const std::string& setting : settings) {
    with_place(place_of_setting(name, setting), [&] { add_setting(root, setting, document); });
  }
  return root;
}

bool sets_time(std::string_view setting) {
  std::string_view key = without_blanks(setting.substr(0, end_of_key(setting)));
  return take_key_part(key) == "time";
}

std::string place_of_setting(std::string_view name, std::string_view setting) {
  return fmt::format("{}: --set {}", name, printable(setting));
}

}  // namespace plumbline::detail
